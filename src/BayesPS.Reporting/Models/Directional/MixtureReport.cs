using BayesPS.Engine.Directional;

namespace BayesPS.Reporting;

/// <summary>Clusters of directions.</summary>
internal sealed class MixtureReport(IReadOnlyList<CollectedResult> results) : SampledReport<VmfMixtureResult>(results)
{
    private const string Clusters = nameof(Clusters);
    private const string Title = "Clusters of directions";

    protected override string What => "a mixture of directions";

    private DirectionLabels Labels => DirectionLabels.Of(Items[0].Context);

    [Picture("Net")]
    private Picture DrawNet(PictureOptions options) => EachOf(options, item => [Net(item.Result, options)]);

    protected override string Meaning(string parameter) => parameter switch
    {
        Clusters => "Number of clusters",
        "Kappa" => "Concentration within a cluster",
        _ => "Readiness to open a cluster",
    };

    protected override Section DescribeResults(PictureOptions options)
    {
        string finding = IsSingle
            ? Finding(Items[0].Result)
            : $"Across {Tally}, the number of clusters {Spread(fit => Find(fit, Clusters))}, "
                + $"with {Level} intervals in brackets.";
        const string Method = "Directions scatter about their cluster's mean by a Fisher distribution of concentration "
            + "Kappa, and the means come from a Dirichlet process with parameter Alpha.";
        return SampledSection(Title, finding, Method, DrawNet(options), options, ClusterTable());
    }

    protected override CommandLine Repeat(Analysis<VmfMixtureResult> item)
    {
        var model = item.Result.Options;
        var line = new CommandLine("Invoke-VmfDpGibbs").AddGiven(item.Context, DirectionLabels.Roles)
            .Add("Kappa", model.Kappa)
            .Add("Alpha", model.AlphaPrior is null ? model.Alpha : null)
            .Add("AlphaPrior", model.AlphaPrior)
            .Add("Start", model.Start == MixtureStart.Dispersed ? null : model.Start.ToString());
        return DirectionLabels.AddBase(line, model.Base).Add(item.Result.Posterior.Options);
    }

    private string Finding(VmfMixtureResult fit)
    {
        var largest = fit.Clusters[0];
        string place = $"at {Labels.Phrase(largest.Mean)}"
            + (largest.Cone is null ? "" : $" ({Level} cone {Wording.Degrees(largest.Cone)})");
        int alone = fit.Clusters.Count(cluster => cluster.Size == 1);
        string singles = alone > 0 ? $", {Wording.Whole(alone)} of them of one direction alone" : "";
        string opening = $"The best summary of the {Wording.Count(fit.Observations, "direction")}";
        string summary = fit.Clusters.Count == 1
            ? $"{opening} is one cluster, {place}."
            : $"{opening} has {Wording.Whole(fit.Clusters.Count)} clusters{singles}. "
                + $"The largest holds {Wording.Whole(largest.Size)}, {place}.";
        return $"{summary} Over all plausible groupings, "
            + $"the number of clusters averages {Find(fit, Clusters).At(LevelOf(fit))}.";
    }

    private TextTable ClusterTable() => TextTable.Of(
        $"The clusters of the best summary, each with the half-angle of its mean's {Level} credible cone. "
            + "Membership is its directions' mean probability of belonging to it.",
        Items.SelectMany(item => item.Result.Clusters.Select(cluster => (item.Label, Cluster: cluster))),
        [
            (LabelColumn, row => row.Label),
            (TextColumn.Numbers("Cluster"), row => Wording.Whole(row.Cluster.Number)),
            (TextColumn.Numbers("Size"), row => Wording.Whole(row.Cluster.Size)),
            .. Labels.Columns<(string Label, VmfCluster Cluster)>(row => row.Cluster.Mean),
            (TextColumn.Numbers("Cone"), row => Wording.Degrees(row.Cluster.Cone)),
            (TextColumn.Numbers("Membership"), row => Wording.Fixed(row.Cluster.Probability, 2)),
        ]);

    private Chart Net(VmfMixtureResult fit, PictureOptions options)
    {
        var net = new EqualAreaNet(Title, Labels.Geographic);
        bool contoured = net.AddContours(
            directions => fit.Predictive.Density(directions, 0, options.Cancellation), 0.5, 0.9);

        // The last colour is black, which the means have, so clusters beyond the others share it and get no cone.
        int named = Math.Min(fit.Clusters.Count, Theme.Distinct - 1);
        var sets = new List<(string?, IReadOnlyList<Direction>)>();
        var byColour = fit.Members.GroupBy(member => Math.Min(member.Cluster, named + 1), member => member.Observed);
        foreach (var set in byColour.OrderBy(set => set.Key))
        {
            string name = set.Key > named ? "Smaller clusters" : $"Cluster {set.Key}";
            sets.Add(($"{name} ({Wording.Whole(set.Count())})", [.. set]));
        }

        net.AddSets(sets);
        net.AddMeans(fit.Clusters.Take(named).Where(cluster => cluster.Size > 1).Select(cluster =>
            new PlottedMean(cluster.Number - 1, cluster.Mean, cluster.Cone, $"Cluster {cluster.Number}")));
        net.Chart.Caption += " A large symbol is the mean of a cluster of two or more, "
            + $"within its {Wording.Level(LevelOf(fit))} credible cone. "
            + (contoured
                ? "Grey contours hold the next direction with probability 50% and 90%."
                : "The predictive distribution is too sharp or too flat for contours.");
        return net.Chart;
    }
}
