using BayesPS.Engine.Directional;

namespace BayesPS.Reporting;

/// <summary>Fisher's summaries of samples of directions.</summary>
internal sealed class MeanDirectionReport(IReadOnlyList<CollectedResult> results) : ModelReport<FisherSummary>(results)
{
    private const string PolarMapKind = "PolarMap";

    // Of samples that are drawn by their means alone.
    private const int MaxCones = 100;
    private const int MaxNames = 20;

    private readonly Dictionary<FisherSummary, SampleShape> shapes = new(ReferenceEqualityComparer.Instance);

    protected override string What => "a mean direction";

    protected override string? MainKind => Labels.Poles ? PolarMapKind : null;

    private DirectionLabels Labels => DirectionLabels.Of(Items[0].Context);

    [Picture("Net")]
    private Picture DrawNet(PictureOptions options) => new([Draw(map: false)]);

    [Picture(PolarMapKind)]
    private Picture DrawPolarMap(PictureOptions options) => new([Draw(map: true)]);

    protected override bool Offers(string kind) => kind != PolarMapKind || Labels.Geographic;

    protected override Section DescribeResults(PictureOptions options)
    {
        TextTable[] shape = Items.Any(item => ShapeOf(item).Kent is not null) ? [ShapeTable()] : [];
        bool hasPlanes = Items.Any(item => item.Result.Planes.Count > 0);
        return new($"Mean {Labels.Noun}")
        {
            Finding = IsSingle ? Finding(Items[0]) : FindingAcross(),
            Tables = [Labels.FisherTable(Items, LabelColumn, item => item.Label, item => item.Result), .. shape],
            Charts = [Draw(Labels.Poles)],
            Method = "Each sample is taken to follow one Fisher distribution."
                + (hasPlanes ? " Planes count as great circles, by McFadden and McElhinny's method." : ""),
        };
    }

    protected override CommandLine Repeat(Analysis<FisherSummary> item) =>
        new CommandLine("Measure-VmfDirection").AddGiven(item.Context, DirectionLabels.Roles);

    private SampleShape ShapeOf(Analysis<FisherSummary> item)
    {
        if (!shapes.TryGetValue(item.Result, out var shape))
        {
            shape = SampleShape.Of(item.Result);
            shapes[item.Result] = shape;
        }

        return shape;
    }

    private Chart Draw(bool map) => Items.Count <= Theme.Distinct ? DrawSamples(map) : DrawMeans(map);

    private Chart DrawSamples(bool map)
    {
        string title = (Labels.Poles ? "Poles" : "Directions") + (IsSingle ? "" : $", by {Noun}");
        var plot = Labels.Plot(title, [.. Items.Select(item => (IsSingle ? null : item.Label, item.Result))], map);
        if (IsSingle && ShapeOf(Items[0]) is { Fisherian: false, Kent: { } kent })
        {
            plot.AddRing(kent.Ring(Items[0].Result.Mean!.Value, 120), Theme.Contrast, 1.3);
            plot.Chart.Caption += " The sample is not Fisherian, so Kent's ellipse is drawn too, in orange.";
        }

        return IsSingle ? Named(plot.Chart, Items[0]) : plot.Chart;
    }

    /// <summary>Too many samples to tell apart are shown as a survey of sites is: by their means.</summary>
    private Chart DrawMeans(bool map)
    {
        PlottedMean[] means =
        [
            .. Items.Where(item => item.Result.Mean is not null).Select(item =>
                new PlottedMean(0, item.Result.Mean, item.Result.Alpha95, Items.Count <= MaxNames ? item.Label : null)),
        ];
        var plot = Labels.Empty($"Mean {Labels.Noun}s, by {Noun}", map, [], means);
        plot.Chart.Caption += $" Each symbol is the mean of one of the {Tally}";
        if (means.Length <= MaxCones)
        {
            plot.Chart.Caption += ", within its 95% confidence cone";
            plot.AddMeans(means);
        }
        else
        {
            plot.AddSets([(null, [.. means.Select(mean => mean.Direction!.Value)])]);
        }

        int absent = Items.Count - means.Length;
        plot.Chart.Caption += absent > 0 ? $"; no mean exists for {Wording.Whole(absent)} of them." : ".";
        return plot.Chart;
    }

    private TextTable ShapeTable() => TextTable.Of(
        "The shape of the scatter: the half-angles ζ and η of Kent's ellipse, how often such an ellipse holds the true "
            + "mean, the elongation, and whether a Fisher distribution fits.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("ζ"), item => Wording.Degrees(ShapeOf(item).Kent?.Zeta)),
        (TextColumn.Numbers("η"), item => Wording.Degrees(ShapeOf(item).Kent?.Eta)),
        (TextColumn.Numbers("Coverage"), item => Wording.Fixed(ShapeOf(item).KentCoverage, 2)),
        (TextColumn.Numbers("Elongation"), item => Wording.Number(ShapeOf(item).Elongation)),
        (TextColumn.Words("Fisherian"), item => ShapeOf(item).Fisherian switch
        {
            true => "Yes",
            false => "No",
            null => "Too few to tell",
        }));

    private string Finding(Analysis<FisherSummary> item)
    {
        var sample = item.Result;
        string observations = Wording.Count(sample.Directions.Count, Labels.Noun)
            + (sample.Planes.Count > 0 ? $" and {Wording.Count(sample.Planes.Count, "plane")}" : "");
        if (sample.Mean is null)
        {
            return $"The {observations} cancel, so they have no mean.";
        }

        string cone = sample.Alpha95 is null ? "" : $", within {Wording.Degrees(sample.Alpha95)} at 95% confidence";
        string shape = ShapeOf(item) is { Fisherian: false, Kent: { } kent }
            ? $" The scatter is not Fisherian; Kent's ellipse is {Wording.Degrees(kent.Zeta)} by "
                + $"{Wording.Degrees(kent.Eta)}."
            : "";
        return $"The mean of {observations} is at {Labels.Phrase(sample.Mean)}{cone}.{shape}";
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
