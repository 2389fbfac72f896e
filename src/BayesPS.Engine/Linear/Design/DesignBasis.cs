using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// Makes a design's columns orthogonal over the fitted rows, each with mean square 1, the first all ones. With H the
/// user's columns, H = Q·T for an upper triangular T, so a fit on Q knows nothing of their units.
/// </summary>
internal sealed class DesignBasis
{
    private const double CollinearShare = 1e-7;

    private readonly double[,] triangle;

    /// <param name="names">The columns' names, the intercept's first.</param>
    /// <param name="columns">Their values, which are left unchanged.</param>
    public DesignBasis(string[] names, double[][] columns)
    {
        Names = names;
        triangle = new double[Count, Count];
        Columns = Array.ConvertAll(columns, column => column.ToArray());
        for (int column = 0; column < Count; column++)
        {
            Orthogonalise(column);
        }
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>Q at the fitted rows.</summary>
    public double[][] Columns { get; }

    /// <summary>
    /// The linear predictor at other rows. Without columns they stand at the fitted means, where Q is (1, 0, …).
    /// </summary>
    public double[] Trend(int rows, double[][]? columns, double[] coefficients)
    {
        var trend = new double[rows];
        Array.Fill(trend, coefficients[0]);
        double[] slopes = ToUser(coefficients);
        for (int column = 1; column < columns?.Length; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                trend[row] += slopes[column] * (columns[column][row] - triangle[0, column]);
            }
        }

        return trend;
    }

    /// <summary>The coefficients of the user's columns, T⁻¹γ, from those of Q.</summary>
    public double[] ToUser(ReadOnlySpan<double> coefficients)
    {
        double[] user = coefficients[..Count].ToArray();
        for (int i = Count - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < Count; j++)
            {
                user[i] -= triangle[i, j] * user[j];
            }

            user[i] /= triangle[i, i];
        }

        return user;
    }

    public double[] FromUser(double[] user)
    {
        var coefficients = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            for (int j = i; j < Count; j++)
            {
                coefficients[i] += triangle[i, j] * user[j];
            }
        }

        return coefficients;
    }

    /// <summary>The weights a for which a′γ is the coefficient of one of the user's columns: a row of T⁻¹.</summary>
    public double[] Contrast(int column)
    {
        var weights = new double[Count];
        weights[column] = 1;
        for (int j = column; j < Count; j++)
        {
            for (int i = column; i < j; i++)
            {
                weights[j] -= weights[i] * triangle[i, j];
            }

            weights[j] /= triangle[j, j];
        }

        return weights;
    }

    /// <summary>The root mean square of a user's column about its mean; 1 for the intercept.</summary>
    public double Spread(int column)
    {
        double spread = 0;
        for (int i = Math.Min(1, column); i <= column; i++)
        {
            spread = double.Hypot(spread, triangle[i, column]);
        }

        return spread;
    }

    // Gram–Schmidt, twice over, as one pass leaves a trace of a large offset behind.
    private void Orthogonalise(int column)
    {
        double[] values = Columns[column];
        for (int step = 0; step < 2 * column; step++)
        {
            int earlier = step % column;
            double share = Vectors.Dot(values, Columns[earlier]) / values.Length;
            Vectors.AddScaled(-share, Columns[earlier], values);
            triangle[earlier, column] += share;
        }

        double length = Math.Sqrt(Vectors.Dot(values, values) / values.Length);
        triangle[column, column] = length;
        RequireIndependent(column, length);
        foreach (ref double value in values.AsSpan())
        {
            value /= length;
        }
    }

    private void RequireIndependent(int column, double length)
    {
        string covariate = $"The covariate '{Names[column]}'";
        if (!double.IsFinite(length))
        {
            throw new BayesException(
                "InvalidCovariate", $"{covariate} has values too large to square. Check them, or change the units.");
        }

        if (column > 0 && Spread(column) <= 1e-14 * Math.Abs(triangle[0, column]))
        {
            throw new BayesException(
                "CollinearCovariates",
                $"{covariate} is {triangle[0, column]:G6} in every row, so it cannot be told from the intercept. "
                + "Leave it out.");
        }

        if (length <= CollinearShare * Spread(column))
        {
            throw new BayesException(
                "CollinearCovariates",
                $"{covariate} is collinear with {string.Join(" and ", Partners(column))}, "
                + "so their effects cannot be told apart. "
                + "Leave one of them out.");
        }
    }

    // The earlier columns that take part in the regression which reproduces this one.
    private IEnumerable<string> Partners(int column)
    {
        var slopes = new double[column];
        for (int i = column - 1; i > 0; i--)
        {
            double later = Enumerable.Range(i + 1, column - i - 1).Sum(j => triangle[i, j] * slopes[j]);
            slopes[i] = (triangle[i, column] - later) / triangle[i, i];
        }

        return Enumerable.Range(1, column - 1)
            .Where(i => Math.Abs(slopes[i]) * Spread(i) > 1e-5 * Spread(column))
            .Select(i => $"'{Names[i]}'");
    }
}
