namespace BayesPS.Engine.Numerics;

/// <summary>
/// Dense matrix algebra: the checked entry to the kernels. A triangular or symmetric matrix is its lower triangle;
/// the upper one is never read, and only an inverse writes it.
/// </summary>
internal static unsafe class Dense
{
    /// <summary>C ← beta · C + alpha · A · B, either factor transposed as asked.</summary>
    public static void Multiply(
        double alpha,
        MatrixView a,
        bool transposeA,
        MatrixView b,
        bool transposeB,
        double beta,
        MatrixView c,
        ParallelContext parallelism) =>
        Multiply(alpha, a, transposeA, b, transposeB, beta, c, lowerOnly: false, parallelism);

    /// <summary>The same, but only where row ≥ column. C may be tall.</summary>
    public static void MultiplyIntoLower(
        double alpha,
        MatrixView a,
        bool transposeA,
        MatrixView b,
        bool transposeB,
        double beta,
        MatrixView c,
        ParallelContext parallelism) =>
        Multiply(alpha, a, transposeA, b, transposeB, beta, c, lowerOnly: true, parallelism);

    /// <summary>C ← beta · C + alpha · A A′, or A′A when transposed.</summary>
    public static void RankUpdate(
        double alpha, MatrixView a, bool transpose, double beta, MatrixView c, ParallelContext parallelism) =>
        Multiply(alpha, a, transpose, a, !transpose, beta, c, lowerOnly: true, parallelism);

    /// <summary>A ← L, with L L′ = A. False, and A spoilt, if A is not positive definite.</summary>
    public static bool Cholesky(MatrixView a, ParallelContext parallelism)
    {
        fixed (double* data = a.Data)
        {
            return Factorisations.Cholesky(Square(a, data), parallelism);
        }
    }

    /// <summary>B ← L⁻¹ B, or L′⁻¹ B.</summary>
    public static void SolveLeft(MatrixView l, bool transpose, MatrixView b, ParallelContext parallelism) =>
        ApplyOnRight(l, !transpose, solve: true, b, transposeB: true, parallelism);

    /// <summary>B ← B L⁻¹, or B L′⁻¹.</summary>
    public static void SolveRight(MatrixView l, bool transpose, MatrixView b, ParallelContext parallelism) =>
        ApplyOnRight(l, transpose, solve: true, b, transposeB: false, parallelism);

    /// <summary>B ← L B, or L′ B.</summary>
    public static void MultiplyLeft(MatrixView l, bool transpose, MatrixView b, ParallelContext parallelism) =>
        ApplyOnRight(l, !transpose, solve: false, b, transposeB: true, parallelism);

    /// <summary>L ← (L L′)⁻¹, which fills both triangles.</summary>
    public static void InvertFromCholesky(MatrixView l, ParallelContext parallelism)
    {
        fixed (double* data = l.Data)
        {
            Factorisations.Invert(Square(l, data), parallelism);
        }
    }

    /// <summary>The same, when all but L's first columns have already been replaced by their block of it.</summary>
    public static void ExtendInverse(MatrixView l, int columns, ParallelContext parallelism)
    {
        RequireConforming(columns >= 0 && columns <= l.Columns);
        fixed (double* data = l.Data)
        {
            Factorisations.ExtendInverse(Square(l, data), columns, parallelism);
        }
    }

    internal static void RequireConforming(bool conforming)
    {
        if (!conforming)
        {
            throw new ArgumentException("The matrices' shapes do not conform.");
        }
    }

    private static void Multiply(
        double alpha,
        MatrixView a,
        bool transposeA,
        MatrixView b,
        bool transposeB,
        double beta,
        MatrixView c,
        bool lowerOnly,
        ParallelContext parallelism)
    {
        fixed (double* aData = a.Data, bData = b.Data, cData = c.Data)
        {
            Panel left = Panel.Over(a, aData, transposeA);
            Panel right = Panel.Over(b, bData, transposeB);
            Panel target = Panel.Over(c, cData);
            RequireConforming(left.Rows == c.Rows && left.Columns == right.Rows && right.Columns == c.Columns);
            Products.Scale(beta, target, lowerOnly);
            Products.Add(alpha, left, right, target, lowerOnly, parallelism);
        }
    }

    // Work on the left of B is work on the right of its transpose.
    private static void ApplyOnRight(
        MatrixView l, bool transpose, bool solve, MatrixView b, bool transposeB, ParallelContext parallelism)
    {
        fixed (double* lData = l.Data, bData = b.Data)
        {
            Panel triangle = Square(l, lData);
            Panel target = Panel.Over(b, bData, transposeB);
            RequireConforming(target.Columns == l.Rows);
            Products.ApplyTriangle(
                transpose ? triangle.Transposed : triangle, upper: transpose, solve, target, parallelism);
        }
    }

    private static Panel Square(MatrixView a, double* pinnedData)
    {
        RequireConforming(a.Rows == a.Columns);
        return Panel.Over(a, pinnedData);
    }
}
