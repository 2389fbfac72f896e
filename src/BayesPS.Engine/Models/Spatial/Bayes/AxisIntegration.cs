using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// An approximate posterior for a survey too large to sample. The coefficients are integrated out by Laplace's method,
/// and the density of the covariance parameters is evaluated along one axis for each, through the mode, and taken as
/// the product of those sections (as in INLA; Martins et al. 2013). The first axis follows the ridge of range and
/// variance.
/// </summary>
internal sealed class AxisIntegration
{
    // In standard deviations of the Gaussian at the mode.
    private const double NodeSpacing = 1.5;
    private const int MaxNodesPerSide = 10;
    private const double NegligibleFall = 4;
    private const int CellsPerSpacing = 30;
    private const double Tolerance = 1e-4;

    private readonly ParameterLayout layout;
    private readonly ISpatialLikelihood density;
    private readonly double[] mode;
    private readonly Node centre;
    private readonly Axis[] axes;

    public AxisIntegration(SpatialProblem problem, ISpatialLikelihood density, double[] mode, double[,] covariance)
    {
        layout = problem.Layout;
        this.density = density;
        this.mode = mode;
        Node? atMode = Evaluate(mode);
        SitePosterior.Require(atMode is not null);
        centre = atMode!;

        // In L⁻ᵀ the last column moves the last parameter, and all the others with it as they would follow.
        int[] all = [.. Enumerable.Range(0, layout.Count).Where(index => index != layout.Range), layout.Range];
        double[,] precision = SmallSystem.FactorWithRidge(covariance, all)!.Invert(layout.Count);
        double[][] columns = SmallSystem.FactorWithRidge(precision, all)!.InverseRoot();
        axes = new Axis[layout.Count - layout.Coefficients];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            problem.Progress?.Report(
                new WorkProgress((double)axis / axes.Length, $"Integrating along axis {axis + 1} of {axes.Length}."));
            var direction = new double[layout.Count];
            foreach (var (index, value) in all.Zip(columns[^(axis + 1)]))
            {
                direction[index] = value;
            }

            axes[axis] = Explore(direction);
        }
    }

    /// <summary>An independent draw of a point.</summary>
    public double[] Draw(RandomStream random)
    {
        double[] normals = Array.ConvertAll(centre.Coefficients, _ => random.NextNormal());
        double[] atCentre = centre.Draw(normals);
        double[] point = [.. atCentre, .. mode[layout.Coefficients..]];
        foreach (Axis axis in axes)
        {
            var (position, coefficients) = axis.Draw(random.NextDouble(), normals);
            Vectors.AddScaled(position, axis.Direction.AsSpan(layout.Coefficients), point.AsSpan(layout.Coefficients));
            Vectors.AddScaled(1, coefficients, point);
            Vectors.AddScaled(-1, atCentre, point);
        }

        return point;
    }

    private Axis Explore(double[] direction)
    {
        List<Node> nodes = [.. Side(-1).Reverse()];
        int middle = nodes.Count;
        return new Axis(direction, [.. nodes, centre, .. Side(1)], middle);

        IEnumerable<Node> Side(int side)
        {
            for (int step = 1; step <= MaxNodesPerSide; step++)
            {
                double[] point = [.. mode];
                Vectors.AddScaled(side * step * NodeSpacing, direction, point);
                if (Evaluate(point) is not { } node)
                {
                    yield break;
                }

                yield return node;
                if (node.LogDensity < centre.LogDensity - NegligibleFall)
                {
                    yield break;
                }
            }
        }
    }

    private Node? Evaluate(double[] point)
    {
        double value = density.Evaluate(point, Tolerance);
        if (!double.IsFinite(value))
        {
            return null;
        }

        double[] gradient = density.Gradient()[..layout.Coefficients];
        int[] coefficients = [.. Enumerable.Range(0, layout.Coefficients)];
        if (SmallSystem.Factor(density.Information(), coefficients) is not { } information)
        {
            return null;
        }

        double[] step = information.Solve(gradient);
        double logDensity = value + (0.5 * (Vectors.Dot(step, gradient) - information.LogDeterminant));
        Vectors.AddScaled(1, point.AsSpan(0, layout.Coefficients), step);
        return new(logDensity, step, information.InverseRoot());
    }

    // The density of the covariance parameters at one point, and the normal distribution of the coefficients given
    // them.
    private sealed record Node(double LogDensity, double[] Coefficients, double[][] Root)
    {
        public double[] Draw(double[] normals)
        {
            double[] draw = [.. Coefficients];
            foreach (var (normal, column) in normals.Zip(Root))
            {
                Vectors.AddScaled(normal, column, draw);
            }

            return draw;
        }
    }

    // A section, tabulated in fine cells that run one spacing past its last nodes.
    private sealed class Axis
    {
        private readonly Node[] nodes;
        private readonly int middle;
        private readonly double[] cumulative;

        public Axis(double[] direction, Node[] nodes, int middle)
        {
            Direction = direction;
            this.nodes = nodes;
            this.middle = middle;
            cumulative = new double[((nodes.Length + 1) * CellsPerSpacing) + 1];
            for (int cell = 1; cell < cumulative.Length; cell++)
            {
                double logDensity = Interpolate(((cell - 0.5) / CellsPerSpacing) - 1) - nodes[middle].LogDensity;
                cumulative[cell] = cumulative[cell - 1] + Math.Exp(logDensity);
            }
        }

        public double[] Direction { get; }

        /// <summary>The position at a quantile of the section, and the coefficients there.</summary>
        public (double Position, double[] Coefficients) Draw(double quantile, double[] normals)
        {
            double mass = quantile * cumulative[^1];
            int found = Array.BinarySearch(cumulative, mass);
            int cell = Math.Clamp(found < 0 ? ~found : found, 1, cumulative.Length - 1);
            double within = (mass - cumulative[cell - 1]) / (cumulative[cell] - cumulative[cell - 1]);
            double place = ((cell - 1 + within) / CellsPerSpacing) - 1;
            int left = Math.Clamp((int)Math.Floor(place), 0, Math.Max(0, nodes.Length - 2));
            double[] lower = nodes[left].Draw(normals);
            double[] upper = nodes[Math.Min(left + 1, nodes.Length - 1)].Draw(normals);
            double[] between = [.. lower.Zip(upper, (from, to) => double.Lerp(from, to, place - left))];
            return ((place - middle) * NodeSpacing, between);
        }

        // The parabola through the three nearest nodes, where a place is counted in nodes.
        private double Interpolate(double place)
        {
            if (nodes.Length < 3)
            {
                return nodes[middle].LogDensity - (0.5 * Math.Pow((place - middle) * NodeSpacing, 2));
            }

            int nearest = Math.Clamp((int)Math.Round(place), 1, nodes.Length - 2);
            double below = nodes[nearest - 1].LogDensity;
            double at = nodes[nearest].LogDensity;
            double above = nodes[nearest + 1].LogDensity;
            double offset = place - nearest;
            return at + (0.5 * offset * (above - below)) + (0.5 * offset * offset * (above + below - (2 * at)));
        }
    }
}
