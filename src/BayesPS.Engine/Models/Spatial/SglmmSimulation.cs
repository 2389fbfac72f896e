using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Spatial;

/// <summary>Simulated data, and the latent value of each row.</summary>
public sealed record SglmmSample(SglmmData Data, double[] Latent);

/// <summary>A spatial model with known parameters, from which to draw data.</summary>
public sealed record SglmmSimulation
{
    public required SglmmFamily Family { get; init; }

    public double Intercept { get; init; }

    public double Variance { get; init; } = 1;

    public double Range { get; init; } = 1;

    public double Smoothness { get; init; } = 1.5;

    /// <summary>
    /// The variance of an independent effect for each row; the residual variance of a Gaussian response.
    /// </summary>
    public double Nugget { get; init; }

    /// <summary>The dispersion, which a negative binomial response needs and no other takes.</summary>
    public double? Dispersion { get; init; }

    /// <summary>Whether the points are longitudes and latitudes, and the range is in kilometres.</summary>
    public bool Geographic { get; init; }

    public int Seed { get; init; }

    public string? Stream { get; init; }

    /// <summary>The most threads to use (0: every core). It never changes a result.</summary>
    public int Threads { get; init; }

    /// <summary>The points of a square grid with unit spacing, from (1, 1), along X first.</summary>
    public static SglmmPoints UnitGrid(int size) => new()
    {
        X = [.. Enumerable.Range(0, checked(size * size)).Select(point => 1.0 + (point % size))],
        Y = [.. Enumerable.Range(0, size * size).Select(point => 1.0 + (point / size))],
    };

    /// <summary>One data set at the points, with the given trials or exposure in each row (null: one).</summary>
    public SglmmSample Draw(
        SglmmPoints points,
        double[]? trials = null,
        double[]? exposure = null,
        CancellationToken cancellation = default)
    {
        var data = new SglmmData
        {
            Points = points,
            Geographic = Geographic,
            Response = new double[points.Count],
            Trials = trials,
            Exposure = exposure,
        };
        Validate(data);
        var frame = new CoordinateFrame(points, Geographic);
        var sites = frame.Place(points).Distinct(out int[] siteOf);
        double[] field = Variance > 0 ? DrawField(sites, Range / frame.Scale, cancellation) : new double[sites.Count];
        var random = new RandomStream(Seed, Stream, 1);
        var latent = new double[points.Count];
        for (int row = 0; row < latent.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            double surface = Intercept + field[siteOf[row]];
            double noisy = surface + (Nugget > 0 ? Math.Sqrt(Nugget) * random.NextNormal() : 0);
            latent[row] = Family == SglmmFamily.Gaussian ? surface : noisy;
            data.Response[row] = DrawResponse(noisy, data.Size(row), random);
        }

        return new SglmmSample(data, latent);
    }

    private static double DrawPoisson(double mean, RandomStream random)
    {
        if (mean < 1e14)
        {
            return CountVariates.Poisson(random, mean);
        }

        throw new BayesException(
            "CountTooLarge",
            $"A simulated count has the mean {mean:G3}, which is too large to count exactly. -Intercept and "
            + "-Variance are on the log scale: lower them.");
    }

    private double[] DrawField(Locations sites, double scaledRange, CancellationToken cancellation)
    {
        var random = new RandomStream(Seed, Stream);
        var parallelism = new ParallelContext(Threads, cancellation);
        return SglmmMethods.DrawField(sites, Variance, scaledRange, new Matern(Smoothness), random, parallelism);
    }

    private double DrawResponse(double latent, double size, RandomStream random)
    {
        double mean = new ResponseFamily(Family).InverseLink(latent);
        return Family switch
        {
            SglmmFamily.Binomial => CountVariates.Binomial(random, (long)size, mean),
            SglmmFamily.Gaussian => mean,
            _ => DrawPoisson(size * mean * (Dispersion is { } shape ? Gamma.Sample(random, shape, shape) : 1), random),
        };
    }

    private void Validate(SglmmData data)
    {
        new SglmmOptions { Family = Family, Smoothness = Smoothness }.Validate();
        SglmmOptions.Require(double.IsFinite(Intercept), $"-Intercept must be a finite number, not {Intercept}.");
        SglmmOptions.Require(Variance is >= 0 and < 1e200, $"-Variance must be a number from zero, not {Variance}.");
        SglmmOptions.Require(Nugget is >= 0 and < 1e200, $"-Nugget must be a number from zero, not {Nugget}.");
        SglmmOptions.Require(
            Range is > 1e-200 and < double.PositiveInfinity, $"-Range must be a positive number, not {Range}.");
        SglmmOptions.Require(
            Dispersion is null or (> 0 and < double.PositiveInfinity),
            $"-Dispersion must be a positive number, not {Dispersion}.");
        SglmmOptions.Require(
            (Family == SglmmFamily.NegativeBinomial) == Dispersion.HasValue,
            "-Family NegativeBinomial needs -Dispersion, and no other family takes it.");
        data.ValidateDesign(Family);
    }
}
