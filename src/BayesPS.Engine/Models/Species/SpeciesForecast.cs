using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>The species that further observations will add.</summary>
/// <param name="Additional">The number of further observations.</param>
/// <param name="Total">All new species.</param>
/// <param name="Real">Those that come from the process.</param>
/// <param name="Contaminants">The one-offs; null for the plain process.</param>
/// <param name="Chao">The classical extrapolation from Chao1, for comparison.</param>
public sealed record NewSpecies(
    long Additional, PredictedCount Total, PredictedCount Real, PredictedCount? Contaminants, double Chao);

/// <summary>The species in a sample of some size. Up to the size observed it is rarefied, and has no bounds.</summary>
public sealed record AccumulationPoint(long Observations, double Species, double? Lower, double? Upper);

/// <summary>Predicts the new species in further samples.</summary>
public static class SpeciesForecast
{
    private const int Simulations = 10_000;
    private const int CurvePoints = 30;

    /// <summary>
    /// Predicts for each size. The answer for one size does not depend on which others are asked for.
    /// </summary>
    public static IReadOnlyList<NewSpecies> Predict(
        PitmanYorResult fit,
        IReadOnlyList<long> additional,
        PredictiveOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        foreach (long size in additional)
        {
            if (size is < 0 or > FrequencySpectrum.MaxObservations)
            {
                throw new BayesException(
                    "InvalidSampleSize",
                    $"{size} further observations cannot be predicted. Give a number from 0 to 1e15.");
            }
        }

        var states = fit.States();
        var predictions = new NewSpecies[additional.Count];
        int done = 0;
        Workers.For(additional.Count, 0, i =>
        {
            predictions[i] = Predict(fit, states, additional[i], options, cancellation);
            progress?.Report(new((double)Interlocked.Increment(ref done) / additional.Count));
        }, cancellation);
        return predictions;
    }

    /// <summary>
    /// The accumulation curve from no observations to <paramref name="additional"/> beyond those seen (by default,
    /// twice as many again): rarefied up to the sample, then predicted. The band opens, with no width, at the sample
    /// itself.
    /// </summary>
    public static IReadOnlyList<AccumulationPoint> Accumulate(
        PitmanYorResult fit, long? additional, CancellationToken cancellation)
    {
        long observations = fit.Observations;
        double species = fit.Spectrum.Species;
        long horizon = additional ?? Math.Clamp(2 * observations, 10, FrequencySpectrum.MaxObservations);
        var rarefied = CurveSizes(observations).SkipLast(1)
            .Select(size => new AccumulationPoint(size, fit.Spectrum.Rarefy(size), null, null));
        var predicted = Predict(fit, CurveSizes(horizon), new(), null, cancellation)
            .Select(more => new AccumulationPoint(
                observations + more.Additional,
                species + more.Total.Mean,
                species + more.Total.Lower,
                species + more.Total.Upper));
        return [.. rarefied, .. predicted];
    }

    // Closer together at the start, where a curve bends most.
    private static long[] CurveSizes(long last)
    {
        var shares = Enumerable.Range(0, CurvePoints + 1).Select(point => Math.Pow((double)point / CurvePoints, 2));
        return [.. shares.Select(share => (long)Math.Ceiling(last * share)).Distinct()];
    }

    private static NewSpecies Predict(
        PitmanYorResult fit,
        PitmanYorState[] states,
        long additional,
        PredictiveOptions options,
        CancellationToken cancellation)
    {
        double level = options.LevelFor(fit);

        // Means are averages of exact expectations; only the bounds are simulated.
        double realMean = 0;
        double contaminantMean = 0;
        foreach (var (urn, weight) in states)
        {
            cancellation.ThrowIfCancellationRequested();
            realMean += urn.ExpectedNewSpecies(additional, weight);
            contaminantMean += additional * (1 - weight);
        }

        var random = options.StreamFor(fit, "new species", additional);
        double[] real = new double[Simulations];
        double[] contaminants = new double[Simulations];
        double[] total = new double[Simulations];
        for (int i = 0; i < Simulations; i++)
        {
            var (urn, weight) = states[(long)i * states.Length / Simulations];
            long clean = CountVariates.Binomial(random, additional, weight);
            real[i] = urn.SampleNewSpecies(clean, random);
            contaminants[i] = additional - clean;
            total[i] = real[i] + contaminants[i];
        }

        bool contaminated = fit.Priors.Weight is not null;
        return new(
            additional,
            PredictedCount.From((realMean + contaminantMean) / states.Length, total, level),
            PredictedCount.From(realMean / states.Length, real, level),
            contaminated ? PredictedCount.From(contaminantMean / states.Length, contaminants, level) : null,
            fit.Spectrum.ExtrapolateByChao(additional));
    }
}
