using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Products of a pinned matrix and a vector. They read four columns side by side, which quarters the traffic in the
/// vectors and gives the processor four independent sums.
/// </summary>
internal static unsafe class ColumnSweeps
{
    public const int Width = 4;

    /// <summary>y += alpha · A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddColumns(double alpha, in Panel a, double* x, double* y)
    {
        nint rows = a.Rows;
        int j = 0;
        for (; j + Width <= a.Columns; j += Width)
        {
            var four = new FourColumns(a, j);
            var factors = new Four(alpha * x[j], alpha * x[j + 1], alpha * x[j + 2], alpha * x[j + 3]);
            nint i = 0;
            for (; i <= rows - Vector<double>.Count; i += Vector<double>.Count)
            {
                (Vector.Load(y + i) + four.Load(i).Dot(factors)).Store(y + i);
            }

            for (; i < rows; i++)
            {
                y[i] += four.Dot(i, factors);
            }
        }

        for (; j < a.Columns; j++)
        {
            DenseVector.AddScaled(alpha * x[j], a.At(0, j), y, rows);
        }
    }

    /// <summary>y += alpha · A′x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddDots(double alpha, in Panel a, double* x, double* y)
    {
        nint rows = a.Rows;
        int j = 0;
        for (; j + Width <= a.Columns; j += Width)
        {
            var four = new FourColumns(a, j);
            Four sums = default;
            nint i = 0;
            for (; i <= rows - Vector<double>.Count; i += Vector<double>.Count)
            {
                sums = sums.AddScaled(Vector.Load(x + i), four.Load(i));
            }

            four.FinishDots(sums, i, rows, x, alpha, y + j);
        }

        for (; j < a.Columns; j++)
        {
            y[j] += alpha * DenseVector.Dot(a.At(0, j), x, rows);
        }
    }

    /// <summary>y += A x and v += A′u in one reading of A, which has four columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddBoth(in Panel a, double* x, double* y, double* u, double* v)
    {
        nint rows = a.Rows;
        var four = new FourColumns(a, 0);
        var factors = new Four(x[0], x[1], x[2], x[3]);
        Four sums = default;
        nint i = 0;
        for (; i <= rows - Vector<double>.Count; i += Vector<double>.Count)
        {
            Four entries = four.Load(i);
            sums = sums.AddScaled(Vector.Load(u + i), entries);
            (Vector.Load(y + i) + entries.Dot(factors)).Store(y + i);
        }

        four.FinishDots(sums, i, rows, u, 1, v);
        for (; i < rows; i++)
        {
            y[i] += four.Dot(i, factors);
        }
    }

    // A vector for each of four columns.
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Four(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        public readonly Vector<double> A = a;
        public readonly Vector<double> B = b;
        public readonly Vector<double> C = c;
        public readonly Vector<double> D = d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Four(double a, double b, double c, double d)
            : this(new Vector<double>(a), new Vector<double>(b), new Vector<double>(c), new Vector<double>(d))
        {
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Dot(Four other) =>
            Vector.MultiplyAddEstimate(A, other.A, B * other.B) + Vector.MultiplyAddEstimate(C, other.C, D * other.D);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Four AddScaled(Vector<double> scale, Four other) => new(
            Vector.MultiplyAddEstimate(scale, other.A, A),
            Vector.MultiplyAddEstimate(scale, other.B, B),
            Vector.MultiplyAddEstimate(scale, other.C, C),
            Vector.MultiplyAddEstimate(scale, other.D, D));
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct FourColumns(in Panel matrix, int first)
    {
        private readonly double* a = matrix.Start + (first * matrix.ColumnStep);
        private readonly double* b = matrix.Start + ((first + 1) * matrix.ColumnStep);
        private readonly double* c = matrix.Start + ((first + 2) * matrix.ColumnStep);
        private readonly double* d = matrix.Start + ((first + 3) * matrix.ColumnStep);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Four Load(nint row) =>
            new(Vector.Load(a + row), Vector.Load(b + row), Vector.Load(c + row), Vector.Load(d + row));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Dot(nint row, Four factors) =>
            (a[row] * factors.A[0]) + (b[row] * factors.B[0]) + ((c[row] * factors.C[0]) + (d[row] * factors.D[0]));

        // Adds the rows that fill no vector to the sums, and alpha times each total to its target.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void FinishDots(Four sums, nint from, nint to, double* x, double alpha, double* targets)
        {
            double first = Vector.Sum(sums.A);
            double second = Vector.Sum(sums.B);
            double third = Vector.Sum(sums.C);
            double fourth = Vector.Sum(sums.D);
            for (nint row = from; row < to; row++)
            {
                first += a[row] * x[row];
                second += b[row] * x[row];
                third += c[row] * x[row];
                fourth += d[row] * x[row];
            }

            targets[0] += alpha * first;
            targets[1] += alpha * second;
            targets[2] += alpha * third;
            targets[3] += alpha * fourth;
        }
    }
}
