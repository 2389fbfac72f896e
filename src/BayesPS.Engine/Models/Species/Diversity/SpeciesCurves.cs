namespace BayesPS.Engine.Species;

/// <summary>Rarefies and extrapolates a sample, with bootstrap standard errors.</summary>
internal static class SpeciesCurves
{
    private const int PointsEachSide = 20;

    /// <summary>
    /// Up to 40 sizes from 1 to twice the sample, or to <paramref name="last"/>, with the sample's own.
    /// </summary>
    public static double[] DefaultSizes(long sampleSize, double? last = null)
    {
        double end = last ?? (2.0 * sampleSize);

        // Rarefied sizes are closer together at the start, where a curve bends most.
        var rarefied = Enumerable.Range(0, PointsEachSide)
            .Select(point => 1 + ((sampleSize - 1) * Math.Pow(point / (PointsEachSide - 1.0), 2)));
        var extrapolated = Enumerable.Range(1, PointsEachSide)
            .Select(point => sampleSize + ((end - sampleSize) * point / PointsEachSide));
        return [.. rarefied.Concat(extrapolated).Select(Math.Ceiling).Distinct()];
    }

    /// <summary>The highest coverage that every sample reaches within twice its size.</summary>
    public static double CommonCoverage(IEnumerable<DiversitySample> samples) =>
        samples.Min(sample => CurveOf(sample).At(2.0 * sample.Size).Coverage);

    public static SamplingCurve CurveOf(DiversitySample sample) => new(new(sample), new(sample.Size));

    public static CurveResult AtSizes(
        DiversitySample sample,
        IReadOnlyList<double> sizes,
        DiversityOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Compute(sample, sizes.Count, (_, point) => sizes[point], options, progress, cancellation);

    /// <summary>
    /// Each resample finds its own size for a coverage, so the intervals allow for doubt about that size.
    /// </summary>
    public static CurveResult AtCoverages(
        DiversitySample sample,
        IReadOnlyList<double> coverages,
        DiversityOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        sample.Validate();
        if (double.IsInfinity(CurveOf(sample).SizeFor(coverages.Max())))
        {
            throw new BayesException(
                "InvalidCoverage",
                "No sample of finite size reaches a coverage of 1. Give less, such as 0.99; "
                    + "Measure-SpeciesDiversity estimates the whole community.");
        }

        var result = Compute(sample, coverages.Count, SizeOf, options, progress, cancellation);
        return result with { Coverages = coverages };

        // A resample may fall short of a coverage of 1 that the sample reached. It then gives its asymptotes.
        double SizeOf(SamplingCurve curve, int point) => Math.Min(curve.SizeFor(coverages[point]), double.MaxValue);
    }

    private static CurveResult Compute(
        DiversitySample sample,
        int count,
        Func<SamplingCurve, int, double> sizeOf,
        DiversityOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        sample.Validate();
        int width = CurveResult.Quantities.Length;
        var summary = new SampleSummary(sample);
        var cache = new RarefactionCache(sample.Size);
        var own = new SamplingCurve(summary, cache);
        double[] sizes = [.. Enumerable.Range(0, count).Select(point => sizeOf(own, point))];
        double[] values = Statistics(summary);
        var errors = DiversityBootstrap.StandardErrors(sample, values, Statistics, options, progress, cancellation);
        return new()
        {
            Sample = sample,
            Options = options,
            Points = [.. sizes.Select((size, point) => new CurvePoint(size, values[Part(point)], errors[Part(point)]))],
            Warnings =
            [
                .. DiversityChecks.OfSample(sample, summary),
                .. DiversityChecks.OfExtrapolation(sample, sizes.Max()),
            ],
        };

        Range Part(int point) => (point * width)..((point + 1) * width);

        double[] Statistics(SampleSummary resample)
        {
            var curve = new SamplingCurve(resample, cache);
            double[] all = new double[count * width];
            for (int point = 0; point < count; point++)
            {
                cancellation.ThrowIfCancellationRequested();
                var value = curve.At(sizeOf(curve, point));
                all[point * width] = value.Coverage;
                all[(point * width) + 1] = value.Species;
                all[(point * width) + 2] = value.Shannon;
                all[(point * width) + 3] = value.Simpson;
            }

            return all;
        }
    }
}
