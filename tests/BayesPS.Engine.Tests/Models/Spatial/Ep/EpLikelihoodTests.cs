using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Spatial;

public class EpLikelihoodTests
{
    private const double Tight = 1e-13;

    // Family, nugget, rows at a site, and neighbours (0 for the exact prior).
    public static TheoryData<SglmmFamily, bool, int, int> Models => new()
    {
        { SglmmFamily.Binomial, false, 1, 0 },
        { SglmmFamily.Binomial, true, 2, 0 },
        { SglmmFamily.Poisson, false, 2, 0 },
        { SglmmFamily.Poisson, true, 1, 5 },
        { SglmmFamily.NegativeBinomial, false, 2, 5 },
        { SglmmFamily.NegativeBinomial, true, 2, 0 },
    };

    [Fact]
    public void Tilted_moments_match_brute_force()
    {
        var random = new Random(1);
        double[] responses = [0, 0, 1, 3, 40];
        int compared = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            var family = new ResponseFamily((SglmmFamily)(trial % 3), Math.Exp(Between(-2, 8)));
            double response = responses[trial % 5], size = family.Kind == SglmmFamily.Binomial ? response + 2 : 5;
            double mean = Between(-5, 3), variance = Math.Exp(Between(-6, 3));
            var expected =
                TextbookEp.Tilt(latent => family.At(response, size, latent).Kernel, mean, variance, nodes: 8000);
            var found = TiltedDistribution.Moments(family, response, size, mean, variance, guess: 0);

            // The brute-force rule reaches only so far from the normal's mean.
            if (Math.Abs(expected.Mean - mean) < 5 * Math.Sqrt(variance))
            {
                compared++;
                Assert.Equal(expected.LogMass, found.LogMass, 1e-5);
                Assert.Equal(expected.Mean, mean + (variance * found.Slope), 1e-5 * Math.Sqrt(variance));
                Assert.Equal(expected.Variance / variance, found.Shrinkage, 1e-4 * found.Shrinkage);
                Assert.Equal(expected.Variance / variance, 1 - (variance * found.Curvature), 1e-4);
            }
        }

        Assert.True(compared > 120);

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial, false)]
    [InlineData(SglmmFamily.Poisson, true)]
    [InlineData(SglmmFamily.NegativeBinomial, false)]
    public void The_value_equals_that_of_the_textbook_algorithm(SglmmFamily family, bool nugget)
    {
        var data = Surveys.Draw(family, 15, 2, size: 1, nugget: 0.2);
        var (problem, likelihood) = Prepare(data, new() { Family = family, Nugget = nugget }, 0);
        var parameters = problem.Start(0.2) with { Variance = 3 };
        double value = likelihood.Evaluate(problem.Layout.Pack(parameters), Tight);
        Assert.Equal(TextbookEp.Run(data, family, parameters.ToUser(problem.Data)).LogLikelihood, value, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_matches_differences(SglmmFamily family, bool nugget, int visits, int neighbors)
    {
        var options =
            new SglmmOptions { Family = family, Nugget = nugget, EstimateSmoothness = true, Smoothness = 0.9 };
        var (problem, likelihood) = Prepare(Surveys.Draw(family, 25, visits, size: 1, nugget: 0.2), options, neighbors);
        double[] point = problem.Layout.Pack(problem.Start(0.2) with { Variance = 2 });
        likelihood.Evaluate(point, Tight);
        foreach (var (index, slope) in likelihood.Gradient().Index())
        {
            Assert.Equal(
                (ValueAt(likelihood, point, (index, 2e-3)) - ValueAt(likelihood, point, (index, -2e-3))) / 4e-3,
                slope,
                2e-4);
        }
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial)]
    [InlineData(SglmmFamily.Poisson)]
    public void Standard_errors_match_second_differences_of_the_value(SglmmFamily family)
    {
        const double Step = 0.02;
        var (problem, likelihood) =
            Prepare(Surveys.Draw(family, 80, size: 1.5, variance: 2), new() { Family = family }, 0);
        var found = LikelihoodFit.Maximize(problem, likelihood);
        var covariance = Matrix<double>.Build.Dense(found.Point.Length, found.Point.Length, (i, j) =>
            (
                Corner(i, j, 1, -1) + Corner(i, j, -1, 1) - Corner(i, j, 1, 1)
                    - Corner(i, j, -1, -1)) / (4 * Step * Step)).Inverse();
        Assert.True(found.Converged);
        for (int i = 0; i < found.Point.Length; i++)
        {
            Assert.Equal(1, Math.Sqrt(found.Covariance![i, i] / covariance[i, i]), 0.02);
        }

        double Corner(int i, int j, int first, int second) =>
            ValueAt(likelihood, found.Point, (i, first * Step), (j, second * Step));
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e11)]
    public void With_large_counts_it_is_the_Laplace_fit(double size)
    {
        var data = Surveys.Draw(SglmmFamily.Poisson, 30, size: size);
        var options = new SglmmOptions { Family = SglmmFamily.Poisson };
        SglmmResult laplace = SglmmModel.Fit(data, options),
        ep = SglmmModel.Fit(data, options with { Method = SglmmMethod.EP });
        Assert.Equal((SglmmMethod.Laplace, SglmmMethod.EP), (laplace.Method, ep.Method));
        Assert.Equal(laplace.Parameters.Variance, ep.Parameters.Variance, 0.01 * laplace.Parameters.Variance);
        Assert.Equal(laplace.Parameters.Range, ep.Parameters.Range, 0.01 * laplace.Parameters.Range);
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial, 2)]
    [InlineData(SglmmFamily.Poisson, 0.5)]
    public void The_check_measures_how_far_Laplace_is_from_EP(SglmmFamily family, double size)
    {
        var data = Surveys.Draw(family, 150, size: size, variance: 2);
        if (family == SglmmFamily.Poisson)
        {
            // Laplace is weak for counts only when they are few and neighbours say little of each other.
            var rare = new SglmmSimulation { Family = family, Intercept = -1.5, Variance = 2, Range = 0.6, Seed = 1 };
            data = rare.Draw(data.Points).Data;
        }

        var problem = new SpatialProblem(data, new() { Family = family, Method = SglmmMethod.Laplace }, null, default);
        Estimation laplace = MaximumLikelihood.Estimate(problem);
        var likelihood = new EpLikelihood(problem, LatentSystems.Create(problem, null));
        double best = LikelihoodFit.Maximize(problem, likelihood).LogLikelihood!.Value;

        // A point d standard errors from the maximum is d²/2 below it.
        double distance = Math.Sqrt(2 * (best - likelihood.Evaluate(laplace.Point, Tight)));
        Assert.True(distance > 0.1, $"At {distance} standard errors, the data do not try the check.");
        Assert.Equal(distance, laplace.LaplaceError!.Value, 0.25 * distance);
    }

    private static (SpatialProblem Problem, EpLikelihood Likelihood) Prepare(
        SglmmData data, SglmmOptions options, int neighbors)
    {
        var problem = new SpatialProblem(data, options with { Threads = 1 }, null, default);
        return (problem, new EpLikelihood(problem, LatentSystems.Create(problem, neighbors > 0 ? neighbors : null)));
    }

    private static double ValueAt(EpLikelihood likelihood, double[] point, params (int Index, double Change)[] moves)
    {
        double[] moved = [.. point];
        Array.ForEach(moves, move => moved[move.Index] += move.Change);
        return likelihood.Evaluate(moved, Tight);
    }
}
