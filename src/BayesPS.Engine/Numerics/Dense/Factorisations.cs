using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// In-place work on a lower triangle, halved again and again so that nearly all of it is matrix products.
/// </summary>
internal static unsafe class Factorisations
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Cholesky(Panel a, ParallelContext parallelism)
    {
        if (a.Rows <= Kernel.SmallOrder)
        {
            return SmallCholesky(a);
        }

        var (head, below, tail) = Halve(a);
        if (!Cholesky(head, parallelism))
        {
            return false;
        }

        Products.ApplyTriangle(head.Transposed, upper: true, solve: true, below, parallelism);
        Products.Add(-1, below, below.Transposed, tail, lowerOnly: true, parallelism);
        return Cholesky(tail, parallelism);
    }

    /// <summary>L ← L⁻¹, whose off-diagonal block is −L₂₂⁻¹ L₂₁ L₁₁⁻¹.</summary>
    public static void Invert(Panel l, ParallelContext parallelism)
    {
        if (l.Rows <= Kernel.SmallOrder)
        {
            SmallInvert(l);
            return;
        }

        var (head, below, tail) = Halve(l);
        Products.Scale(-1, below, lowerOnly: false);
        Products.ApplyTriangle(head, upper: false, solve: true, below, parallelism);
        Products.ApplyTriangle(tail.Transposed, upper: true, solve: true, below.Transposed, parallelism);
        Invert(head, parallelism);
        Invert(tail, parallelism);
    }

    /// <summary>L ← the lower triangle of L′L.</summary>
    public static void Gram(Panel l, ParallelContext parallelism)
    {
        if (l.Rows <= Kernel.SmallOrder)
        {
            SmallGram(l);
            return;
        }

        var (head, below, tail) = Halve(l);
        Gram(head, parallelism);
        Products.Add(1, below.Transposed, below, head, lowerOnly: true, parallelism);
        Products.ApplyTriangle(tail, upper: false, solve: false, below.Transposed, parallelism);
        Gram(tail, parallelism);
    }

    private static (Panel Head, Panel Below, Panel Tail) Halve(Panel a)
    {
        int cut = Kernel.Cut(a.Rows);
        int rest = a.Rows - cut;
        return (a.Block(0, 0, cut, cut), a.Block(cut, 0, rest, cut), a.Block(cut, cut, rest, rest));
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

            double reciprocal = 1 / (column[j] = Math.Sqrt(column[j]));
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SmallInvert(Panel l)
    {
        // Column j of the inverse is −(the inverse found so far) · (column j of L) / L[j, j].
        for (int j = l.Rows - 1; j >= 0; j--)
        {
            double* column = l.At(0, j);
            column[j] = 1 / column[j];
            for (int k = l.Rows - 1; k > j; k--)
            {
                double factor = -column[j] * column[k];
                column[k] = 0;
                DenseVector.AddScaled(factor, l.At(k, k), column + k, l.Rows - k);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SmallGram(Panel l)
    {
        for (int j = 0; j < l.Rows; j++)
        {
            for (int i = j; i < l.Rows; i++)
            {
                *l.At(i, j) = DenseVector.Dot(l.At(i, i), l.At(i, j), l.Rows - i);
            }
        }
    }
}
