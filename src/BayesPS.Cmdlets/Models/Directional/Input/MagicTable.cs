using BayesPS.Data;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>What the columns of a MagIC table say about its rows, in data models 3.0 and 2.5.</summary>
/// <remarks>It goes by the columns' names alone, so a table means the same by path and piped.</remarks>
internal static class MagicTable
{
    private static readonly string[] Levels = ["measurement", "specimen", "sample", "site"];

    private static readonly string[] TiltColumns =
        ["dir_tilt_correction", .. AtEachLevel("tilt_correction"), "tilt_correction"];

    private static readonly string[] QualityColumns =
        ["result_quality", "orientation_quality", "sample_orientation_flag", .. AtEachLevel("flag")];

    private static readonly string[] MethodColumns = ["method_codes", "magic_method_codes"];
    private static readonly string[] DirectionTypeColumns = [.. AtEachLevel("direction_type"), "direction_type"];
    private static readonly string[] PrecisionColumns = ["dir_k", "site_k", "sample_k"];

    // A table also names each row's parents, so the finest level comes first.
    private static readonly string[] NameColumns =
        [.. Levels.SelectMany(level => new[] { level, $"er_{level}_name" }), "location", "pmag_result_name"];

    // Anybody's table may have a column called Site. Only MagIC's has one of these.
    private static readonly string[] TellingColumns =
        ["dir_dec", "dir_inc", "vgp_lat", "result_quality", "er_site_name", .. MethodColumns, .. TiltColumns[..^1]];

    /// <summary>Every column that is looked at here.</summary>
    public static IEnumerable<string> KnownColumns =>
    [
        .. TiltColumns, .. QualityColumns, .. DirectionTypeColumns, .. PrecisionColumns, .. NameColumns,
        .. TellingColumns, "quality",
    ];

    public static bool Recognises(Table table) => First(table, TellingColumns) is not null;

    /// <summary>The column that gives each row's coordinate system: 0 is geographic, and 100 tilt-corrected.</summary>
    public static Column? Tilts(Table table) => First(table, TiltColumns);

    /// <summary>The column that names the site, sample or specimen of each row; null if this is not MagIC.</summary>
    public static Column? RecordNames(Table table) => Recognises(table) ? First(table, NameColumns) : null;

    /// <summary>The columns in which b marks a bad row.</summary>
    public static Column[] Flags(Table table)
    {
        string[] names = Recognises(table) ? [.. QualityColumns, "quality"] : QualityColumns;
        return [.. names.Select(table.Find).OfType<Column>()];
    }

    /// <summary>Whether each row's direction is the pole of a plane.</summary>
    public static bool[] Planes(Table table)
    {
        string?[]? types = First(table, DirectionTypeColumns)?.ToTexts();
        string?[]? methods = First(table, MethodColumns)?.ToTexts();
        var precisions = First(table, PrecisionColumns);
        bool[] planes = new bool[table.RowCount];
        for (int row = 0; row < planes.Length; row++)
        {
            bool isMean = precisions is not null && !precisions.IsMissing(row);
            planes[row] = types?[row] is { } type
                ? type.Equals("p", StringComparison.OrdinalIgnoreCase)
                : !isMean && FitsPlane(methods?[row]);
        }

        return planes;
    }

    /// <summary>A table lists a site once in each coordinate system, and a mean across them is meaningless.</summary>
    public static void RefuseMixedTilts(Table rows)
    {
        if (Tilts(rows) is not { } tilts)
        {
            return;
        }

        var values = tilts.ToValues().OfType<object>();
        string[] systems = [.. values.Select(value => FormattableString.Invariant($"{value}")).Distinct()];
        if (systems.Length > 1)
        {
            throw new BayesException(
                "MixedTiltCorrections",
                $"Column '{tilts.Name}' mixes tilt corrections ({string.Join(", ", systems.Take(6))}), so the "
                + "directions are in different coordinate systems. "
                + $"Keep one, as in Where-Object {tilts.Name} -eq {systems[^1]}, or use -GroupBy {tilts.Name}.");
        }
    }

    /// <summary>
    /// A mean lists its specimens' codes too, so DE-BFP beside a line's or a mean's code is no plane.
    /// </summary>
    private static bool FitsPlane(string? codes)
    {
        return Has("DE-BFP") && !Has("DE-BFL") && !Has("DE-FM");

        bool Has(string code) => codes?.Contains(code, StringComparison.OrdinalIgnoreCase) ?? false;
    }

    private static IEnumerable<string> AtEachLevel(string suffix) => Levels.Select(level => $"{level}_{suffix}");

    private static Column? First(Table table, string[] names) =>
        names.Select(table.Find).FirstOrDefault(column => column is not null);
}
