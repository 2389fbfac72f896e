using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Exact;

/// <summary>
/// The distribution function of a smooth density with one mode, as a Chebyshev series on each of some panels.
/// It needs no normalising constant, so it is as accurate for 10¹² trials as for ten, and as fast. Either tail is good
/// to about eight digits down to 10⁻¹⁰.
/// </summary>
internal sealed class DensityTable
{
    private const double PanelTolerance = 1e-9;
    private const double MinWidth = 1.0 / 32;
    private const double NegligibleMass = 1e-18;

    private readonly Func<double, double> logDensity;
    private readonly double[][] integrals;
    private readonly double[] massBelow;
    private readonly double[] massAbove;
    private readonly double total;

    /// <param name="logDensity">Has its maximum, 0, at 0, and a curvature there of about 1.</param>
    public DensityTable(Func<double, double> logDensity)
    {
        this.logDensity = logDensity;
        var left = Tabulate(-1);
        var right = Tabulate(1);
        left.Reverse();
        Edges = [.. left.Select(panel => panel.OuterEdge), 0, .. right.Select(panel => panel.OuterEdge)];
        integrals = [.. left.Concat(right).Select(panel => panel.Integral)];
        massBelow = new double[Edges.Length];
        massAbove = new double[Edges.Length];
        double[] masses = Array.ConvertAll(integrals, integral => Chebyshev.Evaluate(integral, 1));
        for (int panel = 0; panel < masses.Length; panel++)
        {
            massBelow[panel + 1] = massBelow[panel] + masses[panel];
            massAbove[^(panel + 2)] = massAbove[^(panel + 1)] + masses[^(panel + 1)];
        }

        total = massBelow[^1];
    }

    /// <summary>The ends of the panels, in rising order.</summary>
    public double[] Edges { get; }

    public double Density(double z) => Math.Exp(logDensity(z)) / total;

    public double Below(double z) => Tail(z, isUpper: false);

    public double Above(double z) => Tail(z, isUpper: true);

    /// <summary>The probability between two points, from the tail that loses no digits.</summary>
    public double Between(double low, double high) => low < 0 ? Below(high) - Below(low) : Above(low) - Above(high);

    public double Quantile(double probability)
    {
        int panel = 0;
        while (panel < integrals.Length - 1 && massBelow[panel + 1] < probability * total)
        {
            panel++;
        }

        double low = Edges[panel];
        double width = Edges[panel + 1] - low;
        double share = ((probability * total) - massBelow[panel]) / (massBelow[panel + 1] - massBelow[panel]);
        double start = Math.Clamp(share, 0, 1);
        double slope = width * Density(low + (start * width));
        return low + (width * MonotoneRoot.Find(Excess, start, slope, 1e-13));

        double Excess(double fraction) => probability <= 0.5
            ? Below(low + (fraction * width)) - probability
            : 1 - probability - Above(low + (fraction * width));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Tail(double z, bool isUpper)
    {
        double[] edges = Edges;
        if (!(z > edges[0] && z < edges[^1]))
        {
            return z > 0 == isUpper ? 0 : 1;
        }

        int panel = 0;
        for (int end = edges.Length - 1; end - panel > 1;)
        {
            int middle = (panel + end) / 2;
            if (z < edges[middle])
            {
                end = middle;
            }
            else
            {
                panel = middle;
            }
        }

        double x = (2 * (z - edges[panel]) / (edges[panel + 1] - edges[panel])) - 1;
        double part = Chebyshev.Evaluate(integrals[panel], x);
        double mass = isUpper ? massAbove[panel] - part : massBelow[panel] + part;
        return Math.Clamp(mass / total, 0, 1);
    }

    /// <summary>The panels from the mode outwards, each as wide as its series allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(double OuterEdge, double[] Integral)> Tabulate(int direction)
    {
        var panels = new List<(double, double[])>();
        Span<double> values = stackalloc double[Chebyshev.Count];
        double edge = 0;
        double width = 2;
        double height = 1;
        while (height * (1 + Math.Abs(edge)) > NegligibleMass)
        {
            double half = width / 2;
            double centre = edge + (direction * half);
            for (int node = 0; node < values.Length; node++)
            {
                values[node] = half * Math.Exp(logDensity(centre + (half * Chebyshev.Nodes[node])));
            }

            if (width > MinWidth && Chebyshev.Error(values) > PanelTolerance * half * height)
            {
                width *= 0.6;
                continue;
            }

            edge += direction * width;
            height = (direction < 0 ? values[0] : values[^1]) / half;
            panels.Add((edge, Chebyshev.Antiderivative(values)));
            width *= 1.5;
        }

        return panels;
    }
}
