using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>The Cholesky factor of some rows and columns of an information matrix; the other parameters are held fixed.</summary>
/// <remarks>MathNet would do, but loading its linear algebra costs a first fit more than the fit itself.</remarks>
internal sealed class SmallSystem
{
    private readonly int[] free;
    private readonly double[][] factor;

    private SmallSystem(int[] free, double[][] factor) => (this.free, this.factor) = (free, factor);

    /// <summary>Null unless the part is positive definite, once its diagonal is enlarged by the share <paramref name="ridge"/>.</summary>
    public static SmallSystem? Factor(double[,] matrix, int[] free, double ridge = 0)
    {
        var factor = new double[free.Length][];
        for (int i = 0; i < free.Length; i++)
        {
            double[] row = factor[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (matrix[free[i], free[j]] - Vectors.Dot(row.AsSpan(0, j), factor[j])) / factor[j][j];
            }

            double pivot = (matrix[free[i], free[i]] * (1 + ridge)) - Vectors.Dot(row, row);
            if (pivot is not (> 0 and < double.PositiveInfinity))
            {
                return null;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return new SmallSystem(free, factor);
    }

    /// <summary>The solution, with zeros for the fixed parameters.</summary>
    public double[] Solve(double[] right)
    {
        double[] part = SglmmPoints.Pick(right, free);
        for (int i = 0; i < part.Length; i++)
        {
            part[i] = (part[i] - Vectors.Dot(part.AsSpan(0, i), factor[i])) / factor[i][i];
        }

        var solution = new double[right.Length];
        for (int i = part.Length - 1; i >= 0; i--)
        {
            solution[free[i]] = part[i] / factor[i][i];
            Vectors.AddScaled(-solution[free[i]], factor[i].AsSpan(0, i), part);
        }

        return solution;
    }

    /// <summary>The inverse, with zeros for the fixed parameters.</summary>
    public double[,] Invert(int size)
    {
        var inverse = new double[size, size];
        foreach (int column in free)
        {
            var unit = new double[size];
            unit[column] = 1;
            double[] solution = Solve(unit);
            foreach (int row in free)
            {
                inverse[row, column] = solution[row];
            }
        }

        return inverse;
    }
}
