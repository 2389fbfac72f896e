using BayesPS.Engine.Directional;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// Lambert's equal-area projection, as geologists draw it: north up, east to the right, the horizontal at the rim,
/// filled
/// symbols and solid lines for what points down, open and dashed for what points up. Places on the globe are seen from
/// above the north pole.
/// </summary>
internal sealed class EqualAreaNet
{
    private const double AxisLimit = 1.14;
    private const int ContourGrid = 161;

    private readonly bool geographic;

    public EqualAreaNet(string title, bool geographic)
    {
        this.geographic = geographic;
        Chart = new Chart(title, Scales.Hidden(-AxisLimit, AxisLimit), Scales.Hidden(-AxisLimit, AxisLimit))
        {
            Aspect = 1,
            Caption = geographic
                ? "Equal-area net about the pole, with circles at latitudes 30° and 60°. "
                    + "Filled symbols and solid lines are north of the equator; open and dashed, south."
                : "Equal-area net, with circles at inclinations of 30° and 60°. "
                    + "Filled symbols and solid lines point down; open and dashed, up.",
        };
        DrawFrame();
    }

    public Chart Chart { get; }

    /// <summary>The radius is √(1 − |z|), so equal areas of the sphere cover equal areas of the unit disc.</summary>
    public static DataPoint Project(Direction direction, bool geographic)
    {
        double scale = 1 / Math.Sqrt(1 + Math.Abs(direction.Z));
        return new(direction.Y * scale, (geographic ? -direction.X : direction.X) * scale);
    }

    /// <summary>The directions at <paramref name="degrees"/> from an axis, as a closed ring.</summary>
    public static IEnumerable<Direction> Cone(Direction axis, double degrees)
    {
        var level = Direction.FromAngles(axis.Declination + 90, 0);
        var across = new Direction(
            (axis.Y * level.Z) - (axis.Z * level.Y),
            (axis.Z * level.X) - (axis.X * level.Z),
            (axis.X * level.Y) - (axis.Y * level.X));
        var (sine, cosine) = double.SinCosPi(degrees / 180);
        return Enumerable.Range(0, 181).Select(step => double.SinCosPi(step / 90.0)).Select(turn => new Direction(
            (cosine * axis.X) + (sine * ((turn.CosPi * level.X) + (turn.SinPi * across.X))),
            (cosine * axis.Y) + (sine * ((turn.CosPi * level.Y) + (turn.SinPi * across.Y))),
            (cosine * axis.Z) + (sine * ((turn.CosPi * level.Z) + (turn.SinPi * across.Z)))));
    }

    /// <summary>Draws sets of directions, each in its own colour and shape.</summary>
    public void AddSets(IReadOnlyList<(string? Name, IReadOnlyList<Direction> Directions)> sets)
    {
        var all = sets.Index()
            .SelectMany(set => set.Item.Directions, (set, direction) => (Set: set.Index, Direction: direction))
            .Select(point => (point.Set, Up: point.Direction.Z < 0, At: Project(point.Direction, geographic)))
            .ToArray();
        var kept = Thinning.Gather(all, point => point.At, point => (2 * point.Set) + (point.Up ? 1 : 0))
            .Select(cell => cell[0])
            .ToLookup(point => (point.Set, point.Up), point => point.At);
        double radius = 0.7 * Thinning.Radius(all.Length);
        foreach (var (index, set) in sets.Index())
        {
            Chart.Points([], Theme.Colour(index), set.Name, shape: Theme.Shape(index));
            Chart.Points(kept[(index, false)], Theme.Colour(index), null, radius, Theme.Shape(index));
            Chart.Points(kept[(index, true)], Theme.Colour(index), null, radius, Theme.Shape(index), open: true);
        }

        if (all.Length > Thinning.MaxPoints)
        {
            Chart.Caption += $" Of {Wording.Whole(all.Length)} directions, "
                + $"{Wording.Whole(kept.Sum(set => set.Count()))} are drawn; the others lie under these.";
        }
    }

    /// <summary>
    /// A mean direction, as a black symbol in the shape of its set, and its cone. The symbol shrinks so as not to hide
    /// a narrow cone.
    /// </summary>
    public void AddMean(int set, Direction? mean, double? cone)
    {
        if (mean is not { } axis)
        {
            return;
        }

        if (cone is { } degrees and < 180)
        {
            Direction[] ring = [.. Cone(axis, degrees)];
            foreach (bool up in new[] { false, true })
            {
                var arc = ring.Select(point => (point.Z < 0) == up ? Project(point, geographic) : DataPoint.Undefined);
                Chart.Line(arc, Theme.Colour(set).ChangeIntensity(0.55), thickness: 1.4, dashed: up);
            }
        }

        Chart.Points(
            [Project(axis, geographic)], Theme.Ink, null, cone < 5 ? 1.8 : 3.6, Theme.Shape(set), open: axis.Z < 0);
    }

