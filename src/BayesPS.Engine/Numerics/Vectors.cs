using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Dot products and scaled sums that are fully optimised on their first call, and add in an order that no alignment
/// changes.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(x);
        var right = MemoryMarshal.Cast<double, Vector<double>>(y[..x.Length]);
        Vector<double> even = default;
        Vector<double> odd = default;
        int block = 0;
        for (; block + 1 < left.Length; block += 2)
        {
            even += left[block] * right[block];
            odd += left[block + 1] * right[block + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = block * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>y ← y + scale·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(x);
        var target = MemoryMarshal.Cast<double, Vector<double>>(y[..x.Length]);
        for (int block = 0; block < source.Length; block++)
        {
            target[block] += scale * source[block];
        }

        for (int i = source.Length * Vector<double>.Count; i < x.Length; i++)
        {
            y[i] += scale * x[i];
        }
    }

    /// <summary>Copies some entries to the start of <paramref name="space"/>, and gives that part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Gather(ReadOnlySpan<double> x, ReadOnlySpan<int> indices, Span<double> space)
    {
        for (int i = 0; i < indices.Length; i++)
        {
            space[i] = x[indices[i]];
        }

        return space[..indices.Length];
    }

    /// <summary>The largest |xᵢ − yᵢ|.</summary>
    public static double MaxDifference(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(x[i] - y[i]));
        }

        return largest;
    }
}
