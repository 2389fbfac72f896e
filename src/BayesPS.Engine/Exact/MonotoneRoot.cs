using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Exact;

/// <summary>The root of a rising function, by secant steps that fall back on bisection.</summary>
internal static class MonotoneRoot
{
    private const int MaxSteps = 300;
    private const int StepsBeforeBisection = 8;

    /// <param name="function">Negative below the root and positive above it. It may be infinite.</param>
    /// <param name="start">The first guess. The argument should be scaled so that 1 is a large step.</param>
    /// <param name="slope">The function's slope there, roughly.</param>
    /// <param name="tolerance">The length of step at which to stop.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Find(Func<double, double> function, double start, double slope, double tolerance)
    {
        double below = double.NegativeInfinity;
        double above = double.PositiveInfinity;
        double point = start;
        double value = function(point);
        double reach = 1;
        for (int step = 0; step < MaxSteps && value != 0; step++)
        {
            if (value < 0)
            {
                below = point;
            }
            else
            {
                above = point;
            }

            double next = point - (value / slope);
            bool isInside = next > below && next < above;
            if (double.IsFinite(above - below))
            {
                bool isSlow = step >= StepsBeforeBisection && step % 2 == 0;
                next = isInside && !isSlow ? next : (below + above) / 2;
            }
            else if (!isInside || Math.Abs(next - point) > reach)
            {
                next = value < 0 ? point + reach : point - reach;
                reach *= 2;
            }

            if (Math.Abs(next - point) <= tolerance)
            {
                return next;
            }

            double nextValue = function(next);
            slope = (nextValue - value) / (next - point);
            point = next;
            value = nextValue;
        }

        return point;
    }

    /// <summary>Log odds, on which scale a distribution function is nearly straight.</summary>
    public static double Logit(double probability)
    {
        double bounded = Math.Clamp(probability, 0, 1);
        return Math.Log(bounded / (1 - bounded));
    }
}
