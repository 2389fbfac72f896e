namespace BayesPS.Engine.Spatial.Checking;

/// <summary>How one row was predicted while its fold was held out.</summary>
internal readonly record struct HeldOutRow(int Unit, double LogScore, double Error, double Coverage);

/// <summary>A model's cross-validated scores. Rows without trials or exposure are not scored.</summary>
public sealed class CrossValidationResult
{
    private readonly bool continuous;
    private readonly (double X, double Y, double Response)[] observed;
    private readonly HeldOutRow[] rows;

    internal CrossValidationResult(
        SglmmFamily family, SglmmData data, CrossValidationOptions options, HeldOutRow[] rows, string[] warnings)
    {
        // In an order of their own, so that fits to the same rows pair up however the rows were given.
        observed = [.. data.Points.X.Zip(data.Points.Y, data.Response)];
        this.rows = rows;
        Array.Sort(observed, rows);
        continuous = family == SglmmFamily.Gaussian;
        Options = options;
        Warnings = warnings;
    }

    public CrossValidationOptions Options { get; }

    /// <summary>One for each fold whose fit did not converge. Such a fold is scored all the same.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public int Observations => rows.Length;

    /// <summary>The mean of minus the log predictive probability or density: lower is better.</summary>
    public double LogScore => rows.Average(row => row.LogScore);

    /// <summary>The root mean squared error of the predictive mean, in the response's own units.</summary>
    public double Rmse
    {
        get
        {
            double norm = rows.Aggregate(0.0, (sum, row) => double.Hypot(sum, Math.Min(Math.Abs(row.Error), 1e300)));
            return norm / Math.Sqrt(rows.Length);
        }
    }

    /// <summary>
    /// The share of responses inside their predictive intervals; a count on an edge is covered in part.
    /// </summary>
    public double Coverage => rows.Average(row => row.Coverage);

    /// <summary>
    /// Whether the two scored the same responses in the same folds, both as counts or both as measurements.
    /// </summary>
    public bool IsComparableTo(CrossValidationResult other)
    {
        bool sameKind = continuous == other.continuous;
        bool sameFolds = Options with { Threads = 0 } == other.Options with { Threads = 0 };
        return sameKind && sameFolds && observed.AsSpan().SequenceEqual(other.observed);
    }

    /// <summary>
    /// The standard error of the difference between two log scores. Rows are paired, and the sites, blocks or regions
    /// that were dealt into folds are taken as independent, which makes it a rough guide.
    /// </summary>
    public double DifferenceStdDev(CrossValidationResult other)
    {
        if (!IsComparableTo(other))
        {
            throw new BayesException(
                "FitsNotComparable", "The two models were not scored on the same responses in the same folds.");
        }

        double mean = LogScore - other.LogScore;
        var units = rows.Zip(other.rows)
            .GroupBy(pair => pair.First.Unit, pair => pair.First.LogScore - pair.Second.LogScore - mean);
        double[] totals = [.. units.Select(unit => unit.Sum())];
        return Math.Sqrt(totals.Sum(total => total * total) * totals.Length / (totals.Length - 1)) / rows.Length;
    }
}
