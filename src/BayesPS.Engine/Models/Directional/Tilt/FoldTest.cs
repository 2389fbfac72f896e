using BayesPS.Engine.Numerics;
using static System.FormattableString;

namespace BayesPS.Engine.Directional;

/// <summary>Tauxe and Watson's (1994) fold test. It takes directions as axes, so polarity does not matter.</summary>
internal static class FoldTest
{
    private const int MinSites = 3;
    private const int MaxSites = 250_000;

    /// <summary>With fewer sites, the bootstrap's 95% interval covers 92% or less.</summary>
    private const int SitesForCoverage = 25;

    /// <summary>Beds whose poles lie within this many degrees of one another's dip alike.</summary>
    private const double MinBeddingSpread = 1;

    private const int GridSteps = 40;
    private const double PercentTolerance = 1e-3;

    /// <summary>A curve whose peak is no higher than this above its ends is level but for rounding.</summary>
    private const double LevelCurve = 1e-11;

    public static FoldResult Run(
        IReadOnlyList<Direction> directions,
        IReadOnlyList<Bedding> beddings,
        FoldOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var sample = Direction.Normalise(directions);
        RequireTestable(beddings);
        var curves = new UnfoldingCurves(sample, beddings);
        double unfolding = Peak(curves.Observed()) ?? throw new BayesException(
            "UniformBedding", "Unfolding does not change how the directions gather, for they lie along the fold axis.");

        double[] resampled = new double[options.Resamples];
        int done = 0;
        Workers.For(resampled.Length, options.Threads, Resample, cancellation);
        Array.Sort(resampled);
        var result = new FoldResult
        {
            Options = options,
            Directions = sample,
            Beddings = beddings,
            Unfolding = unfolding,
            Resampled = resampled,
        };
        return result with { Warnings = [.. Warnings(result)] };

        void Resample(int index)
        {
            // A resample from one limb alone favours no percentage, and so must widen the interval.
            const double Range = UnfoldingCurves.MaxPercent - UnfoldingCurves.MinPercent;
            var random = StreamOf(options, index);
            double? peak = Peak(curves.Resample(random));
            resampled[index] = peak ?? UnfoldingCurves.MinPercent + (Range * random.NextDouble());
            progress?.Report(new((double)Interlocked.Increment(ref done) / resampled.Length));
        }
    }

    /// <summary>The random numbers of one resample, by which a picture can draw it again.</summary>
    public static RandomStream StreamOf(FoldOptions options, int resample) =>
        new(options.Seed, options.Stream, resample);

    /// <summary>The percentage at which a curve is highest; null if it is level.</summary>
    private static double? Peak(Func<double, double> curve)
    {
        const double Low = UnfoldingCurves.MinPercent;
        const double High = UnfoldingCurves.MaxPercent;
        var peak = Maximum.OnGrid(curve, Low, High, GridSteps, PercentTolerance);
        return peak.Value - Math.Min(curve(Low), curve(High)) > LevelCurve ? peak.At : null;
    }

    private static void RequireTestable(IReadOnlyList<Bedding> beddings)
    {
        if (beddings.Count < MinSites)
        {
            throw new BayesException(
                "TooFewDirections", $"A fold test needs at least {MinSites} sites, and there are {beddings.Count}.");
        }

        if (beddings.Count > MaxSites)
        {
            throw new BayesException(
                "TooManyDirections",
                $"{beddings.Count:N0} directions are more than the limit of {MaxSites:N0}. Test the sites' means.");
        }

        var first = beddings[0];
        if (beddings.All(bedding => bedding.Pole.AngleTo(first.Pole) < MinBeddingSpread))
        {
            throw new BayesException(
                "UniformBedding",
                Invariant($"The beds all dip alike ({first.Dip:0.#}° towards {first.DipDirection:0.#}°), so unfolding ")
                + "turns the directions together and cannot change how they gather. A fold test needs sites from beds "
                + "of different attitudes.");
        }
    }

    private static IEnumerable<string> Warnings(FoldResult test)
    {
        if (test.Directions.Count < SitesForCoverage)
        {
            yield return $"With only {test.Directions.Count} sites the bootstrap interval is too narrow, so distrust a "
                + $"verdict that turns on its last few percent. It needs about {SitesForCoverage} sites, or a higher "
                + "-Level.";
        }

        if (test.Lower <= 0 && test.Upper >= 100)
        {
            yield return "The interval holds both 0% and 100%: the beds differ too little, for the scatter of the "
                + "directions, to tell when they were magnetised.";
        }
        else if (test.Lower > 100 || test.Upper < 0)
        {
            yield return Invariant($"The directions gather best at {test.Unfolding:F0}% unfolding, outside 0 to 100%. ")
                + "Check that they are not tilt-corrected already, that strikes follow the right-hand rule, and that "
                + "the fold does not plunge.";
        }

        bool reachesEnd = test.Lower <= UnfoldingCurves.MinPercent || test.Upper >= UnfoldingCurves.MaxPercent;
        if (reachesEnd && test.Verdict != "Indeterminate")
        {
            yield return "The interval reaches an end of the search, -50% or 150%, and may run beyond it.";
        }
    }
}
