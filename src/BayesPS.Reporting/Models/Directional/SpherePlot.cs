using BayesPS.Engine.Directional;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>A mean to be drawn in the colour and shape of its set, with its cone and its name.</summary>
internal sealed record PlottedMean(int Set, Direction? Direction, double? Cone, string? Name);

/// <summary>A sphere projected on the unit disc. The near side is filled and solid, the far open and dashed.</summary>
internal abstract class SpherePlot
{
    protected const double AxisLimit = 1.17;

    private const int RingSteps = 180;
    private const double MeanRadius = 4.6;

    private readonly NamePlacer names = new();

    protected SpherePlot(string title, string caption) =>
        Chart = new Chart(title, Scales.Hidden(-AxisLimit, AxisLimit), Scales.Hidden(-AxisLimit, AxisLimit))
        {
            Aspect = 1,
            Caption = caption,
        };

    public Chart Chart { get; }

    /// <summary>False where the far side is drawn by its opposite, as axes are.</summary>
    protected virtual bool DashesFarSide => true;

    /// <summary>The directions at <paramref name="degrees"/> from an axis, as a closed ring.</summary>
    public static IEnumerable<Direction> Cone(Direction axis, double degrees)
    {
        var (first, second) = axis.TangentFrame();
        var (sine, cosine) = double.SinCosPi(degrees / 180);
        for (int step = 0; step <= RingSteps; step++)
        {
            var turn = double.SinCosPi(2.0 * step / RingSteps);
            var point = (cosine * (Vector3D)axis) + (sine * ((turn.CosPi * first) + (turn.SinPi * second)));
            yield return new(point.X, point.Y, point.Z);
        }
    }

    /// <summary>Draws sets of directions, each in its own colour and shape.</summary>
    public void AddSets(IReadOnlyList<(string? Name, IReadOnlyList<Direction> Directions)> sets)
    {
        var all = sets.Index()
            .SelectMany(set => set.Item.Directions, (set, direction) => (Set: set.Index, Direction: direction))
            .Select(point => (point.Set, Far: IsFar(point.Direction), At: Place(point.Direction)))
            .ToArray();
        var kept = Thinning.Gather(all, point => point.At, point => (2 * point.Set) + (point.Far ? 1 : 0))
            .Select(cell => cell[0])
            .ToLookup(point => (point.Set, point.Far), point => point.At);
        names.Avoid(kept.SelectMany(points => points), cost: 1);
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

    /// <summary>Draws a ring, such as a great circle or a confidence ellipse.</summary>
    public void AddRing(IEnumerable<Direction> ring, OxyColor colour, double thickness)
    {
        Direction[] points = [.. ring];
        foreach (bool far in new[] { false, true })
        {
            var arc = points.Select(point => IsFar(point) == far ? Place(point) : DataPoint.Undefined);
            Chart.Line(arc, colour, thickness: thickness, dashed: far && DashesFarSide);
        }
    }

    /// <summary>Draws means larger than the data and edged in black, then their cones over them, then names.</summary>
    public void AddMeans(IEnumerable<PlottedMean> means)
    {
        var drawn = means.Where(mean => mean.Direction is not null)
            .Select(mean => (Mean: mean, Axis: mean.Direction!.Value))
            .ToArray();
        foreach (var (mean, axis) in drawn)
        {
            var shape = Theme.Shape(mean.Set);
            bool open = IsFar(axis) && DashesFarSide;
            Chart.Points([Place(axis)], Theme.Ink, null, MeanRadius + 1, shape);
            Chart.Points([Place(axis)], Theme.Colour(mean.Set), null, MeanRadius - 0.6, shape, open);
            names.Avoid([Place(axis)], cost: 20);
        }

        foreach (var (mean, axis) in drawn.Where(each => each.Mean.Cone < 180))
        {
            Direction[] ring = [.. Cone(axis, mean.Cone!.Value)];
            AddRing(ring, Theme.Colour(mean.Set).ChangeIntensity(0.45), 1.3);
            names.Avoid(ring.Where((_, step) => step % 10 == 0).Select(Place), cost: 0.3);
        }

        DataPoint[] centres = [.. drawn.Select(each => Place(each.Axis))];
        foreach (var (mean, axis) in drawn.Where(each => each.Mean.Name is not null))
        {
            var colour = Theme.Colour(mean.Set).ChangeIntensity(0.6);
            names.Write(Chart, mean.Name!, Place(axis), colour, centres);
        }
    }

    protected abstract DataPoint Place(Direction direction);

    protected abstract bool IsFar(Direction direction);

    protected static DataPoint Scaled(DataPoint point, double factor) => new(factor * point.X, factor * point.Y);
}
