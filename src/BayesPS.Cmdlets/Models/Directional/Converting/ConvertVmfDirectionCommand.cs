using BayesPS.Data;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>What Convert-VmfDirection makes of a direction.</summary>
public enum DirectionConversion
{
    /// <summary>The direction when its bed is turned back to the horizontal.</summary>
    TiltCorrected,

    /// <summary>The direction, or its opposite if it is reversed.</summary>
    CommonPolarity,

    /// <summary>Its virtual geomagnetic pole.</summary>
    Pole,
}

/// <summary>Corrects directions for bedding tilt, brings them to one polarity, or gives their poles.</summary>
/// <remarks>
/// <para>
/// TiltCorrected turns each direction about the strike of its bed until the bed is level. The new direction is
/// Declination and Inclination, and the old one GeographicDeclination and GeographicInclination.
/// </para>
/// <para>
/// CommonPolarity flips the directions on the southern side of the principal axis, and sets Flipped. With -GroupBy,
/// each group has its own axis.
/// </para>
/// <para>
/// Pole gives the virtual geomagnetic pole as Latitude and Longitude (0 to 360), with the site's Paleolatitude. Dp and
/// Dm, the half-angles of the pole's confidence oval, need the direction's Alpha95.
/// </para>
/// <para>The other input columns follow the results, so the rows pipe into any direction command.</para>
/// </remarks>
/// <example>
/// <summary>Untilt the red beds, had they dipped 20° to the south-east</summary>
/// <code>Get-BayesDataSet red-beds | Convert-VmfDirection -To TiltCorrected -DipDirection 135 -Dip 20 |
///     Measure-VmfDirection</code>
/// </example>
/// <example>
/// <summary>A mean pole from sites of both polarities</summary>
/// <code>$normal = New-VmfSample -Direction 5, 55 -Kappa 40 -Count 30 -Seed 1
/// $reversed = New-VmfSample -Direction 185, -55 -Kappa 40 -Count 20 -Seed 2
/// $normal + $reversed | Convert-VmfDirection -To CommonPolarity |
///     Convert-VmfDirection -To Pole -SiteLatitude 37.8 -SiteLongitude -25.8 | Measure-VmfDirection</code>
/// </example>
/// <example>
/// <summary>The pole of a mean direction, with its confidence oval</summary>
/// <code>Get-BayesDataSet red-beds | Measure-VmfDirection |
///     Convert-VmfDirection -To Pole -SiteLatitude '25°30′S' -SiteLongitude 148</code>
/// </example>
[Cmdlet(VerbsData.Convert, "VmfDirection")]
[OutputType(typeof(PSObject))]
public sealed class ConvertVmfDirectionCommand : DirectionCmdlet
{
    private const string Activity = "Converting directions";

    /// <summary>TiltCorrected, CommonPolarity or Pole.</summary>
    [Parameter(Mandatory = true)]
    public DirectionConversion To { get; set; }

    /// <summary>The azimuth in which each bed dips: a column or a number, if there is no DipDirection column.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? DipDirection { get; set; }

    /// <summary>Each bed's strike, in place of its dip direction. The bed dips to the right of it.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Strike { get; set; }

    /// <summary>Each bed's dip, beyond 90 if it is overturned: a column or a number.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Dip { get; set; }

    /// <summary>
    /// Roughly where the normal polarity points: a declination and an inclination, or X, Y and Z. By default, north.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? NormalDirection { get; set; }

    /// <summary>Each site's latitude: a column or a number, if it has no usual name such as lat.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? SiteLatitude { get; set; }

    /// <summary>Each site's longitude in degrees east: a column or a number.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? SiteLongitude { get; set; }

