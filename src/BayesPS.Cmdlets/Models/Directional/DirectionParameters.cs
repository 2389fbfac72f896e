using BayesPS.Data;

namespace BayesPS.Cmdlets;

// What every command that reads directions shares. DirectionParameters.targets gives it to the other classes.
partial class DirectionCmdlet
{
    /// <summary>
    /// The column of declinations, in degrees clockwise from north, if it has no usual name such as Dec.
    /// </summary>
    [Parameter]
    [Alias("Dec")]
    [Column]
    public ColumnSelector? Declination { get; set; }

    /// <summary>
    /// The column of inclinations, in degrees below the horizontal, if it has no usual name such as Inc.
    /// </summary>
    [Parameter]
    [Alias("Inc")]
    [Column]
    public ColumnSelector? Inclination { get; set; }

    /// <summary>The column of north components. Vectors are normalised.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? X { get; set; }

    /// <summary>The column of east components.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Y { get; set; }

    /// <summary>The column of downward components.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Z { get; set; }

    /// <summary>The column of latitudes, such as -12.5 or 12°30′S, when the directions are places or poles.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Latitude { get; set; }

    /// <summary>The column of longitudes, such as -31 or 31°W.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Longitude { get; set; }

    /// <summary>
    /// The rows of a MagIC table to take as ordinary directions: those marked bad (Rejected), a site's Repeats, or the
    /// poles of Planes.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet("Rejected", "Repeats", "Planes")]
    public string[]? KeepMagic { get; set; }

    internal DirectionNames NamedColumns => new(Declination, Inclination, X, Y, Z, Latitude, Longitude);

    internal MagicScreen Magic => new(KeepMagic ?? [], GroupingColumns?.ToString(), WriteWarning);

    /// <summary>Chooses the columns to hold, for a command that passes none on. A script block may read any.</summary>
    internal Func<string, bool>? DirectionColumnFilter(params string[] others)
    {
        ColumnSelector[] given = [.. GivenColumns];
        return given.Any(column => column.Expression is not null)
            ? null
            : DirectionFinder.Filter([.. given.Select(column => column.Name), .. others]);
    }

    internal DirectionColumns FindDirections(Table table) =>
        DirectionFinder.Find(table, NamedColumns).Announce(this);
}
