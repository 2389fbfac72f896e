using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Turns covariates into design columns that are orthogonal over the fitted rows, each with mean square 1, the first
/// all ones. With H the user's columns, H = Q·T for an upper triangular T, so a fit on Q knows nothing of their units.
/// </summary>
internal sealed class DesignBasis
{
    private const double CollinearShare = 1e-7;
    private const int MaxColumns = 500;

    private static readonly string[] Reserved = ["Intercept", "Variance", "Range", "Smoothness", "Nugget", "Dispersion"];

    private readonly (string Name, string[]? Levels)[] terms;
    private readonly double[,] triangle;

    public DesignBasis(SglmmPoints points)
    {
        terms = Array.ConvertAll(points.Covariates, covariate => (covariate.Name, covariate.Labels?.Distinct().Order(StringComparer.Ordinal).ToArray()));
        Names = ["Intercept", .. terms.SelectMany(ColumnNames)];
        CheckCount(points.Count);
        triangle = new double[Count, Count];
        Columns = Expand(points);
        for (int column = 0; column < Count; column++)
        {
            Orthogonalise(column);
        }
    }

    /// <summary>The coefficients' names: Intercept, then each column or Column[Level].</summary>
    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>Q at the fitted rows.</summary>
    public double[][] Columns { get; }

    /// <summary>The linear predictor at other points. Without covariates they stand at the fitted rows' means, where Q is (1, 0, …).</summary>
    public double[] Trend(SglmmPoints points, double[] coefficients)
    {
        var trend = new double[points.Count];
        Array.Fill(trend, coefficients[0]);
        if (points.Covariates.Length == 0)
        {
            return trend;
        }

        double[][] columns = Expand(points);
        double[] slopes = ToUser(coefficients);
        for (int column = 1; column < Count; column++)
        {
            for (int row = 0; row < trend.Length; row++)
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

    /// <summary>The standard deviation of a user's column over the fitted rows; 1 for the intercept.</summary>
    public double Spread(int column)
    {
        double spread = 0;
        for (int i = Math.Min(1, column); i <= column; i++)
        {
            spread = double.Hypot(spread, triangle[i, column]);
        }

        return spread;
    }

    private static IEnumerable<string> ColumnNames((string Name, string[]? Levels) term) => term.Levels switch
    {
        null => [Reserved.Contains(term.Name, StringComparer.OrdinalIgnoreCase) ? $"{term.Name} (covariate)" : term.Name],
        [var only] => throw new BayesException("CollinearCovariates", $"The covariate '{term.Name}' is '{only}' in every row, so it cannot be told from the intercept. Leave it out."),
        var levels => levels.Skip(1).Select(level => $"{term.Name}[{level}]"),
    };

    private void CheckCount(int rows)
    {
        if (Count <= MaxColumns && Count + 2 <= rows)
        {
            return;
        }

        var widest = terms.Length == 0 ? default : terms.MaxBy(term => term.Levels?.Length ?? 0);
        string advice = widest.Levels is { Length: > 2 } levels ? $"'{widest.Name}' is text with {levels.Length} levels: merge some, or leave it out." : "Give more rows, or fewer covariates.";
        throw Count + 2 <= rows
            ? new BayesException("TooManyCovariates", $"The covariates make {Count} coefficients, and the limit is {MaxColumns}. {advice}")
            : new BayesException("TooFewRows", $"{rows} rows cannot determine {Count + 2} parameters. {advice}");
    }

    private double[][] Expand(SglmmPoints points)
    {
        var columns = new List<double[]>(Count) { Array.ConvertAll(points.X, _ => 1.0) };
        foreach (var (name, levels) in terms)
        {
            var covariate = Array.Find(points.Covariates, given => given.Name == name && (given.Labels is null) == (levels is null))
                ?? throw new BayesException("CovariateNotFound", $"The fit needs the covariate '{name}', as {(levels is null ? "numbers" : "labels")}.");
            if (levels is null)
            {
                columns.Add([.. covariate.Numbers!]);
                continue;
            }

            int first = columns.Count - 1;
            columns.AddRange(levels.Skip(1).Select(_ => new double[points.Count]));
            for (int row = 0; row < points.Count; row++)
            {
                int level = Array.BinarySearch(levels, covariate.Labels![row], StringComparer.Ordinal);
                if (level < 0)
                {
                    throw new SglmmRowException(row, name, "UnknownLevel", $"the fit has not seen '{covariate.Labels[row]}'. Its levels are {string.Join(", ", levels)}.");
                }

                if (level > 0)
                {
                    columns[first + level][row] = 1;
                }
            }
        }

        return [.. columns];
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
        if (!double.IsFinite(length))
        {
            throw new BayesException("InvalidCovariate", $"The covariate '{Names[column]}' has values too large to square. Check them, or change the units.");
        }

        if (column > 0 && Spread(column) <= 1e-14 * Math.Abs(triangle[0, column]))
        {
            throw new BayesException("CollinearCovariates", $"The covariate '{Names[column]}' is {triangle[0, column]:G6} in every row, so it cannot be told from the intercept. Leave it out.");
        }

        if (length <= CollinearShare * Spread(column))
        {
            throw new BayesException("CollinearCovariates", $"The covariate '{Names[column]}' is collinear with {string.Join(" and ", Partners(column))}, so their effects cannot be told apart. Leave one of them out.");
        }

        foreach (ref double value in values.AsSpan())
        {
            value /= length;
        }
    }

    // The earlier columns that take part in the regression which reproduces this one.
    private IEnumerable<string> Partners(int column)
    {
        var slopes = new double[column];
        for (int i = column - 1; i > 0; i--)
        {
            slopes[i] = (triangle[i, column] - Enumerable.Range(i + 1, column - i - 1).Sum(j => triangle[i, j] * slopes[j])) / triangle[i, i];
        }

        return Enumerable.Range(1, column - 1).Where(i => Math.Abs(slopes[i]) * Spread(i) > 1e-5 * Spread(column)).Select(i => $"'{Names[i]}'");
    }
}