    /// <summary>The half-angle of each direction's confidence cone, for Dp and Dm: a column or a number.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Alpha95 { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        AllowOnlyFor(DirectionConversion.TiltCorrected, nameof(DipDirection), nameof(Strike), nameof(Dip));
        AllowOnlyFor(DirectionConversion.CommonPolarity, nameof(NormalDirection));
        AllowOnlyFor(DirectionConversion.Pole, nameof(SiteLatitude), nameof(SiteLongitude), nameof(Alpha95));
    }

    private protected override void Complete()
    {
        var table = AllRows();
        switch (To)
        {
            case DirectionConversion.TiltCorrected:
                Untilt(table);
                break;
            case DirectionConversion.CommonPolarity:
                FlipReversed(table);
                break;
            default:
                FindPoles(table);
                break;
        }
    }

    private void AllowOnlyFor(DirectionConversion conversion, params string[] parameters)
    {
        string? given = Array.Find(parameters, IsBound);
        Refuse(given is not null && To != conversion, $"-{given} goes with -To {conversion}. Convert in two steps.");
    }

    private void Untilt(Table table)
    {
        var columns = DirectionFinder.FindBesideBedding(table, NamedColumns).Announce(this);
        var bedding = BeddingColumns.Find(this, table, DipDirection, Strike, Dip);
        table = BeddingColumns.GeographicRows(table, columns, NamedColumns != DirectionNames.None, WriteWarning);
        table = bedding.DropMissing(Magic.Lines(table, columns), columns, WriteWarning);
        Analyse(Activity, Split(table, columns.In(table)), (rows, work) =>
        {
            var directions = columns.ReadComplete(rows);
            var beds = bedding.Read(rows);
            var converted = new ConvertedRows(rows, columns, directions, work.Group);
            converted.Update(MagicTable.Tilts(rows)?.Name, (_, _) => 100);
            return converted.Create("BayesPS.VmfTiltCorrected", directions.Length, row =>
            [
                .. converted.Cells(beds[row]!.Value.Untilt(directions[row])),
                (BeddingColumns.GeographicDeclination, directions[row].Declination),
                ("GeographicInclination", directions[row].Inclination),
            ]);
        });
    }

    private void FlipReversed(Table table)
    {
        var columns = FindDirections(table);
        Vector3D towards = columns.Geographic ? new(0, 0, 1) : default;
        if (NormalDirection is not null)
        {
            towards = DirectionArgument.Read(NormalDirection, nameof(NormalDirection));
        }

        table = Magic.Lines(table, columns);
        Analyse(Activity, Split(table, columns.In(table)), (rows, work) =>
        {
            var directions = columns.ReadSample(rows);
            var axis = Polarities.NormalAxis(directions, towards);
            bool[] flipped = [.. directions.Select(direction => axis.Dot(direction) < 0)];
            work.Warnings.AddRange(Polarities.FlipWarnings(directions, axis, towards));
            var converted = new ConvertedRows(rows, columns, directions, work.Group);
            if (columns.ArePoles)
            {
                converted.Update(
                    "Paleolatitude", (value, row) => flipped[row] && value is double north ? -north : value);
            }

            return converted.Create("BayesPS.VmfCommonPolarity", directions.Length, row =>
            [
                .. converted.Cells(flipped[row] ? directions[row].Reverse() : directions[row]),
                ("Flipped", flipped[row]),
            ]);
        });
    }

    private void FindPoles(Table table)
    {
        var columns = FindDirections(table);
        columns.RefusePlaces();
        var siteColumns = SiteColumns.Find(this, table, SiteLatitude, SiteLongitude, Alpha95);
        table = siteColumns.DropMissing(Magic.Lines(table, columns), columns, WriteWarning);
        Analyse(Activity, Split(table, columns.In(table)), (rows, work) =>
        {
            var directions = columns.ReadComplete(rows);
            var sites = siteColumns.Read(rows);
            var converted = new ConvertedRows(rows, columns, directions, work.Group);
            converted.Remove(siteColumns.Replaced);
            return converted.Create(
                "BayesPS.VmfPole", directions.Length, row => PoleCells(directions[row], sites[row]!.Value));
        });
    }

    private static (string Name, object? Value)[] PoleCells(Direction direction, SiteColumns.Site site)
    {
        var pole = VirtualPole.Of(direction, site.Latitude, site.Longitude, site.Alpha95);
        return
        [
            ("Latitude", pole.Position.Inclination),
            ("Longitude", pole.Position.Declination),
            ("Dp", pole.Dp),
            ("Dm", pole.Dm),
            ("Paleolatitude", pole.Paleolatitude),
            ("InputDeclination", direction.Declination),
            ("InputInclination", direction.Inclination),
            (nameof(SiteLatitude), site.Latitude),
            (nameof(SiteLongitude), site.Longitude),
        ];
    }
}
