using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;

namespace BayesPS.Engine.Tests.Spatial.Vecchia;

/// <summary>
/// Simulated surveys with a covariate, about one site to a unit of area, and two rows at every fifth site.
/// </summary>
internal static class Surveys
{
    public static SglmmData Simulate(int sites, SglmmFamily family, double smoothness = 0.5, bool geographic = false)
    {
        SglmmPoints places = Scatter(sites, Math.Sqrt(sites), seed: 1);
        SglmmPoints points = places.Take([.. Enumerable.Range(0, sites), .. Enumerable.Range(0, sites / 5)]);
        points = geographic
            ? points with
            {
                X = Array.ConvertAll(points.X, x => 175 + (x / 2)),
                Y = Array.ConvertAll(points.Y, y => 20 + (y / 2)),
            }
            : points;
        var model = new SglmmSimulation
        {
            Family = family,
            Intercept = family == SglmmFamily.Binomial ? 0 : 1.5,
            Range = geographic ? 100 : 2,
            Smoothness = smoothness,
            Nugget = family is SglmmFamily.Gaussian or SglmmFamily.Binomial ? 0.3 : 0,
            Dispersion = family == SglmmFamily.NegativeBinomial ? 4 : null,
            Geographic = geographic,
        };
        var random = new RandomStream(3);
        SglmmData data =
            model.Draw(points, family == SglmmFamily.Binomial ? Array.ConvertAll(points.X, _ => 30.0) : null).Data;
        return data with
        {
            Points = points with
            {
                Covariates = [new() { Name = "Noise", Numbers = Array.ConvertAll(points.X, _ => random.NextNormal()) }],
            },
        };
    }

    public static SglmmPoints Scatter(int count, double side, int seed)
    {
        var random = new RandomStream(seed, "places");
        double[] Axis() => [.. Enumerable.Range(0, count).Select(_ => side * random.NextDouble())];
        return new() { X = Axis(), Y = Axis() };
    }
}
