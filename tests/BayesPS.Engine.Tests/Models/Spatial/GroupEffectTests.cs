using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Spatial;

/// <summary>Two crossed groupings beside the field; each site is visited twice, mostly by different teams.</summary>
public class GroupEffectTests
{
    [Theory]
    [InlineData(SglmmFamily.Poisson, false)]
    [InlineData(SglmmFamily.Binomial, true)]
    [InlineData(SglmmFamily.Gaussian, false)]
    public void The_gradient_matches_differences(SglmmFamily family, bool propagate)
    {
        var problem = new SpatialProblem(Survey(family), new() { Family = family, Threads = 1 }, null, default);
        ILatentSystem system = LatentSystems.Create(problem, null);
        ISpatialLikelihood likelihood = propagate
            ? new EpLikelihood(problem, system)
            : new LaplaceLikelihood(problem, system);
        double[] point = problem.Layout.Pack(problem.Start(0.2) with { GroupVariances = [0.3, 0.8] });
        likelihood.Evaluate(point, 1e-13);
        foreach (var (index, slope) in likelihood.Gradient().Index())
        {
            Assert.Equal((ValueAt(index, 1e-3) - ValueAt(index, -1e-3)) / 2e-3, slope, 2e-4);
        }

        double ValueAt(int index, double change) =>
            likelihood.Evaluate([.. point.Select((entry, i) => i == index ? entry + change : entry)], 1e-13);
    }

    [Fact]
    public void A_Gaussian_likelihood_is_the_multivariate_normal_one()
    {
        var data = Survey(SglmmFamily.Gaussian);
        var fit = SglmmModel.Fit(data, new() { Family = SglmmFamily.Gaussian });
        var parameters = fit.Parameters;
        var covariance = Surveys.Covariance(data.Points, data.Points, parameters).MapIndexed(AddGroups, Zeros.Include);
        var residuals = CreateVector.Dense(data.Response) - Surveys.Trend(data.Points, parameters);
        var factor = covariance.Cholesky();
        double deviance =
            (data.Count * Math.Log(2 * Math.PI)) + factor.DeterminantLn + (residuals * factor.Solve(residuals));
        Assert.Equal(-0.5 * deviance, fit.LogLikelihood!.Value, 1e-5);
        Assert.True(parameters.GroupVariances[0] > 0.1);

        double AddGroups(int i, int j, double field) => field
            + (i == j ? parameters.Nugget!.Value : 0)
            + (i % 4 == j % 4 ? parameters.GroupVariances[0] : 0)
            + (i % 5 == j % 5 ? parameters.GroupVariances[1] : 0);
    }

    private static SglmmData Survey(SglmmFamily family)
    {
        var data = Surveys.Draw(family, 30, visits: 2, size: 3);
        int[] rows = [.. Enumerable.Range(0, data.Count)];
        if (family == SglmmFamily.Gaussian)
        {
            data = data with { Response = [.. rows.Select(row => data.Response[row] + (row % 4))] };
        }

        Variable[] variables =
        [
            Variable.Of("y", data.Response),
            data.Points.Covariates[0].ToVariable(),
            Variable.Of("Team", [.. rows.Select(row => $"t{row % 4}")]),
            Variable.Of("Day", [.. rows.Select(row => $"d{row % 5}")]),
        ];
        var formula = Formula.Parse("y ~ Height + (1 | Team) + (1 | Day)");
        return SpatialFormula.Apply(data, formula, new(data.Count, variables), default);
    }
}
