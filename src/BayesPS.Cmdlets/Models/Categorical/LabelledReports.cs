using BayesPS.Engine;
using BayesPS.Engine.Categorical;

namespace BayesPS.Cmdlets;

/// <summary>Reads reports that are sets of labels, such as <c>Low|Mid</c>, and priors given by label.</summary>
internal sealed class LabelledReports
{
    // The prior is a full table, a row a category and a column a kind of report.
    private const int MaxCategories = 1000;
    private const int MaxKinds = 20_000;
    private const int LabelsListed = 12;

    private readonly string separator;
    private readonly PriorArguments priors;
    private readonly OrderedDictionary<string, Kind> kinds = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<string, bool> observed = new(StringComparer.Ordinal);
    private readonly string[]? named;

    private LabelledReports(ReportTally[] tallies, PriorArguments priors, string[]? named, string separator)
    {
        (this.priors, this.named, this.separator) = (priors, named, separator);
        foreach (var tally in tallies)
        {
            string[] members = tally.Text.Split(separator, StringSplitOptions.TrimEntries);
            if (members.Contains(""))
            {
                throw tally.Fault("EmptyLabel", $"'{tally.Text}' has nothing on one side of a '{separator}'. Correct it, or choose another -Separator.");
            }

            members = Array.ConvertAll(members, member => named is null ? member : Match(member, named));
            Array.ForEach(members, member => observed.TryAdd(member, true));
            var kind = KindOf(members);
            kind.Count += tally.Count;
            kind.First ??= tally;
            if (observed.Count > MaxCategories || kinds.Count > MaxKinds)
            {
                throw tally.Fault("TooManyCategories", $"the reports pass {MaxCategories:N0} labels or {MaxKinds:N0} kinds, the most that the model takes. Check -Property, or merge rare labels.");
            }
        }
    }

    public static CategoricalReports Read(ReportTally[] tallies, PriorArguments priors, string[]? named, string separator, List<string> warnings) =>
        new LabelledReports(tallies, priors, named, separator).Build(warnings);

    /// <summary>
    /// The categories that a bare list of weights refers to: 1, 2, … if the labels are such numbers, else the labels as
    /// first seen.
    /// </summary>
    public static string[] InOrder(ReportTally[] tallies, int count, string separator, Action<string> warn)
    {
        string[] labels = [.. new LabelledReports(tallies, new(), null, separator).observed.Keys], numbers = NumberedReports.Numbers(count);
        if (!labels.Except(numbers).Any())
        {
            return numbers;
        }

        if (labels.Length != count)
        {
            throw new BayesException("PriorShape", $"-CategoryPrior has {count} numbers, but the reports name {labels.Length} categories: {List(labels)} Give one for each, or give them by label, as in @{{ '{labels[0]}' = 2 }}.");
        }

        warn($"-CategoryPrior is matched to the categories as first seen: {List(labels)} Give -Category, or a prior by label, to fix the order.");
        return labels;
    }

    public static BayesException UnknownCategory(string label, IReadOnlyList<string> categories) =>
        new("UnknownCategory", $"A prior names '{label}', which is not a category. The categories are {List(categories)}");

    private static string List(IReadOnlyList<string> labels) => string.Join(", ", labels.Take(LabelsListed)) + (labels.Count > LabelsListed ? ", …" : ".");

    /// <summary>
    /// The known spelling of a label. Case is ignored, as in a hashtable, unless it tells two known labels apart.
    /// </summary>
    private static string Match(string label, IEnumerable<string> known) =>
        known.Where(other => other.Equals(label, StringComparison.OrdinalIgnoreCase)).ToArray() is [var only] ? only : label;

    private Kind KindOf(string[] members)
    {
        string[] set = [.. members.Distinct().Order(StringComparer.Ordinal)];
        string key = string.Join(separator, set);
        return kinds.TryGetValue(key, out var kind) ? kind : kinds[key] = new(kinds.Count, set);
    }

