using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BayesPS.Engine.Numerics;

/// <summary>Arrays filled out with zeros to a whole number of vectors, so that a kernel needs no scalar tail.</summary>
internal static class Padded
{
    public static int Length(int count) =>
        (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    public static double[] Zeros(int count) => new double[Length(count)];

    public static double[][] Zeros(int arrays, int count)
    {
        var all = new double[arrays][];
        for (int i = 0; i < arrays; i++)
        {
            all[i] = Zeros(count);
        }

        return all;
    }

    public static double[] Copy(ReadOnlySpan<double> values)
    {
        double[] copy = Zeros(values.Length);
        values.CopyTo(copy);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> AsVectors(this double[] padded) =>
        MemoryMarshal.Cast<double, Vector<double>>(padded.AsSpan());
}
