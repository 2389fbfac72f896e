using BayesPS.Engine.Directional;

namespace BayesPS.Reporting;

/// <summary>Fisher's summaries of samples of directions.</summary>
internal sealed class MeanDirectionReport(IReadOnlyList<CollectedResult> results) : ModelReport<FisherSummary>(results)
{
    protected override string What => "a mean direction";

    private DirectionLabels Labels => DirectionLabels.Of(Items[0].Context);

    [Picture("Net")]
    private Picture DrawNet(PictureOptions options)
    {
        if (Items.Count <= Theme.Distinct)
        {
            var chart = Labels.Net(IsSingle ? "Directions" : $"Directions, by {Noun}", [.. Items.Select(item => (IsSingle ? null : item.Label, item.Result))]);
            return new([IsSingle ? Named(chart, Items[0]) : chart]);
        }

        // Too many samples to tell apart are shown as a survey of sites is: by their means.
        Direction[] means = [.. Items.Select(item => item.Result.Mean).OfType<Direction>()];
        var net = new EqualAreaNet($"Mean directions, by {Noun}", Labels.Geographic);
        net.AddSets([(null, means)]);
        net.Chart.Caption += $" Each symbol is the mean of one of the {Tally}" + (means.Length < Items.Count ? $"; no mean exists for {Wording.Whole(Items.Count - means.Length)} of them." : ".");
        return new([net.Chart]);
    }

    protected override Section DescribeResults(PictureOptions options) => new("Mean direction")
    {
        Finding = IsSingle ? Finding(Items[0].Result) : FindingAcross(),
        Tables = [Labels.FisherTable(Items, LabelColumn, item => item.Label, item => item.Result)],
        Charts = DrawNet(options).Charts,
        Method = "Each sample is taken to follow one Fisher distribution.",
    };

    protected override CommandLine Repeat(Analysis<FisherSummary> item) => new CommandLine("Measure-VmfDirection").AddGiven(item.Context, DirectionLabels.Roles);

    private string Finding(FisherSummary sample) => sample.Mean is null
        ? $"The {Wording.Count(sample.Observations, "direction")} cancel, so they have no mean."
        : $"The mean of {Wording.Count(sample.Observations, "direction")} is at {Labels.Phrase(sample.Mean)}" + (sample.Alpha95 is null ? "." : $", within {Wording.Degrees(sample.Alpha95)} at 95% confidence.");

    private string FindingAcross()
    {
        Direction[] means = [.. Items.Select(item => item.Result.Mean).OfType<Direction>()];
        if (means.Length == 0 || FisherSummary.Of(means).Mean is not { } centre)
        {
            return $"The {Tally} have no overall mean direction.";
        }

        var farthest = Items.MaxBy(item => item.Result.Mean?.AngleTo(centre))!;
        return $"The means of the {Tally} centre on {Labels.Phrase(centre)}"
            + (means.Length == 2 ? $", and lie {Wording.Degrees(means[0].AngleTo(means[1]))} apart." : $". The farthest from there is {farthest.Name}, by {Wording.Degrees(farthest.Result.Mean?.AngleTo(centre))}.");
    }
}
