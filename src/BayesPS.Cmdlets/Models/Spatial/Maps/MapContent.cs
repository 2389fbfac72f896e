using BayesPS.Data.Maps;
using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>The rows for one map file, with their places or regions.</summary>
/// <param name="locator">Finds each row's place.</param>
/// <param name="properties">The columns to write; null for the default.</param>
/// <param name="isRaster">Whether the file holds numbers on a grid, rather than features with any columns.</param>
internal sealed class MapContent(RowLocator locator, string[]? properties, bool isRaster)
{
    private static readonly string[] DefaultBands = ["Mean", "Lower", "Upper", "Exceedance", "Latent", "LatentStdDev"];

    private readonly List<MapFeature> features = [];
    private readonly List<(double X, double Y)> places = [];
    private readonly List<int> groupOfPlace = [];
    private readonly OrderedDictionary<string, int> groups = [];
    private readonly HashSet<PredictionSource?> sources = [];
    private OrderedDictionary<string, List<double>>? bands;
    private bool? geographic;

    /// <summary>The rows that have no place or no prediction.</summary>
    public int Skipped { get; private set; }

    public bool IsEmpty => places.Count == 0;

    public bool Geographic => geographic ?? false;

    /// <summary>The largest absolute value of each coordinate.</summary>
    public (double X, double Y) Largest =>
        (places.Max(place => Math.Abs(place.X)), places.Max(place => Math.Abs(place.Y)));

    public IEnumerable<string> HeldCovariates => sources.SelectMany(source => source?.HeldCovariates ?? []).Distinct();

    public IEnumerable<MapFeature> Features => features;

    public void Add(PSObject row)
    {
        var origin = RowOrigin.Of(row);
        if (origin is { Region: { } region })
        {
            AddRegion(row, origin.Source, origin.Source.Outline!.Regions[region]);
            return;
        }

        var located = locator.Next(row, origin) ?? throw NoCoordinates(row);
        RequireSameCoordinates(located.Columns.Geographic);
        bool lacksPrediction = row.Properties[SglmmRows.Mean] is not null
            && double.IsNaN(locator.Number(row, SglmmRows.Mean));
        if (located.Place is not { } place || lacksPrediction)
        {
            Skipped++;
            return;
        }

        places.Add(place);
        sources.Add(located.Source);
        if (isRaster)
        {
            AddCell(row);
        }
        else
        {
            double x = Geographic ? place.X + MapPlaces.TurnsToward(place.X, 0) : place.X;
            features.Add(FeatureOf(row) with { Point = (x, place.Y) });
        }
    }

    /// <summary>A band for each quantity and group; an error if the rows are not a grid.</summary>
    /// <param name="firstOnly">Whether the default is the first quantity alone, as for a file of one band.</param>
    public Raster ToRaster(bool firstOnly)
    {
        var layout = FindGrid();
        int columns = layout.Across.Count;
        int rows = layout.Up.Count;
        var quantities = bands!.Where(band => properties is not null || band.Value.Exists(double.IsFinite))
            .Take(firstOnly && properties is null ? 1 : int.MaxValue);
        var rasterBands = new List<RasterBand>();
        foreach (var (group, number) in groups)
        {
            var placeOfCell = PlacesOfCells(layout, number);
            foreach (var (quantity, values) in quantities)
            {
                rasterBands.Add(new(groups.Count > 1 ? $"{quantity} ({group})" : quantity, ValueAt));

                double ValueAt(int column, int row)
                {
                    int cell = column + (columns * (rows - 1 - row));
                    return placeOfCell.TryGetValue(cell, out int place) ? values[place] : double.NaN;
                }
            }
        }

        var edges = layout.Extent;
        return new(edges.Left, edges.Top, layout.Across.Step, layout.Up.Step, columns, rows, rasterBands);
    }

    private static BayesException NoCoordinates(PSObject row) => new(
        "NotAResult",
        $"A {row.TypeNames.FirstOrDefault()} has no coordinates that can be found. Pipe the rows of "
        + "Get-SglmmPrediction as they come, or name their columns with -X and -Y, or -Longitude and -Latitude.");

    private static BayesException NotAGrid(string problem) =>
        new("NotAGrid", $"{problem} Write them as .geojson, or predict with -CellSize for a grid.");

    private void RequireSameCoordinates(bool rowIsGeographic)
    {
        geographic ??= rowIsGeographic;
        if (geographic != rowIsGeographic)
        {
            throw new BayesException(
                "ConflictingCoordinates",
                "Some rows have X and Y, and others longitude and latitude. Export them apart.");
        }
    }

    private void AddRegion(PSObject row, PredictionSource source, OutlineRegion region)
    {
        if (isRaster)
        {
            throw NotAGrid("These rows are regions, not cells.");
        }

        RequireSameCoordinates(source.Fit.Data.Geographic);
        var polygons = Polygons.Dissolve(region.Polygons);
        places.Add(polygons[0][0][0]);
        var written = Geographic ? [.. polygons.SelectMany(Polygons.CutAtDateLine)] : polygons;
        features.Add(FeatureOf(row) with { Polygons = written });
    }

    private MapFeature FeatureOf(PSObject row)
    {
        string[] names = properties is null ? RowLocator.Names(row) : Chosen(row);
        object?[] values = Array.ConvertAll(names, name => PipedRows.Unwrap(row.Properties[name].Value));
        bool sharesNames = features.Count > 0 && features[^1].Names.SequenceEqual(names);
        return new(sharesNames ? features[^1].Names : names, values);
    }

    /// <summary>The chosen columns, as the row spells them.</summary>
    private string[] Chosen(PSObject row) =>
    [
        .. properties!.Select(name => row.Properties[name.Trim()]?.Name ?? throw RowLocator.NoColumn(row, name))
            .Distinct(),
    ];

    private void AddCell(PSObject row)
    {
        if (bands is null)
        {
            string[] names = properties is null ? DefaultBands : Chosen(row);
            if (properties is null && row.Properties[SglmmRows.Mean] is null)
            {
                throw new BayesException(
                    "ColumnNotFound",
                    $"The rows have no Mean. Choose from {string.Join(", ", RowLocator.Names(row))} with -Property.");
            }

            bands = new(names.Select(name => KeyValuePair.Create(name, new List<double>())));
        }

        foreach (var (name, values) in bands)
        {
            values.Add(locator.Number(row, name));
        }

        string group = row.Properties["Group"]?.Value?.ToString() ?? "";
        groups.TryAdd(group, groups.Count);
        groupOfPlace.Add(groups[group]);
    }

    private GridLayout FindGrid()
    {
        var cellSizes = sources.Select(source => source?.Grid?.CellSize).Distinct().ToArray();
        double[] x = [.. places.Select(place => place.X)];
        double[] y = [.. places.Select(place => place.Y)];
        var mapped = MapPlaces.Of(x, y, Geographic);
        return GridLayout.Find(mapped, cellSizes.Length == 1 ? cellSizes[0] : null) ?? throw NotAGrid(
            $"The {places.Count:N0} rows do not form one regular grid of at most {SglmmGrid.MaxCells:N0} cells.");
    }

    private Dictionary<int, int> PlacesOfCells(GridLayout layout, int group)
    {
        var placeOfCell = new Dictionary<int, int>();
        foreach (int place in Enumerable.Range(0, places.Count).Where(place => groupOfPlace[place] == group))
        {
            if (!placeOfCell.TryAdd(layout.Cells[place], place))
            {
                var (x, y) = places[place];
                throw NotAGrid($"Several rows lie in the cell at ({x:G7}, {y:G7}), which can hold only one value.");
            }
        }

        return placeOfCell;
    }
}
