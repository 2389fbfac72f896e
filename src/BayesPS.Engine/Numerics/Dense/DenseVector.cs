using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>Matrix-by-vector work. Memory bounds it, so it runs on one thread and reads the matrix once.</summary>
internal static unsafe class DenseVector
{
    /// <summary>x ← L⁻¹ x, or L′⁻¹ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(MatrixView l, bool transpose, Span<double> x)
    {
        int order = l.Rows;
        Dense.RequireConforming(l.Columns == order && x.Length == order);
        fixed (double* data = l.Data, vector = x)
        {
            var triangle = Panel.Over(l, data);
            for (int step = 0; step < order; step++)
            {
                int j = transpose ? order - 1 - step : step;
                double* diagonal = triangle.At(j, j);
                if (transpose)
                {
                    vector[j] = (vector[j] - Dot(diagonal + 1, vector + j + 1, step)) / *diagonal;
                }
                else
                {
                    AddScaled(-(vector[j] /= *diagonal), diagonal + 1, vector + j + 1, order - j - 1);
                }
            }
        }
    }

    /// <summary>y ← beta · y + alpha · A x, or A′x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        double alpha, MatrixView a, bool transpose, ReadOnlySpan<double> x, double beta, Span<double> y)
    {
        Dense.RequireConforming(
            transpose ? x.Length == a.Rows && y.Length == a.Columns : x.Length == a.Columns && y.Length == a.Rows);
        Scale(beta, y);
        fixed (double* data = a.Data, source = x, target = y)
        {
            var matrix = Panel.Over(a, data);
            for (int j = 0; j < a.Columns; j++)
            {
                if (transpose)
                {
                    target[j] += alpha * Dot(matrix.At(0, j), source, a.Rows);
                }
                else
                {
                    AddScaled(alpha * source[j], matrix.At(0, j), target, a.Rows);
                }
            }
        }
    }

    /// <summary>y ← A x, for a symmetric A given by its lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplySymmetric(MatrixView lower, ReadOnlySpan<double> x, Span<double> y)
    {
        int order = lower.Rows;
        Dense.RequireConforming(lower.Columns == order && x.Length == order && y.Length == order);
        y.Clear();
        fixed (double* data = lower.Data, source = x, target = y)
        {
            var matrix = Panel.Over(lower, data);
            for (int j = 0; j < order; j++)
            {
                target[j] += Dot(matrix.At(j, j), source + j, order - j);
                AddScaled(source[j], matrix.At(j + 1, j), target + j + 1, order - j - 1);
            }
        }
    }

    /// <summary>x ← factor · x. A factor of zero overwrites, so that x may start as anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double factor, Span<double> x)
    {
        if (factor == 0)
        {
            x.Clear();
            return;
        }

        for (int i = 0; factor != 1 && i < x.Length; i++)
        {
            x[i] *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, double* source, double* target, nint length)
    {
        nint i = 0;
        for (var spread = new Vector<double>(factor); i <= length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(spread, Vector.Load(source + i), Vector.Load(target + i)).Store(target + i);
        }

        for (; i < length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* left, double* right, nint length)
    {
        int width = Vector<double>.Count;
        Vector<double> even = default, odd = default;
        nint i = 0;
        for (; i <= length - (2 * width); i += 2 * width)
        {
            even = Vector.MultiplyAddEstimate(Vector.Load(left + i), Vector.Load(right + i), even);
            odd = Vector.MultiplyAddEstimate(Vector.Load(left + i + width), Vector.Load(right + i + width), odd);
        }

        double sum = Vector.Sum(even + odd);
        for (; i < length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }
}
