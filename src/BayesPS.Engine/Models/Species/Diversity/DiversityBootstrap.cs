using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>The settings of a bootstrap of diversity, and of its intervals.</summary>
internal sealed record DiversityOptions
{
    /// <summary>The number of resamples; 0 gives no bootstrap intervals.</summary>
    [JsonPropertyName("Resamples")]
    public int Resamples { get; init; } = 200;

    [JsonPropertyName("Level")]
    public double Level { get; init; } = 0.95;

    [JsonPropertyName("Seed")]
    public int Seed { get; init; }

    /// <summary>Tells apart samples that share a seed.</summary>
    [JsonPropertyName("Stream")]
    public string? Stream { get; init; }
}

/// <summary>
/// Standard errors of a sample's statistics, by resampling from its <see cref="BootstrapCommunity"/>.
/// </summary>
internal static class DiversityBootstrap
{
    // A resample of individuals costs about 50 ns a species, so this is two minutes' work.
    private const double MaxSpeciesDrawn = 2e9;

    /// <summary>
    /// A standard error for each statistic; null without resamples, or where one of them was infinite.
    /// </summary>
    public static double?[] StandardErrors(
        DiversitySample sample,
        double[] observed,
        Func<SampleSummary, double[]> statistics,
        DiversityOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        Validate(sample, options);
        var community = new BootstrapCommunity(sample, new(sample));
        var random = new RandomStream(options.Seed, $"diversity:{options.Stream}");

        // Sums are taken about the observed values, so that they do not cancel.
        double[] sums = new double[observed.Length];
        double[] squares = new double[observed.Length];
        for (int resample = 0; resample < options.Resamples; resample++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] values = statistics(new(community.Draw(random)));
            for (int i = 0; i < values.Length; i++)
            {
                double deviation = values[i] - observed[i];
                sums[i] += deviation;
                squares[i] += deviation * deviation;
            }

            progress?.Report(new((resample + 1.0) / options.Resamples));
        }

        return [.. sums.Zip(squares, StandardDeviation)];

        double? StandardDeviation(double sum, double sumOfSquares)
        {
            double variance = (sumOfSquares - (sum * sum / options.Resamples)) / (options.Resamples - 1);
            return double.IsFinite(variance) ? Math.Sqrt(Math.Max(0, variance)) : null;
        }
    }

    private static void Validate(DiversitySample sample, DiversityOptions options)
    {
        SamplerOptions.RequireLevel(options.Level);
        if (options.Resamples is < 0 or 1)
        {
            throw new BayesException(
                "InvalidResamples", $"-Resamples is {options.Resamples}. Give 2 or more, or 0 for no intervals.");
        }

        double species = sample.Spectrum.Species;
        if (sample.Units is null && species * options.Resamples > MaxSpeciesDrawn)
        {
            throw new BayesException(
                "TooManyResamples",
                $"{options.Resamples} resamples of {species:N0} species pass the limit of 2e9 species in all. "
                    + "Lower -Resamples; 0 gives the estimates without intervals.");
        }
    }
}
