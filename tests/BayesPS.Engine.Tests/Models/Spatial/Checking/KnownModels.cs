using BayesPS.Engine.Spatial;

namespace BayesPS.Engine.Tests.Spatial.Checking;

internal static class KnownModels
{
    /// <summary>
    /// Simulates a grid with some rows at each site, and gives it as a fit that has found the true parameters.
    /// </summary>
    public static SglmmResult Simulate(SglmmSimulation model, double size, int side, int rowsPerSite = 1)
    {
        var points = SglmmSimulation.UnitGrid(side)
            .Take([.. Enumerable.Range(0, side * side * rowsPerSite).Select(row => row % (side * side))]);
        double[] sizes = [.. points.X.Select(_ => size)];
        bool counts = model.Family is SglmmFamily.Poisson or SglmmFamily.NegativeBinomial;
        return new()
        {
            Data = model.Draw(points, model.Family == SglmmFamily.Binomial ? sizes : null, counts ? sizes : null).Data,
            Options = new() { Family = model.Family, Smoothness = model.Smoothness, Nugget = model.Nugget > 0 },
            Method = SglmmMethod.Laplace,
            Sites = side * side,
            Parameters = new()
            {
                Coefficients = [model.Intercept],
                Variance = model.Variance,
                Range = model.Range,
                Smoothness = model.Smoothness,
                Nugget = model.Nugget > 0 ? model.Nugget : null,
                Dispersion = model.Dispersion,
            },
            Estimates = [],
            Iterations = 0,
            Converged = true,
        };
    }

    /// <summary>The family with a field of variance 1 and range 3, and the dispersion that it needs.</summary>
    public static SglmmSimulation Model(SglmmFamily family, double nugget = 0, int seed = 1) =>
        new()
        {
            Family = family,
            Intercept = -0.5,
            Range = 3,
            Nugget = nugget,
            Dispersion = family == SglmmFamily.NegativeBinomial ? 2 : null,
            Seed = seed,
        };
}
