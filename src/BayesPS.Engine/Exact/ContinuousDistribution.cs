using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Exact;

/// <summary>A distribution whose density is smooth on the scale of a link: link(X) = centre + scale · Z.</summary>
internal sealed class ContinuousDistribution : Distribution
{
    private const int MaxCachedTables = 1024;
    private const int MaxDepth = 60;

    private static readonly ConcurrentDictionary<(PosteriorForm, double, double), DensityTable> Tables = [];

    private readonly DensityTable table;
    private readonly Link link;
    private readonly double centre;
    private readonly double scale;
    private Panel[]? panels;

    private ContinuousDistribution(DensityTable table, Link link, double centre, double scale)
    {
        this.table = table;
        this.link = link;
        this.centre = centre;
        this.scale = scale;
    }

    private enum Link
    {
        Identity,
        Log,
        Logit,
    }

    /// <summary>A typical value.</summary>
    public double Centre => ValueAt(0);

    /// <summary>About one standard deviation, even where none exists.</summary>
    public double Spread => (ValueAt(1) - ValueAt(-1)) / 2;

    /// <summary>The error that rounding a value causes in a probability. No quadrature can do better.</summary>
    public double RoundingError => 1e-15 * Math.Abs(Centre) / Math.Max(Spread, double.Epsilon);

    /// <summary>Student's t, or the exponential of one.</summary>
    public static ContinuousDistribution Student(double location, double scale, double freedom, bool onLogs)
    {
        var table = Cached(
            (PosteriorForm.Student, freedom, 0), z => -(freedom + 1) / 2 * NearZero.Log1p(z * z / freedom));
        return new(table, onLogs ? Link.Log : Link.Identity, location, scale);
    }

    // With δ the distance from the mode of logit X, the log density is aδ − (a + b) log(1 + (e^δ − 1) a/(a + b)).
    // Exchanging a and b only reverses δ, and the form with the lesser first loses no digits.
    public static ContinuousDistribution Beta(double a, double b)
    {
        double scale = Math.Sqrt((1 / a) + (1 / b));
        double lesser = Math.Min(a, b);
        double step = a <= b ? scale : -scale;
        var table = Cached(
            (PosteriorForm.Beta, a, b),
            z => (lesser * step * z) - ((a + b) * NearZero.Log1p(lesser / (a + b) * NearZero.Expm1(step * z))));
        return new(table, Link.Logit, Math.Log(a / b), scale);
    }

    public static ContinuousDistribution Gamma(double shape, double rate)
    {
        double scale = 1 / Math.Sqrt(shape);
        var table = Cached((PosteriorForm.Gamma, shape, 0), z => shape * ((scale * z) - NearZero.Expm1(scale * z)));
        return new(table, Link.Log, Math.Log(shape / rate), scale);
    }

    public override double AtMost(double value) => table.Below(Standardize(value));

    public override double Above(double value) => table.Above(Standardize(value));

    public override double Quantile(double probability) => ValueAt(table.Quantile(probability));

    public override double Expect(Func<double, double> probability, double tolerance)
    {
        panels ??= [.. table.Edges.Zip(table.Edges.Skip(1), (low, high) => new Panel(this, low, high))];
        double sum = 0;
        foreach (var panel in panels)
        {
            sum += panel.Integrate(probability, tolerance, 0);
        }

        return Math.Clamp(sum, 0, 1);
    }

    private static DensityTable Cached((PosteriorForm, double, double) key, Func<double, double> logDensity)
    {
        if (Tables.TryGetValue(key, out var known))
        {
            return known;
        }

        if (Tables.Count >= MaxCachedTables)
        {
            Tables.Clear();
        }

        return Tables.GetOrAdd(key, new DensityTable(logDensity));
    }

    private double ValueAt(double z)
    {
        double linked = centre + (scale * z);
        return link switch
        {
            Link.Identity => linked,
            Link.Log => Math.Min(Math.Exp(linked), double.MaxValue),
            _ => 1 / (1 + Math.Exp(-linked)),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Standardize(double value)
    {
        double linked = link switch
        {
            Link.Identity => value,
            Link.Log => Math.Log(Math.Max(value, 0)),
            _ => MonotoneRoot.Logit(value),
        };
        return (linked - centre) / scale;
    }

    /// <summary>An interval of Z in adaptive quadrature. It keeps its nodes and halves for reuse.</summary>
    private sealed class Panel(ContinuousDistribution owner, double low, double high)
    {
        private readonly double mass = owner.table.Between(low, high);
        private double[]? values;
        private double[]? densities;
        private Panel? lowerHalf;
        private Panel? upperHalf;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Integrate(Func<double, double> probability, double tolerance, int depth)
        {
            if (mass < tolerance / 100)
            {
                return 0;
            }

            double lowest = owner.ValueAt(low);
            double highest = owner.ValueAt(high);
            double first = probability(lowest);
            double last = probability(highest);
            bool isMonotone = lowest >= 0 || highest <= 0;
            double range = isMonotone ? Math.Abs(last - first) : 1;
            if (mass * range < tolerance / 100 || depth == MaxDepth)
            {
                return mass * (first + last) / 2;
            }

            if (values is null || densities is null)
            {
                (values, densities) = PlaceNodes();
            }

            Span<double> terms = stackalloc double[Chebyshev.Count];
            terms[0] = first * densities[0];
            terms[^1] = last * densities[^1];
            for (int node = 1; node < terms.Length - 1; node++)
            {
                terms[node] = probability(values[node]) * densities[node];
            }

            if (!(Chebyshev.Error(terms) > tolerance))
            {
                return Chebyshev.Integrate(terms);
            }

            lowerHalf ??= new(owner, low, (low + high) / 2);
            upperHalf ??= new(owner, (low + high) / 2, high);
            return lowerHalf.Integrate(probability, tolerance, depth + 1)
                + upperHalf.Integrate(probability, tolerance, depth + 1);
        }

        private (double[] Values, double[] Densities) PlaceNodes()
        {
            double half = (high - low) / 2;
            double[] nodeValues = new double[Chebyshev.Count];
            double[] nodeDensities = new double[Chebyshev.Count];
            for (int node = 0; node < nodeValues.Length; node++)
            {
                double z = low + (half * (1 + Chebyshev.Nodes[node]));
                nodeValues[node] = owner.ValueAt(z);
                nodeDensities[node] = half * owner.table.Density(z);
            }

            return (nodeValues, nodeDensities);
        }
    }
}
