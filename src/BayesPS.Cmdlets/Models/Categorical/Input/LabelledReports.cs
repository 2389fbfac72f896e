using System.Globalization;
using System.Text;
using BayesPS.Data;
using BayesPS.Engine.Categorical;

namespace BayesPS.Cmdlets;

/// <summary>
/// The categories and priors of one question whose reports are sets of labels. All its groups share them, and a bad
/// report fails only the groups that gave it.
/// </summary>
internal sealed class LabelledReports
{
    private readonly ReportArguments given;
    private readonly ReportKinds kinds;
    private readonly List<string> labels;
    private readonly PriorCell[] cells;
    private readonly string[] categories;
    private readonly Dictionary<string, int> places;
    private readonly HashSet<LabelSet> listed;
    private readonly LabelSet? unknown;
    private readonly double[] categoryPrior;
    private readonly double[][] reportPrior;

    public LabelledReports(ReportTally[] all, ReportArguments given, Action<string> warn)
    {
        this.given = given;
        kinds = new(all, given);
        labels = [.. given.Named?.Union(kinds.Observed) ?? InScaleOrder(kinds.Observed)];
        string[] weighted = [.. given.Priors.CategoryWeights.Select(entry => Learn(entry.Category))];
        string[] owners = [.. given.Priors.ReportWeights.Select(entry => Learn(entry.Category))];
        cells = [.. given.Priors.ReportWeights.Select(entry => CellOf(entry.Category, entry.Report, entry.Weight))];
        listed = [.. cells.Select(cell => cell.Set).OfType<LabelSet>()];

        string[] inPriors = [.. weighted.Union(owners)];
        categories = given.Named ?? (owners.Distinct().Count() < 2 ? [.. labels] : WithoutOutcomes(inPriors));
        places = categories.Index().ToDictionary(entry => entry.Item, entry => entry.Index, StringComparer.Ordinal);
        if (given.Named is null)
        {
            WarnOfDoubtfulLabels(inPriors, warn);
        }

        AddOwnReports();
        unknown = kinds.HasUnknown || cells.Any(cell => cell.Set is null) ? kinds.SetOf(categories) : null;
        categoryPrior = CategoryPrior(weighted);
        reportPrior = ReportPrior();
    }

    /// <summary>One group's reports.</summary>
    public CategoricalReports Count(ReportTally[] tallies)
    {
        long[] counts = new long[kinds.All.Count];
        foreach (var tally in tallies)
        {
            counts[SetOf(tally).Index] += tally.Count;
        }

        return new()
        {
            Categories = categories,
            CategoryPrior = categoryPrior,
            ReportPrior = reportPrior,
            Counts = counts,
        };
    }

    /// <summary>Labels that are all numbers are a scale, which is put in rising order unless it came falling.</summary>
    private static IEnumerable<string> InScaleOrder(IReadOnlyList<string> seen)
    {
        bool isScale = seen.All(label => double.IsFinite(Number(label)));
        bool falls = seen.Count > 2 && seen.Zip(seen.Skip(1)).All(pair => Number(pair.First) > Number(pair.Second));
        return isScale && !falls ? seen.OrderBy(Number) : seen;

        static double Number(string label) =>
            double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN;
    }

    private static string PlainSpelling(string label) =>
        CellText.Normalize(label, NormalizationForm.FormKC).TrimEnd('.', ',', ';', ':', '!', ' ');

    private LabelSet SetOf(ReportTally tally)
    {
        var set = kinds.IsUnknown(tally.Text) ? unknown : kinds.Find(tally.Text);
        if (set is null)
        {
            throw tally.Fault(
                "EmptyLabel",
                $"'{tally.Text}' has nothing on one side of a '{given.Separator}'. "
                    + "Correct it, or choose another -Separator.");
        }

        if (StrangerIn(set) is { } stranger)
        {
            throw tally.Fault(
                "UnknownReport",
                $"'{stranger}' is not a category. The categories are {CategoryNames.List(categories)} "
                    + "Correct it, list it in -Unknown, or say in -ReportPrior which can report it.");
        }

        if (tally.Count > 0 && categories.Length > 0 && reportPrior.All(row => row[set.Index] == 0))
        {
            throw tally.Fault(
                "ImpossibleReport",
                $"no category can give the report '{tally.Text}': -ReportPrior is zero for all. "
                    + "Correct the report or the prior.");
        }

        return set;
    }

