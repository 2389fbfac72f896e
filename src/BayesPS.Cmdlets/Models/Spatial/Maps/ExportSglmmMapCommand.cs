using System.Text;
using BayesPS.Data.Maps;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Writes spatial predictions for a GIS, as GeoTIFF, GeoJSON or an ASCII grid.</summary>
/// <remarks>
/// <para>The path's extension chooses the format. A .tif holds a grid, with a named band for each quantity and group.
/// An .asc holds one quantity of a grid, with a .prj beside it. A .geojson holds any rows as points with all their
/// columns, and the rows of regions as polygons.</para>
/// <para>Rows are written as they are, and cells without a row have no data. Longitude and latitude are recorded as
/// EPSG 4326; for projected coordinates, give -Epsg. Nothing is reprojected.</para>
/// </remarks>
/// <example>
/// <summary>Write the rate in North Carolina, and the chance that it is above 3 in 1,000, as a GeoTIFF</summary>
/// <code>$set = Get-BayesDataSet | Where-Object Name -eq nc-sids
/// $fit = Invoke-SglmmFit $set.Path -Family Poisson -Response Deaths -Exposure Births -Longitude Longitude
/// $fit | Get-SglmmPrediction -Outline $set.Outline -CellSize 0.1 -Threshold 0.003 | Export-SglmmMap rates.tif</code>
/// </example>
/// <example>
/// <summary>Write each county's expected deaths as polygons</summary>
/// <code>$set = Get-BayesDataSet | Where-Object Name -eq nc-sids
/// $fit = Invoke-SglmmFit $set.Path -Family Poisson -Response Deaths -Exposure Births -Longitude Longitude
/// $fit | Get-SglmmPrediction -Total -Weight Births -Outline $set.Outline -RegionProperty NAME -Seed 1 |
///     Export-SglmmMap counties.geojson</code>
/// </example>
[Cmdlet(VerbsData.Export, "SglmmMap", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSglmmMapCommand : FileWriterCmdlet
{
    private MapFormat format;
    private MapContent? content;
    private ColumnScript[] scripts = [];

    private enum MapFormat
    {
        GeoTiff,
        AsciiGrid,
        GeoJson,
    }

    /// <summary>
    /// Rows of Get-SglmmPrediction, or any rows with coordinates. They usually come down the pipeline.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [AllowNull]
    [AllowEmptyCollection]
    public PSObject? InputObject { get; set; }

    /// <summary>
    /// The columns to write. By default a .tif has Mean, Lower, Upper, Exceedance, Latent and LatentStdDev, an .asc has
    /// Mean, and a .geojson has all.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Property { get; set; }

    /// <summary>The EPSG code of the system that the coordinates are in, such as 32628 for UTM zone 28 north.</summary>
    [Parameter]
    [ValidateRange(1024, 32766)]
    public int? Epsg { get; set; }

    /// <summary>The column of the first planar coordinate, for rows that were copied or read from a file.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? X { get; set; }

    /// <summary>The column of the second planar coordinate.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Y { get; set; }

    /// <summary>The column of longitudes in decimal degrees, for rows that were copied or read from a file.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Longitude { get; set; }

    /// <summary>The column of latitudes in decimal degrees.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Latitude { get; set; }

    private string FileName => System.IO.Path.GetFileName(Target);

    private protected override void Begin()
    {
        base.Begin();
        format = System.IO.Path.GetExtension(Target).ToLowerInvariant() switch
        {
            ".tif" or ".tiff" => MapFormat.GeoTiff,
            ".asc" => MapFormat.AsciiGrid,
            ".geojson" or ".json" => MapFormat.GeoJson,
            _ => throw new BayesException(
                "UnsupportedFormat",
                $"'{FileName}' cannot be written. Give a name that ends in .tif, .geojson or .asc."),
        };
        scripts = [.. new[] { X, Y, Longitude, Latitude }
            .Where(column => column?.Expression is not null)
            .Select(column => new ColumnScript(column!.Name, column.Expression!))];
        bool isProjected = Epsg is { } code && !ReferenceSystem.MayBeGeographic(code);
        content = new(new RowLocator(NamedColumns(), isProjected), Property, isRaster: format != MapFormat.GeoJson);
    }

    private protected override void Process()
    {
        foreach (var row in PipedResults.Unroll(InputObject))
        {
            Cancellation.ThrowIfCancellationRequested();
            content!.Add(WithComputedColumns(row));
        }
    }

    private protected override void End()
    {
        if (content!.IsEmpty)
        {
            throw new BayesException(
                "NoInput", "No prediction came in, so no file was written. Pipe the rows of Get-SglmmPrediction.");
        }

        var system = ReferenceSystem.Choose(Epsg, content.Geographic, content.Largest, WriteWarning);
        if (format == MapFormat.GeoJson)
        {
            WarnOfContent(content, system);
            WriteTarget(stream => GeoJsonFile.Write(stream, content.Features, system, Cancellation));
            return;
        }

        var raster = Run("Laying out the grid", _ => content.ToRaster(firstOnly: format == MapFormat.AsciiGrid));
        WarnOfContent(content, system);
        if (format == MapFormat.GeoTiff)
        {
            WriteTarget(stream => GeoTiffFile.Write(stream, raster, system, Cancellation));
        }
        else
        {
            WriteAsciiGrid(raster, system);
        }
    }

    // The user's row is left as it is.
    private PSObject WithComputedColumns(PSObject row)
    {
        if (scripts.Length == 0)
        {
            return row;
        }

        var computed = scripts.Select(script => (script.Name, script.ValueOf(row)));
        var replaced = scripts.Select(script => script.Name);
        var kept = row.Properties
            .Where(property => !replaced.Contains(property.Name, StringComparer.OrdinalIgnoreCase))
            .Select(property => (property.Name, (object?)property.Value));
        return OpenRow.Create(null, [.. kept, .. computed]);
    }

    private CoordinateColumns? NamedColumns()
    {
        bool planar = (X ?? Y) is not null;
        bool geographic = (Longitude ?? Latitude) is not null;
        Refuse(planar && geographic, "Give either -X and -Y, or -Longitude and -Latitude.");
        if (geographic)
        {
            return new(Longitude?.Name ?? nameof(Longitude), Latitude?.Name ?? nameof(Latitude), Geographic: true);
        }

        return planar ? new(X?.Name ?? nameof(X), Y?.Name ?? nameof(Y), Geographic: false) : null;
    }

    private void WarnOfContent(MapContent rows, ReferenceSystem? system)
    {
        if (rows.Skipped > 0)
        {
            WriteWarning($"Rows without a place or a prediction are left out: {rows.Skipped:N0}.");
        }

        if (rows.HeldCovariates.Any())
        {
            WriteWarning(
                $"This grid holds {string.Join(", ", rows.HeldCovariates)} at the mean, so its values are not the "
                + "prediction at any place. For that, give Get-SglmmPrediction rows that have the covariates.");
        }

        if (system is null)
        {
            WriteWarning(
                $"{FileName} records no coordinate system, so a GIS cannot place it. Give its code with -Epsg.");
        }
    }

    private void WriteAsciiGrid(Raster raster, ReferenceSystem? system)
    {
        Refuse(
            raster.Bands.Count > 1,
            "An .asc holds one quantity of one group. Choose one with -Property and Where-Object, or write a .tif.");
        if (!raster.HasSquareCells)
        {
            WriteWarning(
                "The cells are not square. GDAL reads such an .asc, but other programs may not; use -CellSize.");
        }

        string projectionPath = System.IO.Path.ChangeExtension(Target, ".prj");
        string projectionName = System.IO.Path.GetFileName(projectionPath);
        List<OutputFile> companions = [];
        if (system?.ProjectionText is { } text)
        {
            companions.Add(BesideTarget(projectionName, stream => stream.Write(Encoding.ASCII.GetBytes(text))));
        }
        else if (File.Exists(projectionPath))
        {
            WriteWarning($"{projectionName} was there already, and a GIS will take it for this grid's. Check it.");
        }
        else if (system is not null)
        {
            WriteWarning(
                $"No .prj is written for EPSG {system.Epsg}, only for WGS 84 and its UTM zones. "
                + "Set the system in your GIS, or write a .tif, which records any.");
        }

        WriteTarget(stream => AsciiGridFile.Write(stream, raster, Cancellation), companions);
    }
}
