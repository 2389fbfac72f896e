using BayesPS.Engine.Spatial;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace BayesPS.Engine.Tests.Spatial;

public class ProfileIntervalsTests
{
    [Theory]
    [InlineData(SglmmFamily.Poisson, 1)]
    [InlineData(SglmmFamily.Gaussian, 1)]
    public void At_each_limit_the_likelihood_has_fallen_by_the_target(SglmmFamily family, double size)
    {
        var problem = new SpatialProblem(
            Surveys.Draw(family, 60, size: size, variance: 2), new() { Family = family, Threads = 1 }, null, default);
        var likelihood = new LaplaceLikelihood(problem, LatentSystems.Create(problem, null));
        var maximum = new LikelihoodSearch(problem, likelihood);
        maximum.Visit(LikelihoodFit.Maximize(problem, likelihood).Point, FieldMode.Exact);
        var profile = new ProfileLimit(problem, likelihood, maximum.Point, maximum.Value, maximum.Information);
        foreach (int index in (int[])[0, problem.Layout.Variance, problem.Layout.Range])
        {
            foreach (int side in (int[])[-1, 1])
            {
                double limit = profile.Find(index, side, 1.96);
                Assert.Equal(side, Math.Sign(limit - maximum.Point[index]));
                Assert.Equal(1.96, Math.Sqrt(2 * (maximum.Value - BestWith(index, limit))), 0.04);
            }
        }

        // Nelder and Mead's search shares nothing with ours.
        double BestWith(int index, double value) => -NelderMeadSimplex.Minimum(
            ObjectiveFunction.Value(
                others => -likelihood.Evaluate([.. others.Take(index), value, .. others.Skip(index)], 1e-6)),
            Vector<double>.Build.Dense([.. maximum.Point.Where((_, other) => other != index)]),
            Vector<double>.Build.Dense(maximum.Point.Length - 1, 0.3),
            1e-6,
            5000).FunctionInfoAtMinimum.Value;
    }

    [Fact]
    public void A_coefficient_has_the_same_interval_in_any_units_and_at_any_origin()
    {
        var data = Surveys.Draw(SglmmFamily.Poisson, 60, size: 3);
        double[] moved = Array.ConvertAll(data.Points.Covariates[0].Numbers!, height => 1e6 - (1000 * height));
        var other =
            data with { Points = data.Points with { Covariates = [new() { Name = "Height", Numbers = moved }] } };
        ParameterEstimate first = Intervals(data)[1], second = Intervals(other)[1];
        Assert.Equal(first.Lower!.Value, -1000 * second.Upper!.Value, 0.02 * first.StdDev!.Value);
        Assert.Equal(first.Upper!.Value, -1000 * second.Lower!.Value, 0.02 * first.StdDev!.Value);
    }

    [Fact]
    public void Intervals_nest_by_level_and_hold_their_estimates()
    {
        var data = Surveys.Draw(SglmmFamily.Poisson, 60, size: 3);
        Assert.All(Intervals(data, 0.5).Zip(Intervals(data, 0.99)), pair =>
        {
            var (narrow, wide) = pair;
            double[] ordered =
            [
                wide.Lower!.Value,
                narrow.Lower!.Value,
                narrow.Estimate!.Value,
                narrow.Upper!.Value,
                wide.Upper ?? double.MaxValue,
            ];
            Assert.Equal(ordered.Order().Distinct(), ordered);
        });
    }

    private static IReadOnlyList<ParameterEstimate> Intervals(SglmmData data, double? level = null)
    {
        var fit = Surveys.Fit(data, SglmmFamily.Poisson);
        return fit.Revise(fit.Estimates, new() { Level = level });
    }
}
