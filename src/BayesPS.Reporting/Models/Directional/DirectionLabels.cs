using BayesPS.Engine.Directional;

namespace BayesPS.Reporting;

/// <summary>
/// Speaks of directions as the data did: by declination and inclination, or by longitude and latitude.
/// </summary>
internal sealed record DirectionLabels(bool Geographic, bool Poles = false)
{
    private const int MaxGreatCircles = 100;

    /// <summary>The cmdlet parameters that say which directions to read.</summary>
    public static string[] Roles =>
        ["Declination", "Inclination", "Latitude", "Longitude", "X", "Y", "Z", "KeepMagic"];

    private string Azimuth => Geographic ? "Longitude" : "Declination";

    /// <summary>What one observation is called.</summary>
    public string Noun => Poles ? "pole" : "direction";

    private string Dip => Geographic ? "Latitude" : "Inclination";

    // Palaeomagnetists write these in capitals for poles.
    private string Precision => Poles ? "K" : "k";

    private string Cone => Poles ? "A95" : "α95";

    public static DirectionLabels Of(FitContext context) =>
        new(context.Geographic || context.Column("Latitude") is not null, context.Column("Pole") is not null);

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
        $"Fisher's statistics: the mean {Noun}, the resultant length R, the precision {Precision}, "
            + $"and the half-angle {Cone} of the mean's 95% confidence cone.",
        rows,
        [
            (heading, label),
            (TextColumn.Numbers("n"), row => Wording.Whole(read(row).Observations)),
            .. Columns<T>(row => read(row).Mean),
            (TextColumn.Numbers("R"), row => Wording.Fixed(read(row).ResultantLength, 3)),
            (TextColumn.Numbers(Precision), row => Wording.Number(read(row).Precision)),
            (TextColumn.Numbers(Cone), row => Wording.Degrees(read(row).Alpha95)),
        ]);

    /// <summary>Samples on one net or polar map, each with its mean and confidence cone.</summary>
    public SpherePlot Plot(string title, IReadOnlyList<(string? Name, FisherSummary Sample)> samples, bool map = false)
    {
        PlottedMean[] means =
        [
            .. samples.Select((each, set) =>
                new PlottedMean(set, each.Sample.Mean, each.Sample.Alpha95, each.Name ?? $"Mean {Noun}")),
        ];
        var plot = Empty(title, map, samples.SelectMany(each => each.Sample.Directions), means);
        foreach (var (set, (_, sample)) in samples.Index())
        {
            foreach (var pole in sample.Planes.Take(MaxGreatCircles))
            {
                plot.AddRing(SpherePlot.Cone(pole, 90), Theme.Colour(set), 0.7);
            }
        }

        plot.AddSets([.. samples.Select(each => (each.Name, each.Sample.Directions))]);
        plot.AddMeans(means);
        plot.Chart.Caption += " A large symbol is a mean, within its 95% confidence cone.";
        if (samples.Any(each => each.Sample.Planes.Count > 0))
        {
            bool all = samples.All(each => each.Sample.Planes.Count <= MaxGreatCircles);
            string planes = all ? "planes" : $"the first {MaxGreatCircles} planes";
            plot.Chart.Caption += $" Thin arcs are {planes}.";
        }

        return plot;
    }

    /// <summary>A net, or a polar map that holds these places and means.</summary>
    public SpherePlot Empty(string title, bool map, IEnumerable<Direction> places, IEnumerable<PlottedMean> means) =>
        map ? PolarMap.Holding(title, places, means) : new EqualAreaNet(title, Geographic);

    /// <summary>The longitude of a pole runs from 0 to 360, as a declination does.</summary>
    private string AzimuthOf(Direction? direction) =>
        Wording.Degrees(Geographic && !Poles ? direction?.Longitude : direction?.Declination);
}
