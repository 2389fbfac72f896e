using System.Globalization;
using BayesPS.Engine;
using BayesPS.Engine.Categorical;

namespace BayesPS.Cmdlets;

/// <summary>Reads reports that are numbers from 1: the columns of a matrix given to <c>-ReportPrior</c>.</summary>
internal static class NumberedReports
{
    public static string[] Numbers(int count) =>
        [.. Enumerable.Range(1, count).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    public static CategoricalReports Read(
        ReportTally[] tallies, double[][] matrix, PriorArguments priors, string[]? named)
    {
        string[] categories = named ?? Numbers(matrix.Length);
        int kinds = matrix[0].Length;
        int ragged = Array.FindIndex(matrix, row => row.Length != kinds);
        if (ragged >= 0)
        {
            throw new BayesException(
                "PriorShape",
                $"Row {ragged + 1} of -ReportPrior has {matrix[ragged].Length} numbers, but row 1 has {kinds}. "
                    + "Give every row one number for each kind of report.");
        }

        long[] counts = new long[kinds];
        foreach (var tally in tallies)
        {
            counts[NumberOf(tally, kinds) - 1] += tally.Count;
        }

        double[] prior = priors.CategoryList ?? [.. categories.Select(_ => priors.Common)];
        foreach (var (category, weight) in priors.CategoryWeights)
        {
            int index = Array.FindIndex(categories, name => name.Equals(category, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                throw ReportArguments.UnknownCategory(category, categories);
            }

            prior[index] = weight;
        }

        return new() { Categories = categories, CategoryPrior = prior, ReportPrior = matrix, Counts = counts };
    }

    private static int NumberOf(ReportTally tally, int kinds)
    {
        bool parsed = double.TryParse(tally.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double report);
        if (parsed && double.IsInteger(report) && report >= 1 && report <= kinds)
        {
            return (int)report;
        }

        throw tally.Fault(
            "UnknownReport",
            $"report '{tally.Text}' is not a whole number from 1 to {kinds}, the columns of -ReportPrior. "
                + "For labelled reports, give -ReportPrior by label.");
    }
}
