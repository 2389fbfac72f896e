using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Products with a matrix of padded columns, four at a time, so that the long vector is read less often.
/// </summary>
internal static unsafe class ColumnProducts
{
    private const int Width = 4;

    /// <summary>result ← start + Xβ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double[][] columns, ReadOnlySpan<double> coefficients, double[] start, double[] result)
    {
        int done = 0;
        for (; done + Width <= columns.Length; done += Width)
        {
            Vector<double> b0 = new(coefficients[done]), b1 = new(coefficients[done + 1]);
            Vector<double> b2 = new(coefficients[done + 2]), b3 = new(coefficients[done + 3]);
            fixed (double* x0 = columns[done], x1 = columns[done + 1], x2 = columns[done + 2], x3 = columns[done + 3])
            fixed (double* source = done == 0 ? start : result, target = result)
            {
                for (nint i = 0, length = result.Length; i < length; i += Vector<double>.Count)
                {
                    var sum = Vector.MultiplyAddEstimate(b0, Vector.Load(x0 + i), Vector.Load(source + i));
                    sum = Vector.MultiplyAddEstimate(b1, Vector.Load(x1 + i), sum);
                    sum = Vector.MultiplyAddEstimate(b2, Vector.Load(x2 + i), sum);
                    Vector.MultiplyAddEstimate(b3, Vector.Load(x3 + i), sum).Store(target + i);
                }
            }
        }

        if (done == 0)
        {
            start.AsSpan().CopyTo(result);
        }

        for (; done < columns.Length; done++)
        {
            Vectors.AddScaled(coefficients[done], columns[done], result);
        }
    }

    /// <summary>result ← X′s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(double[][] columns, double[] vector, Span<double> result)
    {
        int done = 0;
        for (; done + Width <= columns.Length; done += Width)
        {
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            fixed (double* x0 = columns[done], x1 = columns[done + 1], x2 = columns[done + 2], x3 = columns[done + 3])
            fixed (double* source = vector)
            {
                for (nint i = 0, length = vector.Length; i < length; i += Vector<double>.Count)
                {
                    var value = Vector.Load(source + i);
                    s0 = Vector.MultiplyAddEstimate(value, Vector.Load(x0 + i), s0);
                    s1 = Vector.MultiplyAddEstimate(value, Vector.Load(x1 + i), s1);
                    s2 = Vector.MultiplyAddEstimate(value, Vector.Load(x2 + i), s2);
                    s3 = Vector.MultiplyAddEstimate(value, Vector.Load(x3 + i), s3);
                }
            }

            result[done] = Vector.Sum(s0);
            result[done + 1] = Vector.Sum(s1);
            result[done + 2] = Vector.Sum(s2);
            result[done + 3] = Vector.Sum(s3);
        }

        for (; done < columns.Length; done++)
        {
            result[done] = Vectors.Dot(columns[done], vector);
        }
    }
}
