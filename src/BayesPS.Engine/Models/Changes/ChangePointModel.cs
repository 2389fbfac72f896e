using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Changes;

/// <summary>Finds the changes of level in a series.</summary>
internal static class ChangePointModel
{
    private const int MinSteps = 4;

    public static ChangePointResult Fit(
        TimeSeries given,
        Measurand measurand,
        ChangePointOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        RequireRange(given, measurand);
        var rows = given.Sorted();
        var series = new StepSeries(rows, measurand.Family);
        RequireSteps(series, rows, options);
        var screened = new ScreenedSeries(series, options.MinimumLength, cancellation);
        var noise = screened.IsConstant
            ? new ResidualNoise(default, 1, 0, 0)
            : NoiseSearch.Estimate(screened, done => progress?.Report(new(0.8 * done)), cancellation);
        progress?.Report(new(0.8, ChangeChecks.Explain(screened, noise)));
        var model = screened.ToModel(noise.Inflation, noise.Prior);
        var posterior = screened.IsConstant ? null : new PartitionPosterior(model, cancellation);

        // A window is widened where it must be, or a high minimum would leave out changes that are certain.
        double windowLevel = Math.Max(options.Level, (1 + options.MinimumProbability) / 2);
        var search = new BoundarySearch(model, windowLevel, Math.Min(0.5, options.MinimumProbability), cancellation);
        var boundaries = posterior is null ? [] : search.Summarize(posterior);
        var fitter = new SegmentFitter(series, screened, model, noise.Correlation);
        var segments = fitter.Fit(boundaries);
        if (screened.IsConstant && !series.HasSamplingVariance)
        {
            segments = [segments[0] with { MeanVariance = 0 }];
        }

        var shifts = fitter.FindShifts(boundaries, segments);
        double freedom = Math.Max(1, series.Count - segments.Length);
        var levels = new FittedLevels(series.Family, segments, series.Origin, series.Scale, freedom);
        LevelChange[] changes = [.. shifts.Where(shift => Matters(shift, levels, options)).Select(Describe)];
        double[] probabilities = posterior?.BoundaryProbabilities ?? new double[series.Count];
        var all = SeriesRows.Of(rows, series, probabilities, screened.IsSpike);
        return new()
        {
            Measurand = measurand,
            Observations = rows.Values.Length,
            Level = options.Level,
            Changes = changes,
            Omitted = shifts.Count - changes.Length,
            Levels = levels,
            Rows = options.KeepsEveryRow ? all : all.Thin(segments),
            HasDates = rows.Dates is not null,
            Warnings = new ChangeChecks(rows, series, screened).Warnings(levels, shifts, noise),
        };

        StepTime TimeOf(int step) => rows.TimeOf(series.FirstRows[step]);

        LevelChange Describe(LevelShift shift)
        {
            var (step, first, last, probability) = shift.Boundary;
            return new(TimeOf(step), TimeOf(first), TimeOf(last), probability, shift.StepBefore, shift.StepAfter);
        }
    }

    private static bool Matters(LevelShift shift, FittedLevels levels, ChangePointOptions options)
    {
        double before = levels.At(shift.StepBefore);
        double size = Math.Abs(levels.At(shift.StepAfter) - before);

        // A change that is certain has a probability of 1 only to within rounding.
        return shift.Boundary.Probability >= options.MinimumProbability - 1e-9
            && size > Math.Max(options.Tolerance, options.RelativeTolerance * Math.Abs(before));
    }

    private static void RequireRange(TimeSeries rows, Measurand measurand)
    {
        const double MaxCount = 1e15;
        const double MaxSize = 1e50;
        bool IsOutside(double size) => size is > MaxSize or (> 0 and < 1 / MaxSize);
        if (measurand.CountsEvents && (rows.Values.Max() > MaxCount || Array.Exists(rows.Sizes ?? [], IsOutside)))
        {
            throw new BayesException(
                "CountOutOfRange",
                "Counts may be up to 1e15, and trials or exposures from 1e-50 to 1e50. "
                + "Change the unit, or give -Family Gaussian.");
        }
    }

    private static void RequireSteps(StepSeries series, TimeSeries rows, ChangePointOptions options)
    {
        int needed = Math.Max(MinSteps, 2 * (options.MinimumLength ?? 0));
        if (series.Count >= needed)
        {
            return;
        }

        string reason = needed > MinSteps ? $"With -MinimumLength {options.MinimumLength}, a" : "A";
        string found = series.Count == 1 ? "is 1" : $"are {series.Count}";
        throw new BayesException(
            "TooFewValues",
            series.Count == rows.Values.Length
                ? $"{reason} change needs at least {needed} values, and there {found}. Give a longer series."
                : $"{reason} change needs values at {needed} or more different times, and there {found}. "
                    + "Check -OrderBy or, to compare a few times with each other, use Compare-BayesGroup.");
    }
}
