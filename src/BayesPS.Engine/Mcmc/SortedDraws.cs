using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Mcmc;

/// <summary>Finite draws in rising order, each remembering its place in the chains laid end to end.</summary>
internal sealed class SortedDraws
{
    private const int DigitBits = 11;
    private const int Digits = 3;
    private const int PlaceBits = 64 - (Digits * DigitBits);
    private const int Radix = 1 << DigitBits;

    private SortedDraws(double[] values, int[] places)
    {
        Values = values;
        Places = places;
    }

    public double[] Values { get; }

    public int[] Places { get; }

    public double Min => Values[0];

    public double Max => Values[^1];

    public double Median => (Values[(Values.Length - 1) / 2] / 2) + (Values[Values.Length / 2] / 2);

    /// <summary>
    /// Sorts by radix on the 33 leading bits that vary; the few draws that share those are then compared.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SortedDraws Of(double[] draws, CancellationToken cancellation)
    {
        ulong[] items = SortByLeadingBits(draws, cancellation);
        double[] values = GC.AllocateUninitializedArray<double>(draws.Length);
        int[] places = GC.AllocateUninitializedArray<int>(draws.Length);
        for (int i = 0; i < items.Length; i++)
        {
            places[i] = (int)(items[i] & ((1UL << PlaceBits) - 1));
            values[i] = draws[places[i]];
        }

        for (int start = 0, end; start < items.Length; start = end)
        {
            bool ordered = true;
            for (end = start + 1; end < items.Length && items[end] >> PlaceBits == items[start] >> PlaceBits; end++)
            {
                ordered &= values[end - 1] <= values[end];
            }

            if (!ordered)
            {
                Array.Sort(values, places, start, end - start);
            }
        }

        return new(values, places);
    }

    /// <summary>The quantile that interpolates between order statistics, R's type 7.</summary>
    public double Quantile(double probability)
    {
        double position = 1 + ((Values.Length - 1) * probability);
        int below = (int)position;
        double share = position - below;
        return share == 0 || Values[below] == Values[below - 1]
            ? Values[below - 1]
            : ((1 - share) * Values[below - 1]) + (share * Values[below]);
    }

    /// <summary>
    /// The shortest interval that holds at least this share of the draws. Whole numbers give many of one length, and
    /// then the one that holds most draws is taken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Lower, double Upper) ShortestInterval(double probability)
    {
        int span = Math.Clamp((int)Math.Ceiling((probability * Values.Length) - 1e-9), 1, Values.Length) - 1;
        int best = 0;
        int mostHeld = 0;
        for (int start = 0, end = 0; start + span < Values.Length; start++)
        {
            while (end < Values.Length && Values[end] <= Values[start + span])
            {
                end++;
            }

            double excess = Values[start + span] - Values[start] - (Values[best + span] - Values[best]);
            if (excess < 0 || (excess == 0 && end - start > mostHeld))
            {
                best = start;
                mostHeld = end - start;
            }
        }

        return (Values[best], Values[best + span]);
    }

    /// <summary>The distances from the median, sorted by merging the two sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SortedDraws Fold()
    {
        double median = Median;
        double[] values = Values;
        double[] distances = GC.AllocateUninitializedArray<double>(values.Length);
        int[] places = GC.AllocateUninitializedArray<int>(values.Length);
        for (int i = values.Length - 1, left = 0, right = i; i >= 0; i--)
        {
            int fromLeft = median - values[left] > values[right] - median ? 1 : 0;
            int taken = right + (fromLeft * (left - right));
            distances[i] = Math.Abs(values[taken] - median);
            places[i] = Places[taken];
            left += fromLeft;
            right -= 1 - fromLeft;
        }

        return new(distances, places);
    }

    /// <summary>
    /// The draws that remain, and their new places, when chains of an odd length lose their middle draw.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SortedDraws WithoutMiddles(int length)
    {
        if (length % 2 == 0)
        {
            return this;
        }

        int count = Values.Length / length * (length - 1);
        int kept = 0;
        var (values, places) = (new double[count], new int[count]);
        for (int i = 0; i < Values.Length; i++)
        {
            var (chain, draw) = Math.DivRem(Places[i], length);
            if (draw != length / 2)
            {
                values[kept] = Values[i];
                places[kept++] = Places[i] - chain - (draw > length / 2 ? 1 : 0);
            }
        }

        return new(values, places);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong[] SortByLeadingBits(double[] draws, CancellationToken cancellation)
    {
        ulong[] items = GC.AllocateUninitializedArray<ulong>(draws.Length);
        ulong[] spare = GC.AllocateUninitializedArray<ulong>(draws.Length);
        ulong least = ulong.MaxValue;
        ulong most = 0;
        for (int i = 0; i < draws.Length; i++)
        {
            // Flipping the sign bit, and every bit of a negative number, makes integer order the numbers' order.
            long bits = BitConverter.DoubleToInt64Bits(draws[i]);
            items[i] = (ulong)(bits ^ ((bits >> 63) | long.MinValue));
            least = Math.Min(least, items[i]);
            most = Math.Max(most, items[i]);
        }

        int unused = BitOperations.LeadingZeroCount((most - least) | 1);
        int[] starts = new int[Digits * Radix];
        for (int i = 0; i < items.Length; i++)
        {
            ulong key = (items[i] - least) << unused >> PlaceBits;
            items[i] = (key << PlaceBits) | (uint)i;
            starts[key % Radix]++;
            starts[Radix + ((key >> DigitBits) % Radix)]++;
            starts[(2 * Radix) + (key >> (2 * DigitBits))]++;
        }

        for (int digit = 0; digit < Digits; digit++)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = starts.AsSpan(digit * Radix, Radix);
            for (int bucket = 0, total = 0; bucket < Radix; bucket++)
            {
                int count = next[bucket];
                next[bucket] = total;
                total += count;
            }

            int shift = PlaceBits + (digit * DigitBits);
            foreach (ulong item in items)
            {
                spare[next[(int)((item >> shift) % Radix)]++] = item;
            }

            (items, spare) = (spare, items);
        }

        return items;
    }
}
