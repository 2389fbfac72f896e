namespace BayesPS.Engine.Spatial;

/// <summary>
/// The cells of a regular grid that some places occupy. Cell 0 is at the lower left, and X runs first.
/// </summary>
internal sealed class GridLayout
{
    // Coordinates that were rounded when written may miss their cell's centre by this share of a cell.
    private const double Tolerance = 0.05;

    // Scattered places with rounded coordinates lie on a grid too, but few of them are next to another.
    private const double MinShareWithNeighbor = 0.75;

    private GridLayout(GridAxis across, GridAxis up, int[] cells)
    {
        Across = across;
        Up = up;
        Cells = cells;
    }

    public GridAxis Across { get; }

    public GridAxis Up { get; }

    /// <summary>The cell of each place.</summary>
    public int[] Cells { get; }

    /// <summary>The outer edges of the cells.</summary>
    public Extent Extent => new(Across.Edge(0), Across.Edge(Across.Count), Up.Edge(0), Up.Edge(Up.Count));

    /// <summary>The grid that the places form; null if they form none. Several places may share a cell.</summary>
    /// <param name="cellSize">The spacing, if the places are known to come from a grid.</param>
    public static GridLayout? Find(MapPlaces places, (double X, double Y)? cellSize)
    {
        if (FindAxis(places.X, cellSize?.X) is not { } across || FindAxis(places.Y, cellSize?.Y) is not { } up
            || (long)across.Count * up.Count > SglmmGrid.MaxCells)
        {
            return null;
        }

        int[] cells = [.. places.X.Zip(places.Y, (x, y) => across.IndexOf(x) + (across.Count * up.IndexOf(y)))];
        var layout = new GridLayout(across, up, cells);
        return cellSize is not null || layout.IsContiguous() ? layout : null;
    }

    /// <summary>Whether no two places share a cell.</summary>
    public bool HasOnePlaceEach() => Cells.Distinct().Count() == Cells.Length;

    private static GridAxis? FindAxis(double[] values, double? knownStep)
    {
        double[] levels = [.. values.Distinct().Order()];
        double span = levels[^1] - levels[0];
        double[] gaps = [.. levels.Skip(1).Zip(levels, (next, level) => next - level).Where(gap => gap > 1e-7 * span)];
        if (knownStep is null && gaps.Length == 0)
        {
            return null;
        }

        double smallest = knownStep ?? gaps.Min();
        double step = knownStep ?? gaps.Where(gap => gap < 1.5 * smallest).Average();
        double intervals = gaps.Sum(gap => Math.Round(gap / step));
        if (intervals >= SglmmGrid.MaxCells)
        {
            return null;
        }

        var axis = new GridAxis(levels[0], knownStep ?? (span / intervals), (int)intervals + 1);
        return levels.All(level => Math.Abs(level - axis.Centre(axis.IndexOf(level))) <= Tolerance * axis.Step)
            ? axis
            : null;
    }

    private bool IsContiguous()
    {
        var occupied = Cells.ToHashSet();
        int columns = Across.Count;
        return occupied.Count >= 4 && occupied.Count(HasNeighbors) >= MinShareWithNeighbor * occupied.Count;

        bool HasNeighbors(int cell)
        {
            bool hasLeft = cell % columns > 0 && occupied.Contains(cell - 1);
            bool hasRight = cell % columns < columns - 1 && occupied.Contains(cell + 1);
            return (hasLeft || hasRight) && (occupied.Contains(cell - columns) || occupied.Contains(cell + columns));
        }
    }
}

/// <summary>Evenly spaced cells along one axis.</summary>
/// <param name="First">The centre of the first.</param>
internal sealed record GridAxis(double First, double Step, int Count)
{
    public double Centre(int index) => First + (index * Step);

    /// <summary>The lower edge of a cell.</summary>
    public double Edge(double index) => First + ((index - 0.5) * Step);

    public int IndexOf(double position) => Math.Clamp((int)Math.Round((position - First) / Step), 0, Count - 1);
}
