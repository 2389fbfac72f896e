using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Writes names inside the unit disc, each near its point and where it hides least.</summary>
internal sealed class NamePlacer
{
    private const double FontSize = 11;
    private const double MaxNameWidth = 110;

    /// <summary>About how many pixels a unit of the disc covers in a report.</summary>
    private const double PixelsPerUnit = 175;

    /// <summary>The radius of a named symbol, with a little space.</summary>
    private const double SymbolRadius = 0.035;

    private const double Padding = 0.01;
    private const double HalfHeight = (FontSize / 2 / PixelsPerUnit) + Padding;

    // In units of one hidden point.
    private const double CostPerDistance = 5;
    private const double CostOfPassingSymbol = 6;
    private const double CostOfOverlap = 50;

    private readonly List<(DataPoint At, double Cost)> obstacles = [];
    private readonly List<Box> written = [];

    public void Avoid(IEnumerable<DataPoint> points, double cost) =>
        obstacles.AddRange(points.Select(point => (point, cost)));

    /// <summary>Names a point, with a line to it that passes none of the other symbols if it can.</summary>
    public void Write(Chart chart, string name, DataPoint target, OxyColor colour, DataPoint[] symbols)
    {
        string text = TextMetrics.Shorten(name, MaxNameWidth);
        double halfWidth = (TextMetrics.Width(text, FontSize) / 2 / PixelsPerUnit) + Padding;
        var candidates = from step in Enumerable.Range(1, 7)
                         from turn in Enumerable.Range(0, 12)
                         select BoxAt(target, 0.05 * step, turn / 6.0, halfWidth);
        var box = candidates.MinBy(candidate => Cost(candidate, target, symbols));
        written.Add(box);
        chart.Label(box.Centre, text, colour, FontSize);
        if (box.Distance > 2 * SymbolRadius)
        {
            chart.Line([Along(target, box.Edge, SymbolRadius / box.Distance), box.Edge], colour, thickness: 0.7);
        }
    }

    private static Box BoxAt(DataPoint target, double distance, double halfTurns, double halfWidth)
    {
        var (sine, cosine) = double.SinCosPi(halfTurns);
        var edge = new DataPoint(target.X + (distance * cosine), target.Y + (distance * sine));
        var centre = new DataPoint(edge.X + (Math.Sign(cosine) * halfWidth), edge.Y + (sine * HalfHeight));
        return new(centre, halfWidth, edge, distance);
    }

    private static DataPoint Along(DataPoint from, DataPoint to, double fraction) =>
        new(from.X + (fraction * (to.X - from.X)), from.Y + (fraction * (to.Y - from.Y)));

    private double Cost(Box box, DataPoint target, DataPoint[] symbols)
    {
        double hidden = obstacles.Where(obstacle => box.IsNear(obstacle.At, 0, 0)).Sum(obstacle => obstacle.Cost);
        int overlaps = written.Count(other => box.IsNear(other.Centre, other.HalfWidth, HalfHeight));
        double reach = double.Hypot(Math.Abs(box.Centre.X) + box.HalfWidth, Math.Abs(box.Centre.Y) + HalfHeight);
        DataPoint[] line = [.. Enumerable.Range(1, 10).Select(step => Along(target, box.Edge, step / 10.0))];
        int passed = symbols.Count(symbol => !symbol.Equals(target)
            && line.Any(point => double.Hypot(point.X - symbol.X, point.Y - symbol.Y) < SymbolRadius));
        return hidden
            + (CostPerDistance * box.Distance)
            + (CostOfPassingSymbol * passed)
            + (CostOfOverlap * (overlaps + (reach > 1 ? 1 : 0)));
    }

    /// <summary>The room that a name takes, and the point of its edge that is nearest what it names.</summary>
    private readonly record struct Box(DataPoint Centre, double HalfWidth, DataPoint Edge, double Distance)
    {
        public bool IsNear(DataPoint point, double across, double up) =>
            Math.Abs(point.X - Centre.X) < HalfWidth + across && Math.Abs(point.Y - Centre.Y) < HalfHeight + up;
    }
}
