using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>Eigenvalues and eigenvectors of a symmetric matrix of a few dozen rows, by Jacobi's rotations.</summary>
internal static class SymmetricEigen
{
    private const int MaxSweeps = 30;
    private const double Tolerance = 1e-12;

    /// <summary>Takes the matrix as its rows, and spoils it. Each vector has unit length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double[] Values, double[][] Vectors) Decompose(double[][] matrix)
    {
        int order = matrix.Length;
        var vectors = new double[order][];
        for (int i = 0; i < order; i++)
        {
            vectors[i] = new double[order];
            vectors[i][i] = 1;
        }

        bool rotated = true;
        for (int sweep = 0; rotated && sweep < MaxSweeps; sweep++)
        {
            rotated = false;
            for (int p = 0; p < order; p++)
            {
                for (int q = p + 1; q < order; q++)
                {
                    rotated |= Annihilate(matrix, vectors, p, q);
                }
            }
        }

        var values = new double[order];
        for (int i = 0; i < order; i++)
        {
            values[i] = matrix[i][i];
        }

        return (values, vectors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Annihilate(double[][] matrix, double[][] vectors, int p, int q)
    {
        double off = matrix[p][q];
        if (!(off * off > Tolerance * Tolerance * Math.Abs(matrix[p][p] * matrix[q][q])))
        {
            return false;
        }

        double ratio = (matrix[q][q] - matrix[p][p]) / (2 * off);
        double tangent = Math.CopySign(1, ratio) / (Math.Abs(ratio) + Math.Sqrt(1 + (ratio * ratio)));
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        double first = matrix[p][p] - (tangent * off);
        double second = matrix[q][q] + (tangent * off);
        Rotate(matrix[p], matrix[q], cosine, tangent * cosine);
        Rotate(vectors[p], vectors[q], cosine, tangent * cosine);
        matrix[p][p] = first;
        matrix[q][q] = second;
        matrix[p][q] = 0;
        matrix[q][p] = 0;
        for (int i = 0; i < matrix.Length; i++)
        {
            matrix[i][p] = matrix[p][i];
            matrix[i][q] = matrix[q][i];
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(double[] x, double[] y, double cosine, double sine)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double old = x[i];
            x[i] = (cosine * old) - (sine * y[i]);
            y[i] = (sine * old) + (cosine * y[i]);
        }
    }
}
