using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>
/// The predictive distribution of one row's response, when its latent value, nugget included, is normal. In the user's
/// units.
/// </summary>
internal readonly struct ResponseForecast(
    SglmmFamily kind, double? dispersion, double size, double latent, double latentStdDev)
{
    // A lower tail under this is integrated for itself, rather than found by subtraction.
    private const double SmallTail = 1e-3;

    // The edges of the quadrature's panels, in widths from a centre.
    private static readonly double[] EdgeOffsets = [-64, -32, -16, -8, -4, -2, -1, 0, 1, 2, 4, 8, 16, 32, 64];
    private static readonly GaussLegendreRule Rule = new(0, 1, 6);

    private readonly ResponseFamily family = new(kind, dispersion ?? double.PositiveInfinity);
    private readonly double spread = Math.Max(latentStdDev, kind == SglmmFamily.Gaussian ? 1e-150 : 1e-6);

    public double Mean => kind switch
    {
        SglmmFamily.Gaussian => latent,
        SglmmFamily.Binomial => size * new ResponseForecast(kind, null, 1, latent, spread).Rank(1).Tied,
        _ => Math.Min(size * Math.Exp(latent + (0.5 * spread * spread)), double.MaxValue),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResponseRank Rank(double response)
    {
        if (kind == SglmmFamily.Gaussian)
        {
            double z = (response - latent) / spread;
            return new(NormalBelow(z), 0, NormalBelow(-z), (-0.5 * z * z) - Math.Log(spread) - Constants.LogSqrt2Pi);
        }

        double mode = JointMode(response);
        double peak = LogJoint(response, mode);
        double constant = family.Constant(response, size);
        double mass = 0, below = 0, above = 0;
        foreach (var (at, weight) in Nodes(response, mode))
        {
            // P(Y > y | η) is a distribution function in η whose density is p(y | η) times a simple rate. Integrating
            // by parts moves the distribution function to the normal, so no incomplete Gamma or Beta is needed at any
            // count.
            double z = (at - latent) / spread;
            double kernel = family.At(response, size, at).Kernel;
            double probability = weight * Math.Exp(kernel + constant);
            mass += weight * Math.Exp(kernel - (0.5 * z * z) - peak);
            if (probability > 0)
            {
                var (atLeastRate, aboveRate) = Rates(response, at);
                double tail = NormalBelow(-Math.Abs(z));
                below += probability * atLeastRate * (z < 0 ? tail : 1 - tail);
                above += probability * aboveRate * (z < 0 ? 1 - tail : tail);
            }
        }

        double logTied = Math.Min(0, peak + constant + Math.Log(mass / spread) - Constants.LogSqrt2Pi);
        double tied = Math.Exp(logTied);

        // With a small dispersion the lower tail's integrand extends past the panels, but that tail is then large.
        double rest = 1 - tied - above;
        return new(rest < SmallTail ? below : rest, tied, above, logTied);
    }

    private static double NormalBelow(double z) => 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    // The derivatives in η of P(Y ≥ y | η) and of P(Y > y | η), each divided by p(y | η).
    private (double AtLeast, double Above) Rates(double response, double at)
    {
        if (kind == SglmmFamily.Binomial)
        {
            return (response * family.InverseLink(-at), (size - response) * family.InverseLink(at));
        }

        double mean = size * Math.Exp(Math.Min(at, 200));
        return (response, dispersion is { } shape ? mean * (response + shape) / (mean + shape) : mean);
    }

    private double LogJoint(double response, double at) =>
        family.At(response, size, at).Kernel - (0.5 * Math.Pow((at - latent) / spread, 2));

    private double JointWidth(double response, double at) =>
        1 / Math.Sqrt(family.At(response, size, at).Weight + (1 / (spread * spread)));

    // The joint density is log-concave: double a step until its slope turns, then bisect to a fraction of its width.
    private double JointMode(double response)
    {
        double direction = family.At(response, size, latent).Score < 0 ? -1 : 1;
        double near = latent;
        double far = latent + (direction * spread);
        while (direction * JointSlope(response, far) > 0)
        {
            near = far;
            far += far - latent;
        }

        for (int step = 0; step < 100 && IsWide(response, near, far); step++)
        {
            double middle = (near + far) / 2;
            if (direction * JointSlope(response, middle) > 0)
            {
                near = middle;
            }
            else
            {
                far = middle;
            }
        }

        return (near + far) / 2;
    }

    private bool IsWide(double response, double near, double far) =>
        Math.Abs(far - near) > 0.1 * Math.Min(JointWidth(response, near), JointWidth(response, far));

    private double JointSlope(double response, double at) =>
        family.At(response, size, at).Score - ((at - latent) / (spread * spread));

    // The normal, the likelihood and their product may differ in width by any factor, so each lays its own panels.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double At, double Weight)[] Nodes(double response, double mode)
    {
        double empirical = family.EmpiricalLatent(response, size);
        double likelihoodWidth = Math.Min(1, 1 / Math.Sqrt(family.At(response, size, empirical).Weight));
        double width = JointWidth(response, mode);
        var edges = new double[3 * EdgeOffsets.Length];
        for (int i = 0; i < EdgeOffsets.Length; i++)
        {
            edges[3 * i] = latent + (spread * EdgeOffsets[i]);
            edges[(3 * i) + 1] = empirical + (likelihoodWidth * EdgeOffsets[i]);
            edges[(3 * i) + 2] = mode + (width * EdgeOffsets[i]);
        }

        Array.Sort(edges);
        var nodes = new (double, double)[(edges.Length - 1) * Rule.Order];
        for (int i = 0; i < nodes.Length; i++)
        {
            var (panel, node) = Math.DivRem(i, Rule.Order);
            double length = edges[panel + 1] - edges[panel];
            nodes[i] = (edges[panel] + (length * Rule.GetAbscissa(node)), length * Rule.GetWeight(node));
        }

        return nodes;
    }
}
