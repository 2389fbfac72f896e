using BayesPS.Engine.Directional;

namespace BayesPS.Reporting;

/// <summary>Tests of whether two samples share a mean direction.</summary>
internal sealed class DirectionTestReport(IReadOnlyList<CollectedResult> results)
    : ModelReport<MeanDirectionResult>(results)
{
    protected override string What => "a test of mean directions";

    protected override string? MainKind => IsReversal ? "Net" : null;

    private DirectionLabels Labels => DirectionLabels.Of(Items[0].Context);

    private bool IsReversal => Items.All(item => item.Result.Reversal);

    [Picture("Odds")]
    private Picture DrawOdds(PictureOptions options)
    {
        var tests = Items.Take(Theme.Distinct).Select(item => (IsSingle ? null : item.Label, item.Result));
        return new([OddsChart.Draw([.. tests])], OnlyFirst(Theme.Distinct));
    }

    [Picture("Net")]
    private Picture DrawNet(PictureOptions options)
    {
        if (IsReversal)
        {
            return EachOf(options, item => [ReversalNet(item.Result)]);
        }

        var samples = Samples();
        return samples.Length <= Theme.Distinct
            ? new([NetOf(samples)])
            : EachOf(options, item => [NetOf(SamplesOf(item))]);

        Chart NetOf((string Name, FisherSummary Summary)[] shown) =>
            Labels.Plot("The samples", [.. shown.Select(sample => ((string?)sample.Name, sample.Summary))]).Chart;
    }

    /// <summary>Both polarities where they were measured, and the reversed mean again beside the normal one.</summary>
    private Chart ReversalNet(MeanDirectionResult test)
    {
        var normal = test.Reference;
        var flipped = test.Difference;
        var net = new EqualAreaNet("The two polarities", Labels.Geographic);
        Direction[] reversed = [.. flipped.Directions.Select(each => each.Reverse())];
        net.AddSets([("Normal", normal.Directions), ("Reversed", reversed)]);
        net.AddMeans(
        [
            new(0, normal.Mean, normal.Alpha95, "Normal"),
            new(1, flipped.Mean?.Reverse(), flipped.Alpha95, "Reversed"),
            new(1, flipped.Mean, flipped.Alpha95, "Reversed, flipped"),
        ]);
        net.Chart.Caption += " A large symbol is a mean, within its 95% confidence cone.";
        return net.Chart;
    }

    protected override Section DescribeResults(PictureOptions options)
    {
        var net = DrawNet(options);
        var odds = DrawOdds(options);
        TextTable[] classical = Items.Any(item => item.Result.Watson is not null) ? [WatsonTable()] : [];
        var samples = Labels.FisherTable(
            Samples(), TextColumn.Words("Sample"), sample => sample.Name, sample => sample.Summary);
        return new(IsReversal ? "Reversal test" : "Test for a common mean direction")
        {
            Finding = IsSingle ? Finding(Items[0]) : FindingAcross(),
            Tables = [OddsTable(), .. classical, samples],
            Charts = [.. net.Charts, .. odds.Charts],
            ChartNote = net.Omission ?? odds.Omission,
            Method = "Each sample follows a Fisher distribution, and the two means come from a Dirichlet process, "
                + "so the prior odds that they are equal are 1/α.",
        };
    }

    protected override CommandLine Repeat(Analysis<MeanDirectionResult> item)
    {
        var test = item.Result.Options;
        var line = new CommandLine("Test-VmfMeanDirection")
            .AddGiven(item.Context, "ReferenceObject", "DifferenceObject")
            .AddSwitch("Reversal", item.Result.Reversal).AddGiven(item.Context, DirectionLabels.Roles)
            .AddGiven(item.Context, "Kappa")
            .Add("Alpha", test.Alphas)
            .Add("Method", test.Method.ToString())
            .Add("Simulations", test.Simulations);
        DirectionLabels.AddBase(line, test.Base);
        return test.Method == MeanDirectionMethod.Gibbs
            ? line.Add(test.Sampler)
            : line.Add("Level", test.Sampler.Level).Add("Seed", test.Sampler.Seed);
    }

    private static string FourDigits(double alpha) =>
        Wording.Exact(Math.Round(alpha, Math.Clamp(3 - Wording.Magnitude(alpha), 0, 15)));

    private static bool Rejects(WatsonTests watson) => watson.V > watson.CriticalV;

    private (string Name, FisherSummary Summary)[] SamplesOf(Analysis<MeanDirectionResult> item)
    {
        var (first, second) = item.Context.Pair
            ?? (item.Result.Reversal ? ("Normal", "Reversed, flipped") : ("Reference", "Difference"));
        string owner = IsSingle || item.Context.Pair is not null ? "" : $"{item.Label}: ";
        return [(owner + first, item.Result.Reference), (owner + second, item.Result.Difference)];
    }

    /// <summary>Each sample once, though it is in many pairs.</summary>
    private (string Name, FisherSummary Summary)[] Samples() =>
        [.. Items.SelectMany(SamplesOf).DistinctBy(sample => (sample.Name, sample.Summary.Mean))];

    private static string Finding(Analysis<MeanDirectionResult> item)
    {
        var test = item.Result;
        var odds = test.Odds.MinBy(each => Math.Abs(Math.Log(each.Alpha)))!;
        string samples = item.Context.Pair switch
        {
            _ when test.Reversal => "The two polarities, once one is flipped,",
            { } pair => $"Samples {pair.First} and {pair.Second}",
            null => "The two samples",
        };
        string bayes = $"{samples} share a mean direction with a posterior probability of "
            + $"{Wording.Chance(odds.ProbabilitySame)} at α = {Wording.Exact(odds.Alpha)}"
            + (test.Angle is null ? "." : $"; their means lie {Wording.Degrees(test.Angle)} apart.");
        if (test.Watson is not { } watson)
        {
            return bayes;
        }

        bool favoursSame = odds.ProbabilitySame > 0.5;
        string contrast = Rejects(watson) == favoursSame ? ", in contrast," : "";
        string verdict = Rejects(watson) ? "rejects" : "does not reject";
        string bootstrap = test.BootstrapP is { } p ? $" The bootstrap test gives p = {Wording.Number(p, 2)}." : "";
        return $"{bayes} Watson's V test{contrast} {verdict} a common mean: "
            + $"the critical angle is {Wording.Degrees(watson.CriticalAngle)}, and the class is {watson.Class}."
            + bootstrap;
    }

    private string FindingAcross()
    {
        int same = Items.Count(item => item.Result.LogBayesFactor > 0);
        int tested = Items.Count(item => item.Result.Watson is not null);
        int rejected = Items.Count(item => item.Result.Watson is { } watson && Rejects(watson));
        var weakest = Items.MinBy(item => item.Result.LogBayesFactor)!;
        return $"The evidence favours a common mean direction in {Wording.Whole(same)} of "
            + $"{Wording.Count(Items.Count, "comparison")}. "
            + $"It is least favourable for {weakest.Label}, "
            + $"with a Bayes factor of {Wording.FromLog(weakest.Result.LogBayesFactor)}."
            + (tested == 0
                ? ""
                : $" Watson's V test rejects a common mean in {Wording.Whole(rejected)} of "
                    + $"{Wording.Whole(tested)}.");
    }

    private TextTable OddsTable() => TextTable.Of(
        "The evidence for one mean direction rather than two. The posterior odds are the Bayes factor over α.",
        Items.SelectMany(item => item.Result.Odds.Select(odds => (item.Label, Test: item.Result, Odds: odds))),
        (LabelColumn, row => row.Label),
        (TextColumn.Numbers("α"), row => FourDigits(row.Odds.Alpha)),
        (TextColumn.Numbers("Bayes factor"), row => Wording.FromLog(row.Test.LogBayesFactor)),
        (TextColumn.Numbers("Posterior odds"),
            row => row.Odds.LogOdds is { } log ? Wording.FromLog(log) : Wording.Absent),
        (TextColumn.Numbers("Probability of one"), row => Wording.Chance(row.Odds.ProbabilitySame)));

    private TextTable WatsonTable() => TextTable.Of(
        $"The classical tests, with critical values at the {Levels(test => test.Options.Sampler.Level)} level and "
            + "McFadden and McElhinny's class.",
        Items,
        (LabelColumn, item => item.Label),
        (TextColumn.Numbers("Angle"), item => Wording.Degrees(item.Result.Angle)),
        (TextColumn.Numbers("Critical angle"), item => Wording.Degrees(item.Result.Watson?.CriticalAngle)),
        (TextColumn.Numbers("Watson's V"), item => Wording.Number(item.Result.Watson?.V)),
        (TextColumn.Numbers("Critical V"), item => Wording.Number(item.Result.Watson?.CriticalV)),
        (TextColumn.Numbers("Watson's F"), item => Wording.Number(item.Result.Watson?.F)),
        (TextColumn.Numbers("p of F"), item => Wording.Number(item.Result.Watson?.P, 2)),
        (TextColumn.Numbers("Bootstrap p"), item => Wording.Number(item.Result.BootstrapP, 2)),
        (TextColumn.Words("Class"), item => item.Result.Watson?.Class ?? ""));
}
