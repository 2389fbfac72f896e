using BayesPS.Engine.Species;

namespace BayesPS.Reporting;

/// <summary>Samples rarefied or extrapolated to given sizes or coverages.</summary>
internal sealed class CurveReport(IReadOnlyList<CollectedResult> results) : SampleComparisonReport<CurveResult>(results)
{
    protected override string What => "species curves";

    protected override double? LargestSize(CurveResult result) => result.Points.Max(point => point.Size);

    protected override Section DescribeResults(PictureOptions options)
    {
        var picture = AllCharts(options);
        bool atOnePoint = Items.All(item => item.Result.Points.Count == 1)
            && Shared(item => Target(item.Result)) is not null;
        return new("Rarefaction and extrapolation")
        {
            Finding = IsSingle || atOnePoint ? AtLastPoint() : Comparison(),
            Tables = IsSingle || atOnePoint ? [Points()] : [ComparisonTable(), Points()],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Method = Method,
        };
    }

    // -EqualCoverage is spelled as the coverage that it chose.
    protected override CommandLine Repeat(Analysis<CurveResult> item) =>
        Repeat("Get-SpeciesCurve", item).Add("Coverage", item.Result.Coverages);

    private static string Target(CurveResult result) => result.Coverages is { } coverages
        ? $"a coverage of {Percent(coverages[^1])}"
        : Wording.Count((long)result.Points[^1].Size, result.Sample.SizeNoun);

    private static Interval Last(CurveResult result, string quantity) =>
        Interval.Of(result.At(result.Points.Count - 1, quantity));

    private string AtLastPoint()
    {
        var first = Items[0].Result;
        if (!IsSingle)
        {
            return $"At {Target(first)}, the number of species {Spread(result => Last(result, CurveResult.Species))}, "
                + $"and Shannon diversity {Spread(result => Last(result, CurveResult.Shannon))}, "
                + $"with {Level} intervals in brackets.";
        }

        return $"The sample of {SizeOf(first)} holds {Wording.Whole(first.Sample.Spectrum.Species)} species. "
            + $"At {Target(first)}, one would hold {Last(first, CurveResult.Species).At(first.Options.Level)}, "
            + $"with a Shannon diversity of {Last(first, CurveResult.Shannon)}.";
    }

    private TextTable Points()
    {
        var rows = Items.SelectMany(item => item.Result.Points.Select((_, point) => (item.Label, item.Result, point)));
        return TextTable.Of(
            $"The points that were asked for, with {Level} intervals.",
            rows,
            (LabelColumn, row => row.Label),
            (TextColumn.Numbers("Size"), row => Wording.Whole(row.Result.Points[row.point].Size)),
            (TextColumn.Numbers("Coverage"), row => Percent(row.Result.At(row.point, CurveResult.Coverage).Estimate)),
            (TextColumn.Numbers("Species"), row => Cell(row.Result, row.point, CurveResult.Species)),
            (TextColumn.Numbers("Shannon"), row => Cell(row.Result, row.point, CurveResult.Shannon)),
            (TextColumn.Numbers("Simpson"), row => Cell(row.Result, row.point, CurveResult.Simpson)));

        static string Cell(CurveResult result, int point, string quantity) =>
            Interval.Of(result.At(point, quantity)).ToString();
    }
}
