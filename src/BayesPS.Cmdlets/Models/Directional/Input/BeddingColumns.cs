using BayesPS.Data;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>The dip and dip direction of the bed that each direction came from.</summary>
internal sealed class BeddingColumns
{
    /// <summary>The column in which Convert-VmfDirection keeps a declination that it has corrected for tilt.</summary>
    public const string GeographicDeclination = nameof(GeographicDeclination);

    private static readonly string[] Prefixes = ["bed_", "sample_bed_", "site_bed_", "Bed", "Bedding", "bedding_", ""];
    private static readonly string[] DipNames = Spell("Dip", "DipAngle", "dip_angle");
    private static readonly string[] StrikeNames = Spell("Strike");
    private static readonly string[] DipDirectionNames =
        Spell("DipDirection", "dip_direction", "DipDir", "dip_dir", "DipAzimuth", "dip_azimuth");

    private static readonly AngleSource.Bounds Dips = new(
        "InvalidDip", "Is it swapped with the dip direction? An overturned bed dips by more than 90.", "a dip", 0, 180);

    // A strike plus 90 may not have been wrapped. Anything farther out, such as 999, stands for a missing value.
    private static readonly AngleSource.Bounds Azimuths =
        new("InvalidDipDirection", "If it is unknown, leave the cell empty.", "a dip direction or strike", -360, 450);

    private readonly AngleSource azimuths;
    private readonly AngleSource dips;
    private readonly double azimuthToDipDirection;

    private BeddingColumns(AngleSource azimuths, bool areStrikes, AngleSource dips)
    {
        this.azimuths = azimuths;
        this.dips = dips;

        // By the right-hand rule, a bed dips to the right of its strike.
        azimuthToDipDirection = areStrikes ? 90 : 0;
    }

    /// <summary>Every column that is looked at here.</summary>
    public static string[] KnownColumns =>
        [.. DipNames, .. StrikeNames, .. DipDirectionNames, GeographicDeclination];

    /// <summary>Whether a table is PmagPy's for a fold test: declination, inclination, dip direction and dip.</summary>
    public static bool AreByPosition(Table table) => DirectionFinder.HasNoHeader(table) && table.Names.Count == 4;

    public static BeddingColumns Find(Cmdlet cmdlet, Table table, string? dipDirection, string? strike, string? dip)
    {
        if (dipDirection is not null && strike is not null)
        {
            throw new DataException("ConflictingParameters", "Give -DipDirection or -Strike, not both.");
        }

        bool byPosition = AreByPosition(table);
        string[] dipNames = byPosition ? [table.Names[3]] : DipNames;
        string[] dipDirectionNames = byPosition ? [table.Names[2]] : DipDirectionNames;

        // In MagIC's table of samples, azimuth and dip are the core's own.
        if (MagicTable.Recognises(table) && table.Find("azimuth") is not null)
        {
            dipNames = [.. dipNames.Except(["Dip"])];
        }

        var dips = AngleSource.Find(cmdlet, table, "Dip", dip, AngleKind.Plain, dipNames);
        var dipDirections = strike is null
            ? AngleSource.Find(cmdlet, table, "DipDirection", dipDirection, AngleKind.Azimuth, dipDirectionNames)
            : null;
        var azimuths = dipDirections
            ?? AngleSource.Find(cmdlet, table, "Strike", strike, AngleKind.Azimuth, StrikeNames);
        if (dips is null || azimuths is null)
        {
            throw new DataException(
                "BeddingNotFound",
                $"No column has values for the bedding's {(dips is null ? "dip" : "dip direction")}. Give -Dip with "
                + $"-DipDirection or -Strike, each as a column or a number. {table.ListColumns()}");
        }

        return new(azimuths.SharedWithinSites(table), areStrikes: dipDirections is null, dips.SharedWithinSites(table));
    }

    /// <summary>The rows in geographic coordinates; an error if the directions have been untilted already.</summary>
    public static Table GeographicRows(Table table, DirectionColumns columns, bool named, Action<string> warn)
    {
        bool looksCorrected = table.Find(GeographicDeclination) is not null
            || ColumnNames.WithoutUnit(columns.Names[0]).ToUpperInvariant() is "DS" or "DEC_S" or "DEC_TC";
        if (looksCorrected && !named)
        {
            throw NotGeographic(
                $"Column '{columns.Names[0]}' is corrected for tilt already. Use the directions from before that, "
                + "or name the columns with -Declination and -Inclination.");
        }

        if (MagicTable.Tilts(table) is not { } tilts || columns.Names[0] == GeographicDeclination)
        {
            return table;
        }

        double[] corrections = tilts.ToNumbers();
        bool[] other = [.. corrections.Select(correction => correction != 0 && !double.IsNaN(correction))];
        if (other.Contains(true) && !corrections.Contains(0))
        {
            throw NotGeographic(
                $"No row has 0 in column '{tilts.Name}', so none is in geographic coordinates: 100 is corrected for "
                + "tilt already, and -1 is unoriented. If the column is wrong, remove it with Select-Object.");
        }

        string reason = $"whose '{tilts.Name}' is not 0";
        return RowExclusion.Apply(table, other, reason, "Only geographic directions can be untilted.", warn);
    }

    /// <summary>Leaves out the rows that have a direction but no bedding.</summary>
    public Table DropMissing(Table table, DirectionColumns columns, Action<string> warn)
    {
        var used = columns.In(table);
        bool[] missing = [.. Read(table).Select((bed, row) => bed is null && !used.Any(each => each.IsMissing(row)))];
        const string Remedy = "Fill in the dip and its direction; a level bed has a dip of 0.";
        return RowExclusion.Apply(table, missing, "with no bedding", Remedy, warn);
    }

    /// <summary>Each row's bedding, or null where it is missing. A level bed needs no dip direction.</summary>
    public Bedding?[] Read(Table rows)
    {
        return [.. azimuths.Read(rows, Azimuths).Zip(dips.Read(rows, Dips), Combine)];

        Bedding? Combine(double azimuth, double dip) => (azimuth, dip) switch
        {
            (_, 0) => new(0, 0),
            (double.NaN, _) or (_, double.NaN) => null,
            _ => new(azimuth + azimuthToDipDirection, dip),
        };
    }

    private static DataException NotGeographic(string problem) => new("NotGeographic", problem);

    private static string[] Spell(params string[] stems) =>
        [.. Prefixes.SelectMany(prefix => stems.Select(stem => prefix + stem))];
}
