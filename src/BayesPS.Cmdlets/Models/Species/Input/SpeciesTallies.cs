using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Each group's tally, in the order first seen.</summary>
internal sealed class SpeciesTallies
{
    // No group has an empty name, since an empty cell is a missing value.
    private const string Ungrouped = "";

    private readonly OrderedDictionary<string, SpeciesTally> byGroup = new(StringComparer.Ordinal);

    public int Count => byGroup.Count;

    public SpeciesTally this[string? group]
    {
        get => byGroup.TryGetValue(group ?? Ungrouped, out var tally) ? tally : this[group] = new();
        set => byGroup[group ?? Ungrouped] = value;
    }

    /// <summary>Adds to a group's tally. A bad cell fails a named group alone, when its turn comes.</summary>
    public void AddTo(string? group, Action<SpeciesTally> add)
    {
        var tally = this[group];
        try
        {
            add(tally);
        }
        catch (DataException fault) when (group is not null)
        {
            tally.Fault ??= fault;
        }
    }

    public List<(string? Group, SpeciesTally Tally)> ToList() =>
        [.. byGroup.Select(entry => (entry.Key == Ungrouped ? null : entry.Key, entry.Value))];

    /// <summary>A warning of labels in one group that are probably one species typed in two ways; else null.</summary>
    public string? NearDuplicates()
    {
        var spellings = byGroup.Values
            .SelectMany(tally => tally.Labels.GroupBy(Normalize, StringComparer.OrdinalIgnoreCase))
            .Where(same => same.Skip(1).Any())
            .DistinctBy(same => same.Key, StringComparer.OrdinalIgnoreCase)
            .ToArray();
        if (spellings.Length == 0)
        {
            return null;
        }

        string more = spellings.Length > 1 ? $", as do {spellings.Length - 1} more sets of labels" : "";
        return $"'{string.Join("' and '", spellings[0].Take(3))}' differ only in case or spacing, and count as "
            + $"separate species{more}. To merge them, correct them or compute the label, as in "
            + "-Property { $_.Species.ToLower() }.";

        static string Normalize(string label) =>
            label.AsSpan().ContainsAny(' ', '_') ? ColumnNames.Tidy(label.Replace('_', ' ')) : label;
    }
}
