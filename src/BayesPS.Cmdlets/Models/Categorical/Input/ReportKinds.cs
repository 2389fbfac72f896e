namespace BayesPS.Cmdlets;

/// <summary>A kind of report: the labels that it names, and its column in the prior.</summary>
internal sealed class LabelSet(int index, string[] members)
{
    public int Index => index;

    public string[] Members => members;
}

/// <summary>The distinct sets of labels among reports such as <c>Low|Mid</c>, however each was spelled.</summary>
internal sealed class ReportKinds
{
    // The prior is a full table, a row a category and a column a kind of report.
    private const int MaxCategories = 1000;
    private const int MaxKinds = 20_000;

    private readonly ReportArguments given;
    private readonly OrderedDictionary<string, LabelSet> sets = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<string, bool> observed = new(StringComparer.Ordinal);
    private readonly Dictionary<string, LabelSet> setsByText = new(StringComparer.Ordinal);

    public ReportKinds(ReportTally[] tallies, ReportArguments given)
    {
        this.given = given;
        foreach (var tally in tallies)
        {
            if (IsUnknown(tally.Text))
            {
                HasUnknown = true;
            }
            else
            {
                Observe(tally);
            }
        }
    }

    /// <summary>The labels in the reports, as first seen.</summary>
    public IReadOnlyList<string> Observed => observed.Keys;

    public IReadOnlyList<LabelSet> All => sets.Values;

    public bool HasUnknown { get; }

    /// <summary>
    /// The known spelling of a label. Case is ignored, as in a hashtable, unless it tells two known labels apart.
    /// </summary>
    public static string Match(string label, IEnumerable<string> known)
    {
        string[] matches = [.. known.Where(other => other.Equals(label, StringComparison.OrdinalIgnoreCase))];
        return matches.Length == 1 ? matches[0] : label;
    }

    public string[] Split(string text) => text.Split(given.Separator, StringSplitOptions.TrimEntries);

    public bool IsUnknown(string text) =>
        given.Unknown.Contains(text) || Split(text).Any(label => label.Length > 0 && given.Unknown.Contains(label));

    /// <summary>The set of a report's text; null if it is unknown or has an empty label.</summary>
    public LabelSet? Find(string text) => setsByText.GetValueOrDefault(text);

    /// <summary>The set of these labels, which is added if it is new.</summary>
    public LabelSet SetOf(IEnumerable<string> labels)
    {
        string[] members = [.. labels.Distinct().Order(StringComparer.Ordinal)];
        string key = string.Join(given.Separator, members);
        sets.TryAdd(key, new(sets.Count, members));
        return sets[key];
    }

    private void Observe(ReportTally tally)
    {
        string[] labels = Split(tally.Text);
        if (labels.Contains(""))
        {
            return;
        }

        if (given.Named is { } named)
        {
            labels = Array.ConvertAll(labels, label => Match(label, named));
        }

        Array.ForEach(labels, label => observed.TryAdd(label, true));
        setsByText[tally.Text] = SetOf(labels);
        if (observed.Count > MaxCategories || sets.Count > MaxKinds)
        {
            throw tally.Fault(
                "TooManyCategories",
                $"the reports pass {MaxCategories:N0} labels or {MaxKinds:N0} kinds, the most that the model takes. "
                    + "Check -Property, or merge rare labels.");
        }
    }
}
