using BayesPS.Engine;
using BayesPS.Engine.Categorical;

namespace BayesPS.Cmdlets;

/// <summary>What the parameters say about the categories and their reports.</summary>
/// <param name="Priors">The two priors.</param>
/// <param name="Named">The categories of -Category, or null.</param>
/// <param name="Separator">The text between the labels of a vague report.</param>
/// <param name="Unknown">The answers that could be any category.</param>
internal sealed record ReportArguments(PriorArguments Priors, string[]? Named, string Separator, UnknownAnswers Unknown)
{
    public static BayesException UnknownCategory(string label, IReadOnlyList<string> categories) => new(
        "UnknownCategory",
        $"A prior names '{label}', which is not a category. The categories are {CategoryNames.List(categories)}");

    /// <summary>
    /// Settles the categories, the kinds of report and the priors from the reports of all the groups. The function
    /// that it returns counts one group's reports by them.
    /// </summary>
    public Func<ReportTally[], CategoricalReports> ReaderFor(ReportTally[] all, Action<string> warn)
    {
        if (Priors.ReportMatrix is { } matrix)
        {
            return tallies => NumberedReports.Read(tallies, matrix, Priors, Named);
        }

        var arguments = this;
        if (Priors.CategoryList is { } list && Named is null)
        {
            arguments = this with { Named = CategoriesOfList(all, list.Length, warn) };
        }

        return new LabelledReports(all, arguments, warn).Count;
    }

    /// <summary>
    /// The categories that a bare list of weights refers to: 1, 2, … if the labels are such numbers, else the labels as
    /// first seen.
    /// </summary>
    private string[] CategoriesOfList(ReportTally[] all, int count, Action<string> warn)
    {
        string[] labels = [.. new ReportKinds(all, this).Observed];
        string[] numbers = NumberedReports.Numbers(count);
        if (!labels.Except(numbers).Any())
        {
            return numbers;
        }

        if (labels.Length != count)
        {
            throw new BayesException(
                "PriorShape",
                $"-CategoryPrior has {count} numbers, but the reports name {labels.Length} categories: "
                    + $"{CategoryNames.List(labels)} Give one for each, or give them by label, "
                    + $"as in @{{ '{labels[0]}' = 2 }}.");
        }

        warn($"-CategoryPrior is matched to the categories as first seen: {CategoryNames.List(labels)} "
            + "Give -Category, or a prior by label, to fix the order.");
        return labels;
    }
}