    private CategoricalReports Build(List<string> warnings)
    {
        var known = new List<string>(named?.Union(observed.Keys) ?? observed.Keys);
        var weights = priors.CategoryWeights.Select(entry => (Category: Learn(entry.Category), entry.Weight)).ToArray();
        string[] owners = [.. priors.ReportWeights.Select(entry => Learn(entry.Category))];
        var cells = priors.ReportWeights.Select((entry, index) => (Category: owners[index], Kind: KindOf([.. entry.Report.Split(separator, StringSplitOptions.TrimEntries).Select(Learn)]), entry.Weight)).ToArray();
        string[] keys = [.. weights.Select(entry => entry.Category).Union(owners)];
        string[] categories = named ?? (owners.Distinct().Count() < 2 ? [.. known] : WithoutOutcomes(known, keys, cells.Select(cell => cell.Kind)));
        var places = categories.Index().ToDictionary(entry => entry.Item, entry => entry.Index, StringComparer.Ordinal);
        WarnOfDoubtfulLabels(categories, outcomesOnly: cells.Length > 0 && !keys.Any(observed.ContainsKey), warnings);

        // A category that no report names still has a report of its own, which was never given.
        foreach (string category in categories.Except(kinds.Values.SelectMany(kind => kind.Members)).Except(owners).ToArray())
        {
            KindOf([category]);
        }

        double[] prior = priors.CategoryList ?? [.. categories.Select(_ => priors.Common)];
        double[][] matrix = [.. categories.Select(category => kinds.Values.Select(kind => kind.Members.Contains(category) ? 1.0 : 0).ToArray())];
        Array.ForEach(weights, entry => prior[Place(entry.Category)] = entry.Weight);
        Array.ForEach(cells, cell => matrix[Place(cell.Category)][cell.Kind.Index] = cell.Weight);
        foreach (var kind in kinds.Values.Where(kind => kind.First is not null))
        {
            if (!cells.Any(cell => cell.Kind == kind) && kind.Members.FirstOrDefault(member => !places.ContainsKey(member)) is { } stranger)
            {
                throw kind.First!.Fault("UnknownReport", $"'{stranger}' is not a category, and -ReportPrior does not say which can report it. The categories are {List(categories)}");
            }

            if (kind.Count > 0 && matrix.All(row => row[kind.Index] == 0))
            {
                throw kind.First!.Fault("ImpossibleReport", $"no category can give the report '{kind.First.Text}': -ReportPrior is zero for all. Correct the report or the prior.");
            }
        }

        return new() { Categories = categories, CategoryPrior = prior, ReportPrior = matrix, Counts = [.. kinds.Values.Select(kind => kind.Count)] };

        int Place(string category) => places.TryGetValue(category, out int place) ? place : throw UnknownCategory(category, categories);

        string Learn(string label)
        {
            label = Match(label, known);
            known.AddRange(known.Contains(label) ? [] : [label]);
            return label;
        }
    }

    /// <summary>
    /// Every label is a category, except those that are only outcomes, such as Positive or Refused: labels that a
    /// report prior of two or more categories lists as reports, and that have no prior and share no set.
    /// </summary>
    private string[] WithoutOutcomes(List<string> labels, string[] keys, IEnumerable<Kind> listed)
    {
        var inSets = kinds.Values.Where(kind => kind.Members.Length > 1).SelectMany(kind => kind.Members);
        var outcomes = listed.SelectMany(kind => kind.Members).Except(inSets).Except(keys);
        return keys.Any(observed.ContainsKey) ? [.. labels.Except(outcomes)] : keys;
    }

    private void WarnOfDoubtfulLabels(string[] categories, bool outcomesOnly, List<string> warnings)
    {
        if (categories.GroupBy(label => label, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } twins && named is null)
        {
            warnings.Add($"'{string.Join("' and '", twins)}' differ only in case, and count as separate categories. To merge them, name the categories with -Category.");
        }

        if (named is null && !outcomesOnly && categories.Where(category => !observed.ContainsKey(category)).ToArray() is [_, ..] unseen)
        {
            warnings.Add($"A prior adds categories that no report names: {List(unseen)} Check the spelling, or confirm them with -Category.");
        }

        if (named is null && !outcomesOnly && observed.Keys.Except(categories).ToArray() is [_, ..] outcomes)
        {
            warnings.Add($"-ReportPrior lists these only as reports, so they are not taken for categories: {List(outcomes)} Give -Category to settle it.");
        }
    }

    private sealed class Kind(int index, string[] members)
    {
        public int Index => index;

        public string[] Members => members;

        public long Count { get; set; }

        /// <summary>Null for a kind that only a prior mentions.</summary>
        public ReportTally? First { get; set; }
    }
}
