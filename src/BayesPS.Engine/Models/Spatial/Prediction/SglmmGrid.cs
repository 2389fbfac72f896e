using System.Globalization;

namespace BayesPS.Engine.Spatial;

/// <summary>A regular grid of points, which run along X first.</summary>
public sealed class SglmmGrid
{
    /// <summary>The most cells in the box of a grid that has an outline or a cell size, or that is mapped.</summary>
    internal const int MaxCells = 25_000_000;

    // X with longitudes as the data write them: from −180 to 180, or from 0 to 360.
    private readonly double[] written;

    /// <summary>A grid from edge to edge of the box round the data.</summary>
    public SglmmGrid(SglmmData data, int columns, int rows)
        : this(data, EdgeToEdge(MapPlaces.Of(data).Extent, columns, rows))
    {
    }

    private SglmmGrid(SglmmData data, (double[] X, double[] Y) axes)
    {
        X = axes.X;
        Y = axes.Y;
        written = GridPoints.AsWritten(data, X);
        if (X[^1] > X[0] && Y[^1] > Y[0])
        {
            CellSize = ((X[^1] - X[0]) / (X.Length - 1), (Y[^1] - Y[0]) / (Y.Length - 1));
        }
    }

    /// <summary>
    /// The columns' positions, rising. Longitudes run on past 180 where the data cross the date line.
    /// </summary>
    public double[] X { get; }

    /// <summary>The rows' positions, rising.</summary>
    public double[] Y { get; }

    public int Count => X.Length * Y.Length;

    /// <summary>The spacing along each axis; null for a grid that has no width or no height.</summary>
    internal (double X, double Y)? CellSize { get; private init; }

    /// <summary>
    /// Each row's X for a map: longitudes are turned so that the widest empty stretch of the globe falls outside them.
    /// </summary>
    public static double[] MapX(SglmmData data) => MapPlaces.Of(data).X;

    /// <summary>
    /// Some consecutive points, without covariates, and with longitudes written as the data write them.
    /// </summary>
    public SglmmPoints Points(int first, int count) => new()
    {
        X = [.. Enumerable.Range(first, count).Select(point => written[point % X.Length])],
        Y = [.. Enumerable.Range(first, count).Select(point => Y[point / X.Length])],
    };

    /// <summary>The centres of the cells into which a box is divided.</summary>
    internal static SglmmGrid Dividing(SglmmData data, Extent box, int columns, int rows)
    {
        CheckCells(columns, rows, "Lower -GridSize.");
        double width = box.Width / columns;
        double height = box.Height / rows;
        return new(data, (Centres(box.Left, width, columns), Centres(box.Bottom, height, rows)))
        {
            CellSize = (width, height),
        };
    }

    /// <summary>
    /// The centres of square cells that cover a box. Their edges are multiples of the size, so that grids line up.
    /// </summary>
    internal static SglmmGrid OfSquares(SglmmData data, Extent box, double size)
    {
        // Division can leave an edge that is a multiple of the size a rounding error short of it.
        const double Slack = 1e-9;
        double firstColumn = Math.Floor((box.Left / size) + Slack);
        double firstRow = Math.Floor((box.Bottom / size) + Slack);
        double columns = Math.Max(1, Math.Ceiling((box.Right / size) - Slack) - firstColumn);
        double rows = Math.Max(1, Math.Ceiling((box.Top / size) - Slack) - firstRow);
        CheckCells(columns, rows, $"Raise -CellSize, which is in {UnitsOf(data)}.");
        double[] x = Centres(firstColumn * size, size, (int)columns);
        double[] y = Centres(firstRow * size, size, (int)rows);
        if (data.Geographic && (size > 2 * box.Diagonal || Math.Max(-y[0], y[^1]) > 90))
        {
            throw new BayesException(
                "NoGridPoints",
                $"Cells of {size:G7} degrees are too large for a map that spans {box}. "
                + "-CellSize is in degrees, and 0.1 is about 11 km.");
        }

        return new(data, (x, y)) { CellSize = (size, size) };
    }

    internal static string UnitsOf(SglmmData data) => data.Geographic ? "degrees" : "the units of the coordinates";

    private static void CheckCells(double columns, double rows, string remedy)
    {
        if (!(columns * rows <= MaxCells))
        {
            throw new BayesException(
                "TooManyCells",
                $"A grid of {columns:N0} by {rows:N0} cells is more than the {MaxCells:N0} that a map may "
                + $"have. {remedy}");
        }
    }

    private static (double[] X, double[] Y) EdgeToEdge(Extent box, int columns, int rows)
    {
        SglmmOptions.Require(
            columns > 0 && rows > 0 && (long)columns * rows <= int.MaxValue,
            $"A grid of {columns} by {rows} points cannot be made.");
        return (Space(box.Left, box.Right, columns), Space(box.Bottom, box.Top, rows));
    }

    private static double[] Space(double low, double high, int count) => count == 1
        ? [(low + high) / 2]
        : [.. Enumerable.Range(0, count - 1).Select(i => low + ((high - low) * i / (count - 1))), high];

    // Rounding gives 35.15 where the product is 35.150000000000006.
    private static double[] Centres(double edge, double step, int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(i => (edge + ((i + 0.5) * step)).ToString("G14", CultureInfo.InvariantCulture))
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
    ];
}
