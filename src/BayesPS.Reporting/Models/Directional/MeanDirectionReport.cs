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
            string title = IsSingle ? "Directions" : $"Directions, by {Noun}";
            var chart = Labels.Net(title, [.. Items.Select(item => (IsSingle ? null : item.Label, item.Result))]);
            return new([IsSingle ? Named(chart, Items[0]) : chart]);
        }

        // Too many samples to tell apart are shown as a survey of sites is: by their means.
        Direction[] means = [.. Items.Select(item => item.Result.Mean).OfType<Direction>()];
        var net = new EqualAreaNet($"Mean directions, by {Noun}", Labels.Geographic);
        net.AddSets([(null, means)]);
        net.Chart.Caption += $" Each symbol is the mean of one of the {Tally}"
            + (means.Length < Items.Count
                ? $"; no mean exists for {Wording.Whole(Items.Count - means.Length)} of them."
                : ".");
        return new([net.Chart]);
    }

    protected override Section DescribeResults(PictureOptions options) => new("Mean direction")
    {
        Finding = IsSingle ? Finding(Items[0].Result) : FindingAcross(),
        Tables = [Labels.FisherTable(Items, LabelColumn, item => item.Label, item => item.Result)],
        Charts = DrawNet(options).Charts,
        Method = "Each sample is taken to follow one Fisher distribution.",
    };

    protected override CommandLine Repeat(Analysis<FisherSummary> item) =>
        new CommandLine("Measure-VmfDirection").AddGiven(item.Context, DirectionLabels.Roles);

    private string Finding(FisherSummary sample)
    {
        string directions = Wording.Count(sample.Observations, "direction");
        if (sample.Mean is null)
        {
            return $"The {directions} cancel, so they have no mean.";
        }

        string cone = sample.Alpha95 is null ? "" : $", within {Wording.Degrees(sample.Alpha95)} at 95% confidence";
        return $"The mean of {directions} is at {Labels.Phrase(sample.Mean)}{cone}.";
    }

    private string FindingAcross()
    {
        Direction[] means = [.. Items.Select(item => item.Result.Mean).OfType<Direction>()];
        if (means.Length == 0 || FisherSummary.Of(means).Mean is not { } centre)
        {
            return $"The {Tally} have no overall mean direction.";
        }

        string opening = $"The means of the {Tally} centre on {Labels.Phrase(centre)}";
        if (means.Length == 2)
        {
            return $"{opening}, and lie {Wording.Degrees(means[0].AngleTo(means[1]))} apart.";
        }

        var farthest = Items.MaxBy(item => item.Result.Mean?.AngleTo(centre))!;
        double? angle = farthest.Result.Mean?.AngleTo(centre);
        return $"{opening}. The farthest from there is {farthest.Name}, by {Wording.Degrees(angle)}.";
    }
}
