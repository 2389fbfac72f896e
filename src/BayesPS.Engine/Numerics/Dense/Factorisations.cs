using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// In-place work on a lower triangle, halved again and again so that nearly all of it is matrix products.
/// </summary>
internal static unsafe class Factorisations
{
    // A transpose reads this many columns side by side, whose current lines all stay in the first-level cache.
    private const int TransposedColumns = 32;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Cholesky(Panel a, ParallelContext parallelism)
    {
        if (a.Rows <= Kernel.SmallOrder)
        {
            return SmallCholesky(a);
        }

        int cut = Kernel.Cut(a.Rows);
        int rest = a.Rows - cut;
        Panel head = a.Block(0, 0, cut, cut);
        Panel below = a.Block(cut, 0, rest, cut);
        Panel tail = a.Block(cut, cut, rest, rest);
        if (!Cholesky(head, parallelism))
        {
            return false;
        }

        Products.ApplyTriangle(head.Transposed, upper: true, solve: true, below, parallelism);
        Products.Add(-1, below, below.Transposed, tail, lowerOnly: true, parallelism);
        return Cholesky(tail, parallelism);
    }

    /// <summary>L ← Z = (L L′)⁻¹, both triangles, by Takahashi's recursion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert(Panel l, ParallelContext parallelism)
    {
        if (l.Rows <= Kernel.SmallOrder)
        {
            SmallInvert(l);
            return;
        }

        int cut = Kernel.Cut(l.Rows);
        Invert(l.Block(cut, cut, l.Rows - cut, l.Rows - cut), parallelism);
        ExtendInverse(l, cut, parallelism);
    }

    /// <summary>Completes Z, given its trailing block Z₂₂ and the first columns of L, which it replaces.</summary>
    /// <remarks>
    /// With Y = L₂₁ L₁₁⁻¹, Z₂₁ = −Z₂₂ Y and Z₁₁ = (L₁₁ L₁₁′)⁻¹ − Y′ Z₂₁. Y′ borrows the room of Z₁₂.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExtendInverse(Panel z, int columns, ParallelContext parallelism)
    {
        int rest = z.Rows - columns;
        Panel head = z.Block(0, 0, columns, columns);
        Panel below = z.Block(columns, 0, rest, columns);
        Panel beside = z.Block(0, columns, columns, rest);
        Products.ApplyTriangle(head, upper: false, solve: true, below, parallelism);
        Transpose(below, beside);
        Products.Scale(0, below, lowerOnly: false);
        Products.Add(-1, z.Block(columns, columns, rest, rest), beside.Transposed, below, false, parallelism);
        Invert(head, parallelism);
        Products.Add(-1, beside, below, head, lowerOnly: true, parallelism);
        Mirror(z.Block(0, 0, z.Rows, columns));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool SmallCholesky(Panel a)
    {
        for (int j = 0; j < a.Rows; j++)
        {
            double* column = a.At(0, j);
            if (column[j] is not (> 0 and < double.PositiveInfinity))
            {
                return false;
            }

            column[j] = Math.Sqrt(column[j]);
            double reciprocal = 1 / column[j];
            for (int i = j + 1; i < a.Rows; i++)
            {
                column[i] *= reciprocal;
            }

            for (int k = j + 1; k < a.Rows; k++)
            {
                DenseVector.AddScaled(-column[k], column + k, a.At(k, k), a.Rows - k);
            }
        }

        return true;
    }

    // The same recursion, a column at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SmallInvert(Panel l)
    {
        double* y = stackalloc double[Kernel.SmallOrder];
        for (int j = l.Rows - 1; j >= 0; j--)
        {
            int rest = l.Rows - j - 1;
            double* diagonal = l.At(j, j);
            double* below = diagonal + 1;
            double reciprocal = 1 / *diagonal;
            for (int i = 0; i < rest; i++)
            {
                y[i] = below[i] * reciprocal;
                below[i] = 0;
            }

            ColumnSweeps.AddColumns(-1, l.Block(j + 1, j + 1, rest, rest), y, below);
            *diagonal = (reciprocal * reciprocal) - DenseVector.Dot(y, below, rest);
            for (int i = 0; i < rest; i++)
            {
                diagonal[(i + 1) * l.ColumnStep] = below[i];
            }
        }
    }

    // Copies the lower trapezium of a tall matrix over the diagonal, into the rows of its square.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mirror(Panel a)
    {
        for (int first = 0; first < a.Columns; first += TransposedColumns)
        {
            int count = Math.Min(TransposedColumns, a.Columns - first);
            int end = first + count;
            for (int j = first; j < end; j++)
            {
                for (int i = j + 1; i < end; i++)
                {
                    *a.At(j, i) = *a.At(i, j);
                }
            }

            Transpose(a.Block(end, first, a.Rows - end, count), a.Block(first, end, count, a.Rows - end));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(Panel source, Panel target)
    {
        nint across = source.ColumnStep;
        for (int first = 0; first < source.Columns; first += TransposedColumns)
        {
            int count = Math.Min(TransposedColumns, source.Columns - first);
            for (int row = 0; row < source.Rows; row++)
            {
                double* from = source.Start + row + (first * across);
                double* to = target.Start + first + (row * target.ColumnStep);
                double* end = to + count;
                for (; to + 4 <= end; to += 4, from += 4 * across)
                {
                    Vector256.Create(from[0], from[across], from[2 * across], from[3 * across]).Store(to);
                }

                for (; to < end; to++, from += across)
                {
                    *to = *from;
                }
            }
        }
    }
}