    /// <summary>A label of the set that is no category, unless the prior says which categories give the set.</summary>
    private string? StrangerIn(LabelSet set) =>
        listed.Contains(set) ? null : set.Members.FirstOrDefault(member => !places.ContainsKey(member));

    /// <summary>The known spelling of a label in a prior, which is added to the labels if it is new.</summary>
    private string Learn(string label)
    {
        label = ReportKinds.Match(label, labels);
        if (!labels.Contains(label))
        {
            labels.Add(label);
        }

        return label;
    }

    private PriorCell CellOf(string category, string report, double weight)
    {
        var set = kinds.IsUnknown(report) ? null : kinds.SetOf(kinds.Split(report).Select(Learn));
        return new(Learn(category), set, weight);
    }

    private int Place(string category) => places.TryGetValue(category, out int place)
        ? place
        : throw ReportArguments.UnknownCategory(category, categories);

    /// <summary>
    /// Every label is a category, except those that are only outcomes, such as Positive or Refused: labels that a
    /// report prior of two or more categories lists as reports, and that have no prior and share no set.
    /// </summary>
    private string[] WithoutOutcomes(string[] inPriors)
    {
        var inSets = kinds.All.Where(set => set.Members.Length > 1).SelectMany(set => set.Members);
        var outcomes = listed.SelectMany(set => set.Members).Except(inSets).Except(inPriors);
        return inPriors.Intersect(kinds.Observed).Any() ? [.. labels.Except(outcomes)] : inPriors;
    }

    /// <summary>A category that no report names still has a report of its own, which was never given.</summary>
    private void AddOwnReports()
    {
        var named = kinds.All.Where(set => StrangerIn(set) is null).SelectMany(set => set.Members);
        var described = cells.Where(cell => cell.Set is not null).Select(cell => cell.Category);
        foreach (string category in categories.Except(named).Except(described).ToArray())
        {
            kinds.SetOf([category]);
        }
    }

    private double[] CategoryPrior(string[] weighted)
    {
        double[] prior = given.Priors.CategoryList ?? [.. categories.Select(_ => given.Priors.Common)];
        foreach (var (category, entry) in weighted.Zip(given.Priors.CategoryWeights))
        {
            prior[Place(category)] = entry.Weight;
        }

        return prior;
    }

    private double[][] ReportPrior()
    {
        double[][] matrix = [.. categories.Select(_ => new double[kinds.All.Count])];
        foreach (var set in kinds.All.Where(set => StrangerIn(set) is null))
        {
            foreach (string category in set.Members.Where(places.ContainsKey))
            {
                matrix[places[category]][set.Index] = 1;
            }
        }

        foreach (var cell in cells)
        {
            matrix[Place(cell.Category)][(cell.Set ?? unknown!).Index] = cell.Weight;
        }

        return matrix;
    }

    private void WarnOfDoubtfulLabels(string[] inPriors, Action<string> warn)
    {
        var spellings = categories.GroupBy(PlainSpelling, StringComparer.OrdinalIgnoreCase);
        if (spellings.FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            warn($"'{string.Join("' and '", twins)}' differ only in case or form, and count as separate "
                + "categories. To merge them, correct them; -Category settles a difference of case.");
        }

        if (categories.Except(inPriors).FirstOrDefault(UnknownAnswers.IsUsual) is { } nonAnswer)
        {
            warn($"'{nonAnswer}' counts as a category of its own. If those who gave it belong to the other "
                + "categories, list it in -Unknown; if not, confirm the categories with -Category.");
        }

        // Where the reports are all outcomes, such as a test's, none is expected to name a category.
        if (cells.Length > 0 && !inPriors.Intersect(kinds.Observed).Any())
        {
            return;
        }

        string[] unseen = [.. categories.Except(kinds.Observed)];
        if (unseen.Length > 0)
        {
            warn($"A prior adds categories that no report names: {CategoryNames.List(unseen)} "
                + "Check the spelling, or confirm them with -Category.");
        }

        string[] outcomes = [.. kinds.Observed.Except(categories)];
        if (outcomes.Length > 0)
        {
            warn("-ReportPrior lists these only as reports, so they are not taken for categories: "
                + $"{CategoryNames.List(outcomes)} Give -Category to settle it.");
        }
    }

    /// <summary>One entry of -ReportPrior. Its set is null for an answer of -Unknown.</summary>
    private sealed record PriorCell(string Category, LabelSet? Set, double Weight);
}
