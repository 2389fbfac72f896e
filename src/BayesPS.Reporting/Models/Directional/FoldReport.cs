using BayesPS.Engine.Directional;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Fold tests.</summary>
internal sealed class FoldReport(IReadOnlyList<CollectedResult> results) : ModelReport<FoldResult>(results)
{
    private const int CurvesDrawn = 25;

    private static readonly int[] StagePercents = [0, 100];
    private static readonly DirectionLabels Labels = new(Geographic: false);

    protected override string What => "a fold test";

    [Picture("Unfolding")]
    private Picture DrawUnfolding(PictureOptions options) => EachOf(options, item => [Curves(item.Result)]);

    [Picture("Net")]
    private Picture DrawNets(PictureOptions options) => EachOf(options, item =>
        [Net("Before unfolding", item.Result, 0), Net("After full unfolding", item.Result, 100)]);

    protected override Section DescribeResults(PictureOptions options)
    {
        var curves = DrawUnfolding(options);
        return new("Fold test")
        {
            Finding = IsSingle ? Finding(Items[0].Result) : FindingAcross(),
            Tables = [VerdictTable(), StageTable()],
            Charts = [.. DrawNets(options).Charts, .. curves.Charts],
            ChartNote = curves.Omission,
            Method = "Tauxe and Watson's test: each direction is turned about the strike of its bed by a percentage of "
                + "the dip, and the best percentage is that at which the orientation tensor's largest eigenvalue is "
                + "greatest. Its interval comes from resampling the sites.",
        };
    }

    protected override CommandLine Repeat(Analysis<FoldResult> item) => new CommandLine("Test-VmfFold")
        .AddGiven(item.Context, DirectionLabels.Roles)
        .Add("Resamples", item.Result.Options.Resamples)
        .Add("Level", item.Result.Options.Level)
        .Add("Seed", item.Result.Options.Seed);

    private static string Percent(double value) => Wording.Whole(Math.Round(value) + 0.0) + "%";

    private static string Finding(FoldResult test)
    {
        string meaning = test.Verdict switch
        {
            "Positive" => "The test is positive: the magnetisation is older than the fold.",
            "Negative" => "The test is negative: the magnetisation is younger than the fold.",
            "Synfolding" => "The magnetisation was acquired during folding, or mixes older and younger components.",
            _ => "The test does not tell when the magnetisation was acquired.",
        };
        return $"{meaning} The {Wording.Count(test.Directions.Count, "direction")} gather best at "
            + $"{Percent(test.Unfolding)} unfolding, with a {Wording.Level(test.Options.Level)} interval from "
            + $"{Percent(test.Lower)} to {Percent(test.Upper)}.";
    }

    private static Chart Curves(FoldResult test)
    {
        const double Low = UnfoldingCurves.MinPercent;
        const double High = UnfoldingCurves.MaxPercent;
        var chart = new Chart(
            "Tightness against unfolding",
            Scales.Linear("Unfolding (%)", Low, High),
            Scales.Linear("Largest eigenvalue, or share", 0, 1.02))
        {
            Caption = "The largest eigenvalue is 1 when the directions coincide. The green curve is the share of "
                + "resamples that peak at or below each percentage, and dashed lines bound the "
                + $"{Wording.Level(test.Options.Level)} interval.",
        };
        var curves = new UnfoldingCurves(test.Directions, test.Beddings);
        var resamples = Enumerable.Range(0, CurvesDrawn)
            .Select(index => curves.Resample(FoldTest.StreamOf(test.Options, index)));
        var thin = OxyColor.FromAColor(110, Theme.Contrast);
        chart.Line(resamples.SelectMany(Trace), thin, $"{CurvesDrawn} resamples", thickness: 0.7);
        chart.Line(Trace(curves.Observed()), Theme.Main, "The sites", thickness: 2.2);

        int count = test.Resampled.Length;
        DataPoint[] shares = [.. test.Resampled.Select((peak, rank) => new DataPoint(peak, (rank + 1.0) / count))];
        DataPoint[] cumulative = [new(Low, 0), new(shares[0].X, 0), .. Thinning.Evenly(shares, 400), new(High, 1)];
        chart.Line(cumulative, Theme.Colour(2), "Peaks of resamples");
        chart.Rule(test.Lower, upright: true);
        chart.Rule(test.Upper, upright: true);
        return chart;

        static IEnumerable<DataPoint> Trace(Func<double, double> curve) => Enumerable.Range(0, 101)
            .Select(step => Low + (step * (High - Low) / 100))
            .Select(percent => new DataPoint(percent, curve(percent)))
            .Append(DataPoint.Undefined);
    }

    private static Chart Net(string title, FoldResult test, double percent)
    {
        var net = new EqualAreaNet(title, geographic: false);
        var summary = test.SummaryAt(percent);
        net.AddSets([(null, test.Untilted(percent))]);
        net.AddMeans([new(0, summary.Mean, summary.Alpha95, $"Mean, k = {Wording.Number(summary.Precision)}")]);
        net.Chart.Caption += " The large symbol is the mean of both polarities, within its 95% confidence cone.";
        return net.Chart;
    }

    private string FindingAcross()
    {
        var verdicts = Items.GroupBy(item => item.Result.Verdict.ToLowerInvariant(), item => item.Name);
        return $"The test is {string.Join("; ", verdicts.Select(names => $"{names.Key} for {Wording.List(names)}"))}.";
    }

    private TextTable VerdictTable() => TextTable.Of(
        $"The best unfolding, with its {Levels(test => test.Options.Level)} bootstrap interval.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("Sites"), item => Wording.Whole(item.Result.Directions.Count)),
        (TextColumn.Numbers("Unfolding"), item => Percent(item.Result.Unfolding)),
        (TextColumn.Numbers("Lower"), item => Percent(item.Result.Lower)),
        (TextColumn.Numbers("Upper"), item => Percent(item.Result.Upper)),
        (TextColumn.Words("Verdict"), item => item.Result.Verdict));

    private TextTable StageTable()
    {
        var stages = from item in Items
                     from percent in StagePercents
                     let stage = percent == 0 ? "Geographic" : "Tilt-corrected"
                     select (Name: IsSingle ? stage : $"{item.Label}: {stage}", Mean: item.Result.SummaryAt(percent));
        return Labels.FisherTable(stages, TextColumn.Words("Coordinates"), stage => stage.Name, stage => stage.Mean);
    }
}
