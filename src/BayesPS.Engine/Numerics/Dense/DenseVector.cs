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
            if (transpose)
            {
                SolveBackwards(Panel.Over(l, data), vector);
            }
            else
            {
                SolveForwards(Panel.Over(l, data), vector);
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
            if (transpose)
            {
                ColumnSweeps.AddDots(alpha, Panel.Over(a, data), source, target);
            }
            else
            {
                ColumnSweeps.AddColumns(alpha, Panel.Over(a, data), source, target);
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
            for (int first = 0; first < order;)
            {
                int end = BlockEnd(first, order);
                for (int j = first; j < end; j++)
                {
                    double* column = matrix.Start + (j * matrix.ColumnStep);
                    double sum = column[j] * source[j];
                    for (int i = j + 1; i < end; i++)
                    {
                        sum += column[i] * source[i];
                        target[i] += column[i] * source[j];
                    }

                    target[j] += sum;
                }

                Panel below = matrix.Block(end, first, order - end, end - first);
                if (below.Columns == ColumnSweeps.Width)
                {
                    ColumnSweeps.AddBoth(below, source + first, target + end, source + end, target + first);
                }
                else
                {
                    ColumnSweeps.AddColumns(1, below, source + first, target + end);
                    ColumnSweeps.AddDots(1, below, source + end, target + first);
                }

                first = end;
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
        Vector<double> even = default;
        Vector<double> odd = default;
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

    // A short block of columns comes first, so that every block has whole vectors below it.
    private static int BlockEnd(int first, int order) => first + 1 + ((order - first - 1) % ColumnSweeps.Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveForwards(Panel l, double* x)
    {
        for (int first = 0; first < l.Rows;)
        {
            int end = BlockEnd(first, l.Rows);
            for (int j = first; j < end; j++)
            {
                double* column = l.Start + (j * l.ColumnStep);
                double solved = x[j] / column[j];
                x[j] = solved;
                for (int i = j + 1; i < end; i++)
                {
                    x[i] -= solved * column[i];
                }
            }

            ColumnSweeps.AddColumns(-1, l.Block(end, first, l.Rows - end, end - first), x + first, x + end);
            first = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveBackwards(Panel l, double* x)
    {
        for (int end = l.Rows; end > 0; end -= ColumnSweeps.Width)
        {
            int first = Math.Max(0, end - ColumnSweeps.Width);
            ColumnSweeps.AddDots(-1, l.Block(end, first, l.Rows - end, end - first), x + end, x + first);
            for (int j = end - 1; j >= first; j--)
            {
                double* column = l.Start + (j * l.ColumnStep);
                double rest = x[j];
                for (int i = j + 1; i < end; i++)
                {
                    rest -= column[i] * x[i];
                }

                x[j] = rest / column[j];
            }
        }
    }
}
