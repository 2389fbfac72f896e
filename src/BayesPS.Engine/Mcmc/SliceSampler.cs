using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// The points of a line whose log density is above a level: that of the current point less an exponential variate.
/// Implement it on a struct, so that the sampler is compiled for it and allocates nothing.
/// </summary>
internal interface ISlice<in TPoint>
{
    bool Contains(TPoint point);
}

/// <summary>Neal's (2003) slice sampler in one dimension. An update needs no tuning and is never rejected.</summary>
internal static class SliceSampler
{
    /// <summary>
    /// Places an interval of the given width at random about the current point, and widens it by that much at a time
    /// until both ends are outside the slice or it is <paramref name="maxSteps"/> widths long.
    /// </summary>
    public static (double Low, double High) StepOut<TSlice>(
        ref TSlice slice, double current, double width, int maxSteps, RandomStream random)
        where TSlice : struct, ISlice<double>
    {
        double low = current - (width * random.NextDouble());
        double high = low + width;
        int stepsDown = random.Next(maxSteps);
        int stepsUp = maxSteps - 1 - stepsDown;
        for (int step = 0; step < stepsDown && slice.Contains(low); step++)
        {
            low -= width;
        }

        for (int step = 0; step < stepsUp && slice.Contains(high); step++)
        {
            high += width;
        }

        return (low, high);
    }

    /// <summary>
    /// Draws a point of the slice from the interval, which each miss shrinks towards the current point. It gives null,
    /// and the chain should stay where it is, once the interval is no wider than <paramref name="minWidth"/> or
    /// <paramref name="maxProposals"/> have missed. The point returned is the last that the slice was asked about.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double? Shrink<TSlice>(
        ref TSlice slice,
        double current,
        (double Low, double High) interval,
        RandomStream random,
        double minWidth = 0,
        int maxProposals = int.MaxValue)
        where TSlice : struct, ISlice<double>
    {
        var (low, high) = interval;
        for (int proposals = 0; proposals < maxProposals && high - low > minWidth; proposals++)
        {
            double proposal = low + ((high - low) * random.NextDouble());
            if (slice.Contains(proposal))
            {
                return proposal;
            }

            if (proposal < current)
            {
                low = proposal;
            }
            else
            {
                high = proposal;
            }
        }

        return null;
    }

    /// <summary>The same on the whole numbers from <paramref name="low"/> to <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShrinkWhole<TSlice>(ref TSlice slice, int current, int low, int high, RandomStream random)
        where TSlice : struct, ISlice<int>
    {
        while (true)
        {
            int proposal = random.Next(low, high + 1);
            if (proposal == current || slice.Contains(proposal))
            {
                return proposal;
            }

            if (proposal < current)
            {
                low = proposal + 1;
            }
            else
            {
                high = proposal - 1;
            }
        }
    }
}
