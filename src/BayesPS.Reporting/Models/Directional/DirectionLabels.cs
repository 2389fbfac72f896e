using BayesPS.Engine.Directional;

namespace BayesPS.Reporting;

/// <summary>
/// Speaks of directions as the data did: by declination and inclination, or by longitude and latitude.
/// </summary>
internal sealed record DirectionLabels(bool Geographic)
{
    /// <summary>The cmdlet parameters that say which directions to read.</summary>
    public static string[] Roles =>
        ["Declination", "Inclination", "Latitude", "Longitude", "X", "Y", "Z", "KeepMagic"];

    private string Azimuth => Geographic ? "Longitude" : "Declination";

    private string Dip => Geographic ? "Latitude" : "Inclination";

    public static DirectionLabels Of(FitContext context) =>
        new(context.Geographic || context.Column("Latitude") is not null);

    public static CommandLine AddBase(CommandLine line, VmfBase distribution) =>
        distribution is { Kappa: > 0, Direction: { } centre }
            ? line.Add("BaseDirection", [centre.X, centre.Y, centre.Z]).Add("BaseKappa", distribution.Kappa)
            : line;

    /// <summary>"declination 144.2°, inclination 57.2°".</summary>
    public string Phrase(Direction? direction)
    {
        if (direction is not { } known)
        {
            return "no definite direction";
        }

        return $"{Azimuth} {AzimuthOf(known)}, {Dip} {Wording.Degrees(known.Inclination)}".ToLowerInvariant();
    }

    public (TextColumn?, Func<T, string>)[] Columns<T>(Func<T, Direction?> read) =>
    [
        (TextColumn.Numbers(Azimuth), row => AzimuthOf(read(row))),
        (TextColumn.Numbers(Dip), row => Wording.Degrees(read(row)?.Inclination)),
    ];

    /// <summary>Fisher's statistics, as a palaeomagnetist tabulates them.</summary>
    public TextTable FisherTable<T>(
        IEnumerable<T> rows,
        TextColumn? heading,
        Func<T, string> label,
        Func<T, FisherSummary> read) => TextTable.Of(
        "Fisher's statistics: the mean direction, the resultant length R, the precision k, "
            + "and the half-angle α95 of the mean's 95% confidence cone.",
        rows,
        [
            (heading, label),
            (TextColumn.Numbers("n"), row => Wording.Whole(read(row).Observations)),
            .. Columns<T>(row => read(row).Mean),
            (TextColumn.Numbers("R"), row => Wording.Fixed(read(row).ResultantLength, 3)),
            (TextColumn.Numbers("k"), row => Wording.Number(read(row).Precision)),
            (TextColumn.Numbers("α95"), row => Wording.Degrees(read(row).Alpha95)),
        ]);

    /// <summary>Samples on one net, each with its mean and confidence cone.</summary>
    public Chart Net(string title, IReadOnlyList<(string? Name, FisherSummary Sample)> samples)
    {
        var net = new EqualAreaNet(title, Geographic);
        net.AddSets([.. samples.Select(each => (each.Name, each.Sample.Directions))]);
        foreach (var (index, (_, sample)) in samples.Index())
        {
            net.AddMean(index, sample.Mean, sample.Alpha95);
        }

        net.Chart.Caption += " A black symbol is a mean, within its 95% confidence cone.";
        return net.Chart;
    }

    private string AzimuthOf(Direction? direction) =>
        Wording.Degrees(Geographic ? direction?.Longitude : direction?.Declination);
}
