namespace BayesPS.Engine.Numerics;

/// <summary>
/// The Cholesky factor of some rows and columns of an information matrix; the other parameters are held fixed.
/// </summary>
/// <remarks>MathNet would do, but loading its linear algebra costs a first fit more than the fit itself.</remarks>
internal sealed class SmallSystem
{
    private readonly int[] free;
    private readonly double[][] factor;

    private SmallSystem(int[] free, double[][] factor)
    {
        this.free = free;
        this.factor = factor;
    }

    public double LogDeterminant => 2 * factor.Sum(row => Math.Log(row[^1]));

    /// <summary>
    /// Null unless the part is positive definite, once its diagonal is enlarged by the share <paramref name="ridge"/>.
    /// </summary>
    public static SmallSystem? Factor(double[,] matrix, int[] free, double ridge = 0)
    {
        var factor = new double[free.Length][];
        for (int i = 0; i < free.Length; i++)
        {
            var row = new double[i + 1];
            factor[i] = row;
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

    /// <summary>The factor with the least ridge, from 10⁻⁹ up, that makes the part positive definite.</summary>
    public static SmallSystem? FactorWithRidge(double[,] matrix, int[] free)
    {
        SmallSystem? system = null;
        for (double ridge = 1e-9; system is null && ridge < 1e9; ridge *= 100)
        {
            system = Factor(matrix, free, ridge);
        }

        return system;
    }

    /// <summary>
    /// The columns of L⁻ᵀ, over the free parameters alone. Their outer products add up to the inverse.
    /// </summary>
    public double[][] InverseRoot()
    {
        var columns = new double[free.Length][];
        for (int k = 0; k < columns.Length; k++)
        {
            var column = new double[free.Length];
            columns[k] = column;
            column[k] = 1;
            for (int i = k; i >= 0; i--)
            {
                column[i] /= factor[i][i];
                Vectors.AddScaled(-column[i], factor[i].AsSpan(0, i), column);
            }
        }

        return columns;
    }

    /// <summary>The solution, with zeros for the fixed parameters.</summary>
    public double[] Solve(double[] right)
    {
        double[] part = Array.ConvertAll(free, index => right[index]);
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
