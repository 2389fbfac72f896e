using BayesPS.Engine.Species;

namespace BayesPS.Reporting;

/// <summary>What the reports of diversity share: the samples' curves, and their comparison at one coverage.</summary>
internal abstract class SampleComparisonReport<T>(IReadOnlyList<CollectedResult> results) : ModelReport<T>(results)
    where T : IDiversityResult
{
    protected const string Method = "Hill numbers are effective numbers of species: richness counts all alike, Shannon "
        + "diversity weighs each by its abundance, and Simpson diversity favours the commonest. Coverage is the share "
        + "of the community that belongs to the species seen. Rarefaction, extrapolation and the bootstrap follow "
        + "Chao et al. (2014).";

    private const string Parameter = nameof(PictureOptions.Parameter);

    protected static readonly string[] HillNumbers = [CurveResult.Species, CurveResult.Shannon, CurveResult.Simpson];

    private readonly Dictionary<object, CurveResult> atCommonCoverage = new(ReferenceEqualityComparer.Instance);
    private double? commonCoverage;
    private (string? Name, CurveResult Curve)[]? bySize;

    protected string Level => Levels(result => result.Options.Level);

    private double CommonCoverage =>
        commonCoverage ??= SpeciesCurves.CommonCoverage(Items.Select(item => item.Result.Sample));

    /// <summary>The largest size that a sample's curves are to show, if twice its own is not enough.</summary>
    protected virtual double? LargestSize(T result) => null;

    protected static string Percent(double? share) =>
        Wording.Fixed(100 * share, share is > 0.999 and < 1 ? 2 : 1) + "%";

    protected static string SizeOf(T result) => Wording.Count(result.Sample.Size, result.Sample.SizeNoun);

    protected static CommandLine Repeat(string command, Analysis<T> item) => new CommandLine(command)
        .AddGiven(item.Context, "Layout", "Property", "FrequencyProperty", "CountProperty")
        .AddSwitch("Incidence", item.Result.Sample.Units is not null)
        .Add("Resamples", item.Result.Options.Resamples)
        .Add("Level", item.Result.Options.Level)
        .Add("Seed", item.Result.Options.Seed);

    /// <summary>
    /// The section's pictures: each Hill number by size, completeness and, for several, the comparison.
    /// </summary>
    protected Picture AllCharts(PictureOptions options)
    {
        var curves = DrawBySize(options);
        var richness = options with { Given = new Dictionary<string, object?> { [Parameter] = HillNumbers[..1] } };
        IEnumerable<Chart> comparison = IsSingle
            ? []
            : [.. DrawByCoverage(richness).Charts, .. DrawAtCommonCoverage(options).Charts];
        return curves with { Charts = [.. curves.Charts, .. DrawCompleteness(options).Charts, .. comparison] };
    }

    /// <summary>How the samples differ at one coverage, and whether their intervals bear that out.</summary>
    protected string Comparison()
    {
        var richness = Items.Select(item => AtCommonCoverage(item.Result, CurveResult.Species)).ToArray();
        bool apart = richness.Max(each => each.Lower) > richness.Min(each => each.Upper);
        string verdict = apart
            ? " Some of the intervals do not overlap, so those samples differ in richness."
            : " All the intervals overlap, so they alone show no difference in richness.";
        return $"At a coverage of {Percent(CommonCoverage)}, which all {Tally} reach within twice their size, "
            + $"the number of species {SpreadOf(CurveResult.Species)}, and Shannon diversity "
            + $"{SpreadOf(CurveResult.Shannon)}, with {Level} intervals in brackets."
            + (richness.All(each => each.HasBounds) ? verdict : "");

        string SpreadOf(string quantity) => Spread(result => AtCommonCoverage(result, quantity));
    }

    protected TextTable ComparisonTable() => TextTable.Of(
        $"Diversity at a coverage of {Percent(CommonCoverage)}, with {Level} intervals, and the size that reaches it.",
        Items,
        [
            (LabelColumn, item => item.Label),
            (TextColumn.Numbers("Size"), item => Wording.Whole(CommonPoint(item.Result).Points[0].Size)),
            .. HillNumbers.Select(ColumnOf),
        ]);

    [Picture("Rarefaction", Parameter)]
    protected Picture DrawBySize(PictureOptions options) =>
        Draw(options.Choose(HillNumbers), CurvesBySize(), byCoverage: false);

    [Picture("Coverage", Parameter)]
    protected Picture DrawByCoverage(PictureOptions options) => Draw(
        options.Choose(HillNumbers),
        [.. CurvesBySize().Select(each => (each.Name, AtOwnCoverages(each.Curve)))],
        byCoverage: true);

    [Picture("Completeness")]
    protected Picture DrawCompleteness(PictureOptions options) =>
        Draw([CurveResult.Coverage], CurvesBySize(), byCoverage: false);

    [Picture("Interval", Parameter)]
    protected Picture DrawAtCommonCoverage(PictureOptions options) => new(
    [
        .. options.Choose(HillNumbers).Select(quantity => IntervalChart.Draw(
            $"{DiversityCharts.Meaning(quantity)} at {Percent(CommonCoverage)} coverage",
            quantity == CurveResult.Species ? "Species" : "Effective species",
            IsSingle ? "" : Noun,
            Items.Select(item => (IsSingle ? "" : item.Label, AtCommonCoverage(item.Result, quantity))),
            $"Estimates at equal coverage, with {Level} confidence intervals.")),
    ]);

    private Picture Draw(string[] quantities, (string? Name, CurveResult Curve)[] curves, bool byCoverage)
    {
        var charts = quantities.Select(quantity => DiversityCharts.Curves(quantity, curves, byCoverage, Level));
        return new([.. charts.Select(chart => IsSingle ? Named(chart, Items[0]) : chart)], OnlyFirst(Theme.Distinct));
    }

    private (string? Name, CurveResult Curve)[] CurvesBySize() => bySize ??=
    [
        .. Items.Take(Theme.Distinct).Select(item =>
        {
            var sample = item.Result.Sample;
            double last = Math.Max(2.0 * sample.Size, LargestSize(item.Result) ?? 0);
            double[] sizes = SpeciesCurves.DefaultSizes(sample.Size, last);
            var curve = SpeciesCurves.AtSizes(sample, sizes, item.Result.Options, null, Cancellation);
            return (IsSingle ? null : item.Label, curve);
        }),
    ];

    /// <summary>
    /// The same points, with the wider intervals that hold at a fixed coverage rather than a fixed size.
    /// </summary>
    private CurveResult AtOwnCoverages(CurveResult curve)
    {
        // A coverage that rounds to 1 far beyond the sample has no size of its own.
        var points = curve.Points.Where(point => point.Values[0] < 1 || point.Size <= curve.Observations).ToArray();
        double[] coverages = [.. points.Select(point => point.Values[0])];
        var errors = SpeciesCurves.AtCoverages(curve.Sample, coverages, curve.Options, null, Cancellation).Points;
        return curve with
        {
            Points = [.. points.Zip(errors, (point, other) => point with { StandardErrors = other.StandardErrors })],
        };
    }

    private (TextColumn?, Func<Analysis<T>, string>) ColumnOf(string quantity) =>
        (TextColumn.Numbers(quantity), item => AtCommonCoverage(item.Result, quantity).ToString());

    private Interval AtCommonCoverage(T result, string quantity) => Interval.Of(CommonPoint(result).At(0, quantity));

    private CurveResult CommonPoint(T result)
    {
        if (!atCommonCoverage.TryGetValue(result, out var point))
        {
            point = SpeciesCurves.AtCoverages(result.Sample, [CommonCoverage], result.Options, null, Cancellation);
            atCommonCoverage[result] = point;
        }

        return point;
    }
}
