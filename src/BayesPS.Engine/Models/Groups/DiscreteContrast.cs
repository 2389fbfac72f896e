using System.Runtime.CompilerServices;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>Contrasts between two quantiles, by exact sums over the pairs of their values.</summary>
internal sealed class DiscreteContrast(DiscreteDistribution group, DiscreteDistribution baseline)
    : IndependentContrast(group, baseline)
{
    public override double Difference(double probability) => Solve(probability, isRatio: false);

    public override double Ratio(double probability) => Solve(probability, isRatio: true);

    private static double Combine(double value, double baselineValue, bool isRatio) =>
        isRatio ? value / baselineValue : value - baselineValue;

    /// <summary>Bisection in which both ends are always contrasts that some pair has.</summary>
    private double Solve(double probability, bool isRatio)
    {
        // A ratio is asked for only when the values that are not positive have next to no weight.
        int first = isRatio ? Array.FindIndex(baseline.Values, value => value > 0) : 0;
        double target = probability - DiscreteDistribution.SumRounding;
        double low = Sweep(double.NegativeInfinity, first, isRatio).Next;
        double high = Sweep(double.PositiveInfinity, first, isRatio).Previous;
        while (low < high)
        {
            double middle = Math.Min(low + ((high - low) / 2), Math.BitDecrement(high));
            var (mass, previous, next) = Sweep(middle, first, isRatio);
            if (mass >= target)
            {
                high = previous;
            }
            else
            {
                low = next;
            }
        }

        return high;
    }

    /// <summary>The probability of a contrast up to the limit, the largest such, and the least beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mass, double Previous, double Next) Sweep(double limit, int first, bool isRatio)
    {
        double[] values = group.Values;
        double mass = 0;
        double previous = double.NegativeInfinity;
        double next = double.PositiveInfinity;
        int within = 0;
        for (int index = first; index < baseline.Values.Length; index++)
        {
            double baselineValue = baseline.Values[index];
            while (within < values.Length && Combine(values[within], baselineValue, isRatio) <= limit)
            {
                within++;
            }

            mass += baseline.Weights[index] * group.Cumulative[within];
            if (within > 0)
            {
                previous = Math.Max(previous, Math.Min(limit, Combine(values[within - 1], baselineValue, isRatio)));
            }

            if (within < values.Length)
            {
                next = Math.Min(next, Combine(values[within], baselineValue, isRatio));
            }
        }

        return (mass, previous, next);
    }
}
