namespace BayesPS.Engine.Categorical;

/// <summary>
/// Counts of reports that may be vague or wrong, with the priors of Dickey, Jiang &amp; Kadane's model.
/// </summary>
public sealed record CategoricalReports
{
    /// <summary>The most reports in all, and the largest prior weight.</summary>
    public const int Most = 1_000_000_000;

    private const double MinWeight = 1e-12;

    /// <summary>The names of the true categories.</summary>
    public required string[] Categories { get; init; }

    /// <summary>The Dirichlet prior of the categories' probabilities, a.</summary>
    public required double[] CategoryPrior { get; init; }

    /// <summary>
    /// For each category, the Dirichlet prior of its reports, b. Zero means that it cannot give that report.
    /// </summary>
    public required double[][] ReportPrior { get; init; }

    /// <summary>How often each report was given.</summary>
    public required long[] Counts { get; init; }

    /// <summary>
    /// Whether the way of reporting says nothing beyond which categories are possible, so that only the zeros of b
    /// matter.
    /// </summary>
    public bool Ignorable { get; init; }

    internal ReportKind KindOf(int report)
    {
        int[] members = [.. Enumerable.Range(0, Categories.Length).Where(member => ReportPrior[member][report] > 0)];
        return new((int)Counts[report], members, [.. members.Select(member => ReportPrior[member][report])]);
    }

    internal void Validate()
    {
        ValidateShape();
        for (int category = 0; category < Categories.Length; category++)
        {
            ValidatePriors(Categories[category], CategoryPrior[category], ReportPrior[category]);
        }

        if (Counts.Any(count => count is < 0 or > Most) || Counts.Sum() > Most)
        {
            throw new BayesException(
                "InvalidCount", $"Counts must be whole numbers from zero that add up to at most {Most:N0}.");
        }

        for (int report = 0; report < Counts.Length; report++)
        {
            if (Counts[report] > 0 && ReportPrior.All(row => row[report] == 0))
            {
                throw new BayesException(
                    "ImpossibleReport",
                    $"No category can give report {report + 1}: its column of -ReportPrior is all zero. "
                        + "Correct the report or the prior.");
            }
        }
    }

    private static bool IsWeight(double weight) => weight is >= MinWeight and <= Most;

    private void ValidateShape()
    {
        if (Categories.Length < 2)
        {
            string found = Categories.Length == 1 ? $"is only '{Categories[0]}'" : "are none";
            throw new BayesException(
                "TooFewCategories",
                $"There must be at least two categories, but there {found}. Name the others with -Category.");
        }

        if (CategoryPrior.Length != Categories.Length || ReportPrior.Length != Categories.Length)
        {
            string misfit = CategoryPrior.Length != Categories.Length
                ? $"-CategoryPrior has {CategoryPrior.Length} numbers"
                : $"-ReportPrior has {ReportPrior.Length} rows";
            throw new BayesException(
                "PriorShape",
                $"There are {Categories.Length} categories, but {misfit}. "
                    + "The category prior needs a number, and the report prior a row, for each category.");
        }
    }

    private void ValidatePriors(string category, double weight, double[] row)
    {
        if (!IsWeight(weight))
        {
            throw new BayesException(
                "InvalidPrior",
                $"-CategoryPrior is {weight} for category '{category}'. Give a positive number, from 1e-12 to 1e9.");
        }

        if (row.Length != Counts.Length)
        {
            throw new BayesException(
                "PriorShape",
                $"The row of -ReportPrior for category '{category}' has {row.Length} numbers, but there are "
                    + $"{Counts.Length} kinds of report. Give every row one number for each.");
        }

        int bad = Array.FindIndex(row, entry => entry != 0 && !IsWeight(entry));
        if (bad >= 0)
        {
            throw new BayesException(
                "InvalidPrior",
                $"-ReportPrior holds {row[bad]} for category '{category}'. "
                    + "Give 0 for an impossible report, or a number from 1e-12 to 1e9.");
        }

        if (row.All(entry => entry == 0))
        {
            throw new BayesException(
                "InvalidPrior",
                $"The row of -ReportPrior for category '{category}' is all zero. "
                    + "Every category must be able to give some report.");
        }
    }
}
