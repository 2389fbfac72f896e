using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>Two samples to compare. If they are paired, their rows match one for one.</summary>
internal sealed record ComparisonData(string? Within, GroupSample Group, GroupSample Baseline);

/// <summary>Compares groups with a baseline.</summary>
/// <param name="Measurand">What to compare.</param>
/// <param name="Tolerance">The largest difference that does not matter.</param>
/// <param name="Level">The probability of an interval.</param>
internal sealed record GroupComparer(Measurand Measurand, Tolerance Tolerance, double Level)
{
    /// <summary>The value of Within in the row that averages the others.</summary>
    public const string AllWithin = "(all)";

    public bool IsPaired { get; init; }

    /// <summary>
    /// The number of intervals that are to hold at once with probability <see cref="Level"/>; null for each alone.
    /// Bonferroni's bound is used, because it holds although the comparisons share a baseline.
    /// </summary>
    public int? Simultaneous { get; init; }

    private double EachLevel => Simultaneous is { } count ? 1 - ((1 - Level) / count) : Level;

    public GroupComparisonResult Compare(ComparisonData data)
    {
        var estimator = new GroupEstimator(Measurand, [data.Group, data.Baseline], EachLevel);
        var warnings = new List<string>();
        var pairs = IsPaired ? PairedSummary.Of(data.Group, data.Baseline, estimator, warnings) : null;
        var baseline = Summarize(data.Baseline, estimator);
        var group = Summarize(data.Group, estimator);
        warnings = [.. warnings.Select(warning => $"In the differences of the pairs: {warning}")];
        if (!IsPaired)
        {
            warnings.AddRange(WarningsOf(baseline, group));
        }

        var result = Start(group.Name!, baseline.Name!) with
        {
            Within = data.Within,
            Group = group with { Warnings = [] },
            Baseline = baseline with { Warnings = [] },
            Pairs = pairs,
            Observations = group.Count + baseline.Count,
            Warnings = warnings,
        };
        result = result.Complete();
        return result with { IsWithheld = MayBeChance(data, result.Verdict) };
    }

    /// <summary>The geometric mean of the ratios of one group's comparisons, which must all have one.</summary>
    public GroupComparisonResult Average(
        IReadOnlyList<GroupComparisonResult> comparisons, CancellationToken cancellation)
    {
        var result = Start(comparisons[0].GroupName, comparisons[0].BaselineName) with
        {
            Within = AllWithin,
            Average = RatioAverage.Posterior(comparisons, cancellation),
            Averaged = comparisons.Count,
            Observations = comparisons.Sum(comparison => comparison.Observations),
        };
        return result.Complete();
    }

    private static GroupSummary Summarize(GroupSample sample, GroupEstimator estimator)
    {
        try
        {
            return estimator.Summarize(sample);
        }
        catch (BayesException fault)
        {
            throw new BayesException(fault.ErrorId, $"Group '{sample.Name}': {fault.Message}");
        }
    }

    private static IEnumerable<string> WarningsOf(GroupSummary baseline, GroupSummary group)
    {
        string[] shared = [.. baseline.Warnings.Intersect(group.Warnings)];
        return shared.Select(warning => $"Groups '{baseline.Name}' and '{group.Name}': {warning}")
            .Concat(baseline.Warnings.Except(shared).Select(warning => $"Group '{baseline.Name}': {warning}"))
            .Concat(group.Warnings.Except(shared).Select(warning => $"Group '{group.Name}': {warning}"));
    }

    /// <summary>Whether samples too small for the quantile could have given this verdict by chance.</summary>
    private bool MayBeChance(ComparisonData data, Verdict? verdict)
    {
        int fewest = Math.Min(data.Group.Values.Count, data.Baseline.Values.Count);
        if (Measurand.Quantile is not { } probability || fewest >= SampleChecks.FewestFor(probability, EachLevel))
        {
            return false;
        }

        double pValue = verdict switch
        {
            not (Verdict.Higher or Verdict.Lower) => 0,

            // The chance that every pair differs the same way, as in a sign test.
            _ when IsPaired => Math.Pow(0.5, fewest),
            Verdict.Higher => PrecedenceTest.PValue(data.Group.Values, data.Baseline.Values, probability),
            _ => PrecedenceTest.PValue(data.Baseline.Values, data.Group.Values, probability),
        };
        return pValue > (1 - EachLevel) / 2;
    }

    private GroupComparisonResult Start(string group, string baseline) => new()
    {
        Measurand = Measurand,
        GroupName = group,
        BaselineName = baseline,
        Tolerance = Tolerance,
        Level = EachLevel,
        JointLevel = Simultaneous is null ? null : Level,
    };
}
