using BayesPS.Engine.Species;

namespace BayesPS.Reporting;

/// <summary>The diversity of samples and of their communities.</summary>
internal sealed class DiversityReport(IReadOnlyList<CollectedResult> results)
    : SampleComparisonReport<DiversityResult>(results)
{
    protected override string What => "species diversity";

    protected override Section DescribeResults(PictureOptions options)
    {
        var picture = AllCharts(options);
        return new("Species diversity")
        {
            Finding = IsSingle ? Finding(Items[0].Result) : Comparison(),
            Tables = IsSingle ? [Samples(), Communities()] : [ComparisonTable(), Samples(), Communities()],
            Charts = picture.Charts,
            ChartNote = picture.Omission,
            Method = Method,
        };
    }

    protected override CommandLine Repeat(Analysis<DiversityResult> item) => Repeat("Measure-SpeciesDiversity", item);

    private static Interval Find(DiversityResult result, string name) => Interval.Of(result.Find(name));

    private static string Finding(DiversityResult result) =>
        $"The sample of {SizeOf(result)} holds {Wording.Whole(result.Sample.Spectrum.Species)} species, and covers "
        + $"{Percent(result.Find(DiversityResult.Coverage).Estimate)} of its community. That has at least "
        + $"{Find(result, DiversityResult.EstimatedSpecies).At(result.Options.Level)} species, and a Shannon "
        + $"diversity of {Find(result, DiversityResult.EstimatedShannon)} effective species.";

    private TextTable Samples() => TextTable.Of(
        "What was observed. These figures grow with the sample, so they do not compare unequal ones.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("Size"), item => Wording.Whole(item.Result.Observations)),
        (TextColumn.Numbers("Coverage"), item => Percent(item.Result.Find(DiversityResult.Coverage).Estimate)),
        (TextColumn.Numbers("Species"), item => Wording.Whole(item.Result.Sample.Spectrum.Species)),
        (TextColumn.Numbers("Seen once"), item => Wording.Whole(item.Result.Sample.Spectrum.Singletons)),
        (TextColumn.Numbers("Shannon"), item => Find(item.Result, DiversityResult.Shannon).Centre),
        (TextColumn.Numbers("Simpson"), item => Find(item.Result, DiversityResult.Simpson).Centre));

    private TextTable Communities() => TextTable.Of(
        $"Estimates for the whole community, with {Level} intervals. That of the species is Chao's lower bound.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("Species"), item => Find(item.Result, DiversityResult.EstimatedSpecies).ToString()),
        (TextColumn.Numbers("Shannon"), item => Find(item.Result, DiversityResult.EstimatedShannon).ToString()),
        (TextColumn.Numbers("Simpson"), item => Find(item.Result, DiversityResult.EstimatedSimpson).ToString()));
}
