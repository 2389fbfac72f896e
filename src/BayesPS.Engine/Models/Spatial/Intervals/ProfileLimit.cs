using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Finds one end of a profile-likelihood interval: the value of a parameter at which r = √(2·(ℓ̂ − ℓ)) reaches a
/// target, with ℓ maximised over the other parameters. r is nearly linear in the search's coordinates, so Newton's
/// method needs two or three such maxima.
/// </summary>
/// <param name="problem">The data.</param>
/// <param name="likelihood">Their likelihood.</param>
/// <param name="maximum">The point at which it is greatest.</param>
/// <param name="value">Its value there.</param>
/// <param name="information">Its average information there.</param>
internal sealed class ProfileLimit(
    SpatialProblem problem, ISpatialLikelihood likelihood, double[] maximum, double value, double[,] information)
{
    private const int MaxRounds = 15;
    private const double Tolerance = 1e-4;
    private const double TargetDecrement = 0.02;

    // From this near the target, one Newton step ends within about 0.01 of it.
    private const double RootSlack = 0.15;
    private const double MaxFirstLogStep = 2;
    private const double MaxStartingMove = 3;

    private readonly ParameterLayout layout = problem.Layout;
    private readonly SearchCoordinates coordinates = new(problem.Layout, maximum, information);

    /// <summary>
    /// The limit as an entry of a point; infinite if the likelihood never falls so far inside the box.
    /// </summary>
    /// <param name="index">The parameter.</param>
    /// <param name="side">−1 for the lower limit, 1 for the upper.</param>
    /// <param name="target">The r to reach.</param>
    public double Find(int index, int side, double target)
    {
        double origin = coordinates.Of(maximum)[index];
        double room = side > 0 ? coordinates.Upper[index] - origin : origin - coordinates.Lower[index];
        if (room < 1e-9)
        {
            return side * double.PositiveInfinity;
        }

        // Distances run outwards from the maximum. The limit lies beyond the inner one, and before the outer one.
        var (error, path) = Tangent(index, side);
        var last = (Distance: 0.0, Point: maximum);
        double inner = 0, outer = double.PositiveInfinity;
        double distance = Math.Min(target * error, index < layout.Coefficients ? 10 : MaxFirstLogStep);
        for (int round = 0; round < MaxRounds; round++)
        {
            distance = Math.Min(distance, room);
            double[] start = Extrapolate(last.Point, path, distance - last.Distance);
            start[index] = coordinates.ToPoint(index, origin + (side * distance));
            if (Maximize(start, index) is not { } search)
            {
                outer = distance;
                distance = (inner + outer) / 2;
                continue;
            }

            double root = Math.Sqrt(Math.Max(0, (2 * (value - search.Value)) - search.Decrement));
            if (root < target && distance >= room)
            {
                return side * double.PositiveInfinity;
            }

            (inner, outer) = root < target ? (distance, outer) : (inner, distance);
            double rootSlope = -side * ProfileSlope(search, index) / root;
            double newton = rootSlope > 0 ? distance + ((target - root) / rootSlope) : double.PositiveInfinity;
            bool bracketed = newton >= inner && newton <= outer;
            if (bracketed && Math.Abs(target - root) < RootSlack && Math.Abs(newton - distance) < 0.2 * distance)
            {
                return ToLimit(index, origin + (side * newton), newton >= room, side);
            }

            path = Secant(last.Point, search.Point, distance - last.Distance);
            last = (distance, search.Point);
            distance = bracketed || double.IsInfinity(outer) ? Math.Min(newton, 2.5 * distance) : (inner + outer) / 2;
            if (outer - inner < 0.01 * inner)
            {
                break;
            }
        }

        return ToLimit(index, origin + (side * distance), double.IsInfinity(outer), side);
    }

    private double ToLimit(int index, double coordinate, bool unbounded, int side) =>
        unbounded ? side * double.PositiveInfinity : coordinates.ToPoint(index, coordinate);

    private LikelihoodSearch? Maximize(double[] start, int index)
    {
        var search = new LikelihoodSearch(problem, likelihood)
        {
            Held = index,
            TargetDecrement = TargetDecrement,
            MinTolerance = Tolerance,
            Reports = false,
        };
        if (!search.Visit(start, Tolerance))
        {
            return null;
        }

        search.Maximize();
        return search;
    }

    // The other parameters are only near their maximum, so the slope is corrected for the Newton step that they have
    // left.
    private double ProfileSlope(LikelihoodSearch search, int index)
    {
        double[] gradient = [.. search.Gradient];
        int[] others = Array.FindAll(layout.Free(search.Point), other => other != index);
        double[] step = SmallSystem.FactorWithRidge(search.Information, others)?.Solve(gradient)
            ?? new double[layout.Count];
        foreach (int other in others)
        {
            gradient[index] -= Math.Abs(step[other]) < 1 ? search.Information[index, other] * step[other] : 0;
        }

        return coordinates.Slopes(search.Point, gradient)[index];
    }

    // The parameter's standard error, and how the others follow it outwards, under the quadratic at the maximum.
    private (double Error, double[] Path) Tangent(int index, int side)
    {
        int[] free = [.. layout.Free(maximum).Union([index]).Order()];
        var unit = new double[layout.Count];
        unit[index] = 1;
        double[] column = SmallSystem.FactorWithRidge(coordinates.Rescale(maximum, information), free)?.Solve(unit)
            ?? unit;
        double variance = column[index];
        return (Math.Sqrt(variance), Array.ConvertAll(column, covariance => side * covariance / variance));
    }

    private double[] Secant(double[] from, double[] to, double distance)
    {
        double[] path = coordinates.Of(to);
        Vectors.AddScaled(-1, coordinates.Of(from), path);
        return Array.ConvertAll(path, change => distance == 0 ? 0 : change / distance);
    }

    // A start never takes a parameter to its boundary, where the search could not tell which way to leave.
    private double[] Extrapolate(double[] from, double[] path, double distance)
    {
        double[] start = coordinates.Move(from, path, distance);
        for (int index = layout.Coefficients; index < layout.Count; index++)
        {
            start[index] = Math.Clamp(start[index], from[index] - MaxStartingMove, from[index] + MaxStartingMove);
        }

        return start;
    }
}
