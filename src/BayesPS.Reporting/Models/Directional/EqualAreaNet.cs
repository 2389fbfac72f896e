using BayesPS.Engine.Directional;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// Lambert's equal-area projection, as geologists draw it: north up, east to the right, and the horizontal at the rim.
/// Places on the globe are seen from above the north pole.
/// </summary>
internal sealed class EqualAreaNet : SpherePlot
{
    private const int ContourGrid = 161;

    private readonly bool geographic;
    private readonly bool axial;

    /// <param name="axial">Whether whatever points up is drawn by its opposite.</param>
    public EqualAreaNet(string title, bool geographic, bool axial = false)
        : base(title, CaptionFor(geographic, axial))
    {
        this.geographic = geographic;
        this.axial = axial;
        DrawFrame();
    }

    protected override bool DashesFarSide => !axial;

    /// <summary>The radius is √(1 − |z|), so equal areas of the sphere cover equal areas of the unit disc.</summary>
    public static DataPoint Project(Direction direction, bool geographic)
    {
        double scale = 1 / Math.Sqrt(1 + Math.Abs(direction.Z));
        return new(direction.Y * scale, (geographic ? -direction.X : direction.X) * scale);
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

    protected override DataPoint Place(Direction direction) =>
        Project(axial && IsFar(direction) ? direction.Reverse() : direction, geographic);

    protected override bool IsFar(Direction direction) => direction.Z < 0;

    private static string CaptionFor(bool geographic, bool axial)
    {
        string net = geographic
            ? "Equal-area net about the pole, with circles at latitudes 30° and 60°."
            : "Equal-area net, with circles at inclinations of 30° and 60°.";
        string sides = (geographic, axial) switch
        {
            (true, true) => "Each axis is drawn by its northern end.",
            (false, true) => "Each axis is drawn by its lower end.",
            (true, false) => "Filled symbols and solid lines are north of the equator; open and dashed, south.",
            (false, false) => "Filled symbols and solid lines point down; open and dashed, up.",
        };
        return $"{net} {sides}";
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
            .Select(tick => (At(10 * tick, 0), Scaled(At(10 * tick, 0), tick % 9 == 0 ? 0.95 : 0.975)));
        Chart.Strokes(ticks, Theme.Ink, thickness: 1);
        foreach (var (quarter, label) in (geographic ? "0° 90E 180° 90W" : "N E S W").Split(' ').Index())
        {
            Chart.Label(Scaled(At(90 * quarter, 0), 1.07), label, Theme.Ink, geographic ? 10 : TextMetrics.Size);
        }
    }
}
