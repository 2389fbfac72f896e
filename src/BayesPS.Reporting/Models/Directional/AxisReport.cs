using BayesPS.Engine.Directional;

namespace BayesPS.Reporting;

/// <summary>Principal axes of lines whose two ends are alike.</summary>
internal sealed class AxisReport(IReadOnlyList<CollectedResult> results) : ModelReport<AxisSummary>(results)
{
    protected override string What => "a principal axis";

    private DirectionLabels Labels => DirectionLabels.Of(Items[0].Context);

    [Picture("Net")]
    private Picture DrawNet(PictureOptions options)
    {
        Analysis<AxisSummary>[] shown = [.. Items.Take(Theme.Distinct)];
        var net = new EqualAreaNet(IsSingle ? "Axes" : $"Axes, by {Noun}", Labels.Geographic, axial: true);
        net.AddSets([.. shown.Select(item => (IsSingle ? null : item.Label, DownwardEnds(item.Result)))]);
        net.AddMeans(shown.Select((item, set) =>
            new PlottedMean(set, item.Result.Axis, item.Result.Cone(0.95), IsSingle ? "Principal axis" : item.Label)));
        net.Chart.Caption += " A large symbol is a principal axis, within its 95% confidence cone.";
        return new([IsSingle ? Named(net.Chart, Items[0]) : net.Chart], OnlyFirst(Theme.Distinct));

        static IReadOnlyList<Direction> DownwardEnds(AxisSummary sample) =>
            [.. sample.Directions.Select(direction => ((Vector3D)direction).DownwardEnd())];
    }

    protected override Section DescribeResults(PictureOptions options)
    {
        var net = DrawNet(options);
        return new("Principal axis")
        {
            Finding = IsSingle ? Finding(Items[0].Result) : FindingAcross(),
            Tables = [Table()],
            Charts = net.Charts,
            ChartNote = net.Omission,
            Method = "The axis is the first eigenvector of the orientation tensor, and its cone comes from the scatter "
                + "of the lines about it. κ is the concentration of Watson's distribution.",
        };
    }

    protected override CommandLine Repeat(Analysis<AxisSummary> item) => new CommandLine("Measure-VmfDirection")
        .AddSwitch("Axial", true)
        .AddGiven(item.Context, DirectionLabels.Roles);

    private string Finding(AxisSummary sample)
    {
        string lines = Wording.Count(sample.Directions.Count, "line");
        if (sample.Axis is null)
        {
            return $"The {lines} have no single principal axis.";
        }

        string cone = sample.Cone(0.95) is { } degrees ? $", within {Wording.Degrees(degrees)} at 95% confidence" : "";
        return $"The principal axis of {lines} is at {Labels.Phrase(sample.Axis)}{cone}.";
    }

    private string FindingAcross()
    {
        var tightest = Items.MaxBy(item => item.Result.Eigenvalues[0])!;
        return $"Of the {Tally}, {tightest.Name} gathers most tightly, at {Labels.Phrase(tightest.Result.Axis)}.";
    }

    private TextTable Table() => TextTable.Of(
        "The principal axis, the half-angle α95 of its 95% confidence cone, and the eigenvalues τ.",
        Items,
        [
            (LabelColumn, item => item.Label),
            (TextColumn.Numbers("n"), item => Wording.Whole(item.Result.Directions.Count)),
            .. Labels.Columns<Analysis<AxisSummary>>(item => item.Result.Axis),
            (TextColumn.Numbers("κ"), item => Wording.Number(item.Result.Kappa)),
            (TextColumn.Numbers("α95"), item => Wording.Degrees(item.Result.Cone(0.95))),
            (TextColumn.Numbers("τ1"), item => Wording.Fixed(item.Result.Eigenvalues[0], 3)),
            (TextColumn.Numbers("τ2"), item => Wording.Fixed(item.Result.Eigenvalues[1], 3)),
            (TextColumn.Numbers("τ3"), item => Wording.Fixed(item.Result.Eigenvalues[2], 3)),
        ]);
}
