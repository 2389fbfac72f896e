using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// The species seen from <paramref name="MinFrequency"/> to <paramref name="MaxFrequency"/> times (null: or more),
/// observed and predicted.
/// </summary>
public sealed record SpectrumClass(long MinFrequency, long? MaxFrequency, long Observed, PredictedCount Predicted)
{
    /// <summary>The class in short: 3, 11–20 or 81+.</summary>
    public string Label => MaxFrequency switch
    {
        null => $"{MinFrequency}+",
        _ when MaxFrequency == MinFrequency => $"{MinFrequency}",
        _ => $"{MinFrequency}–{MaxFrequency}",
    };
}

/// <summary>
/// A check of fit: the observed frequency spectrum beside those of fresh samples of the same size from the posterior.
/// </summary>
public static class SpectrumCheck
{
    private const int Replicates = 2000;
    private const int SingleFrequencies = 10;

    /// <summary>
    /// Compares class by class: each frequency up to 10, then 11–20, 21–40 and so on. The last class is open and lies
    /// beyond the commonest species seen, so that it shows a model that expects commoner ones.
    /// </summary>
    public static IReadOnlyList<SpectrumClass> Compare(
        PitmanYorResult fit,
        PredictiveOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        double level = options.LevelFor(fit);
        long observations = fit.Observations;
        long[] starts = ClassStarts(fit.Spectrum);
        var states = fit.States();
        var samples = new double[Replicates][];
        int done = 0;
        Workers.For(Replicates, 0, replicate =>
        {
            var (urn, weight) = states[(long)replicate * states.Length / Replicates];
            var random = options.StreamFor(fit, "spectrum", replicate);
            long clean = CountVariates.Binomial(random, observations, weight);
            samples[replicate] = new PitmanYorSample(urn.Discount, urn.Strength, clean).DrawSpectrum(starts, random);
            samples[replicate][0] += observations - clean;
            progress?.Report(new((double)Interlocked.Increment(ref done) / Replicates));
        }, cancellation);

        return [.. starts.Select((start, i) =>
        {
            long? end = i + 1 < starts.Length ? starts[i + 1] - 1 : null;
            double[] counts = [.. samples.Select(sample => sample[i])];
            long observed = fit.Spectrum.SpeciesBetween(start, end ?? long.MaxValue);
            return new SpectrumClass(start, end, observed, PredictedCount.From(counts.Average(), counts, level));
        })];
    }

    private static long[] ClassStarts(FrequencySpectrum spectrum)
    {
        List<long> starts = [1];
        while (starts[^1] <= spectrum.Counts[^1].Frequency)
        {
            starts.Add(starts[^1] <= SingleFrequencies ? starts[^1] + 1 : (2 * starts[^1]) - 1);
        }

        long observations = spectrum.Observations;
        return [.. starts.Where(start => start <= observations)];
    }
}