    /// <summary>Outlines the smallest regions that hold each of <paramref name="shares"/> of a distribution.</summary>
    /// <param name="densities">Gives the density per steradian at each of many directions.</param>
    /// <returns>False, with nothing drawn, if the distribution is too sharp for the grid.</returns>
    public bool AddContours(Func<Direction[], double[]> densities, params double[] shares)
    {
        // The projection runs on past the rim into the other hemisphere, which lets contours reach the rim smoothly.
        double[] steps = [.. Enumerable.Range(0, ContourGrid).Select(step => (2.0 * step / (ContourGrid - 1)) - 1)];
        DataPoint[] nodes = [.. steps.SelectMany(x => steps.Select(y => new DataPoint(x, y)))];
        Direction[] Hemisphere(int side) => [.. nodes.Select(node => Unproject(node, side))];
        double[][] sides = [densities(Hemisphere(1)), densities(Hemisphere(-1))];
        var inside = sides.SelectMany(side => side.Where((_, node) => InDisc(nodes[node])));
        double[] falling = [.. inside.OrderDescending()];
        double total = falling.Sum();
        bool integratesToOne = Math.Abs((total * 4 * Math.PI / falling.Length) - 1) < 0.03;
        bool isTooSharp = falling[0] > total / 20;
        bool isFlat = falling[0] < 1.001 * falling[^1];
        if (!integratesToOne || isTooSharp || isFlat)
        {
            return false;
        }

        foreach (double share in shares)
        {
            double level = DensityEnclosing(falling, share * total);
            foreach (var (side, values) in sides.Index())
            {
                double[,] logs = new double[ContourGrid, ContourGrid];
                double[] flatLogs = Array.ConvertAll(values, value => Math.Log(value + 1e-300));
                Buffer.BlockCopy(flatLogs, 0, logs, 0, values.Length * sizeof(double));
                var contour = Contours.Trace(logs, steps, Math.Log(level) + 1e-7, InDisc);
                Chart.Line(contour, Theme.Faint, thickness: 1.1, dashed: side == 1);
            }
        }

        return true;
    }

    /// <summary>The density at which the running sum of the falling densities reaches the mass.</summary>
    private static double DensityEnclosing(double[] falling, double mass)
    {
        double held = 0;
        foreach (double density in falling)
        {
            held += density;
            if (held >= mass)
            {
                return density;
            }
        }

        return falling[^1];
    }

    private static bool InDisc(DataPoint point) => (point.X * point.X) + (point.Y * point.Y) <= 1;

    private static DataPoint Outward(DataPoint point, double factor) => new(factor * point.X, factor * point.Y);

    private Direction Unproject(DataPoint point, int side)
    {
        double square = (point.X * point.X) + (point.Y * point.Y);
        double scale = Math.Sqrt(Math.Max(0, 2 - square));
        return new((geographic ? -point.Y : point.Y) * scale, point.X * scale, side * (1 - square));
    }

    private DataPoint At(double declination, double inclination) =>
        Project(Direction.FromAngles(declination, inclination), geographic);

    private void DrawFrame()
    {
        var spokes = Enumerable.Range(0, 6).Select(spoke => (At(30 * spoke, 0), At((30 * spoke) + 180, 0)));
        Chart.Strokes(spokes, Theme.Grid, thickness: 1);
        foreach (int inclination in new[] { 60, 30, 0 })
        {
            bool isRim = inclination == 0;
            var circle = Enumerable.Range(0, 121).Select(step => At(3 * step, inclination));
            Chart.Line(circle, isRim ? Theme.Ink : Theme.Grid, thickness: isRim ? 1.2 : 1);
        }

        var ticks = Enumerable.Range(0, 36)
            .Select(tick => (At(10 * tick, 0), Outward(At(10 * tick, 0), tick % 9 == 0 ? 0.95 : 0.975)));
        Chart.Strokes(ticks, Theme.Ink, thickness: 1);
        foreach (var (quarter, label) in (geographic ? "0° 90E 180° 90W" : "N E S W").Split(' ').Index())
        {
            Chart.Label(Outward(At(90 * quarter, 0), 1.07), label, Theme.Ink, geographic ? 10 : TextMetrics.Size);
        }
    }
}
