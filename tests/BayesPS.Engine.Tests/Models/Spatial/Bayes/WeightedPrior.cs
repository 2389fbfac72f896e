using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace BayesPS.Engine.Tests.Spatial;

/// <summary>The exact posterior of a tiny survey, as draws from the prior weighted by their likelihood.</summary>
internal sealed class WeightedPrior
{
    private const int RangeDraws = 6000;
    private const int DrawsPerRange = 40;

    /// <param name="data">The survey.</param>
    /// <param name="kind">Its family.</param>
    /// <param name="nugget">Whether the model has a nugget.</param>
    /// <param name="points">The survey's sites, then any others.</param>
    public WeightedPrior(SglmmData data, SglmmFamily kind, bool nugget, SglmmPoints points)
    {
        var random = new Random(1);
        for (int outer = 0; outer < RangeDraws; outer++)
        {
            double range = LogNormal.Sample(random, 1, 0.7);
            var unit = new SglmmParameters { Coefficients = [], Variance = 1, Range = range, Smoothness = 1.5 };
            var correlation =
                Surveys.Covariance(points, points, unit) + (1e-9 * CreateMatrix.DenseIdentity<double>(points.Count));
            double[][] root = correlation.Cholesky().Factor.ToRowArrays();
            for (int inner = 0; inner < DrawsPerRange; inner++)
            {
                double intercept = Gaussian.Sample(random, -1, 1);
                double variance = LogNormal.Sample(random, 0.5, 1);
                double noise = nugget ? LogNormal.Sample(random, -0.5, 0.5) : 0;
                double dispersion = LogNormal.Sample(random, 0, 1);
                double[] normals = Array.ConvertAll(root, _ => Gaussian.Sample(random, 0, Math.Sqrt(variance)));
                double[] surface = Array.ConvertAll(root, row => intercept + Vectors.Dot(row, normals));
                bool isGaussian = kind == SglmmFamily.Gaussian;
                var family = new ResponseFamily(kind, isGaussian ? noise : dispersion);
                double deviation = isGaussian ? 0 : Math.Sqrt(noise);
                double[] densities = [.. data.Response.Select((response, row) =>
                    family.LogDensity(response, 1, surface[row] + Gaussian.Sample(random, 0, deviation)))];
                Draws.Add(new(intercept, variance, range, dispersion, surface, densities, Math.Exp(densities.Sum())));
            }
        }
    }

    public static Dictionary<string, string> Priors(SglmmFamily kind, bool nugget)
    {
        var priors = new Dictionary<string, string>
        {
            ["Intercept"] = "Normal(-1, 1)",
            ["Variance"] = "LogNormal(0.5, 1)",
            ["Range"] = "LogNormal(1, 0.7)",
        };
        if (nugget)
        {
            priors["Nugget"] = "LogNormal(-0.5, 0.5)";
        }

        if (kind == SglmmFamily.NegativeBinomial)
        {
            priors["Dispersion"] = "LogNormal(0, 1)";
        }

        return priors;
    }

    private List<Draw> Draws { get; } = [];

    /// <summary>A posterior mean and standard deviation, and the Monte Carlo error of the mean.</summary>
    public (double Mean, double StdDev, double Error) Moments(Func<Draw, double> value)
    {
        double total = Draws.Sum(draw => draw.Weight);
        double mean = Draws.Sum(draw => draw.Weight * value(draw)) / total;
        double variance = Draws.Sum(draw => draw.Weight * Math.Pow(value(draw) - mean, 2)) / total;
        double square = Draws.Chunk(DrawsPerRange)
            .Sum(sharing => Math.Pow(sharing.Sum(draw => draw.Weight * (value(draw) - mean)), 2));
        return (mean, Math.Sqrt(variance), Math.Sqrt(square) / total);
    }

    /// <summary>The log density of a row given the others.</summary>
    public double LeaveOut(int row)
    {
        double without = Draws.Sum(draw => Math.Exp(draw.LogDensities.Sum() - draw.LogDensities[row]));
        return Math.Log(Draws.Sum(draw => draw.Weight) / without);
    }

    public sealed record Draw(
        double Intercept,
        double Variance,
        double Range,
        double Dispersion,
        double[] Surface,
        double[] LogDensities,
        double Weight);
}
