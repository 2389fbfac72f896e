using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Groups;

namespace BayesPS.Cmdlets;

/// <summary>Lists the comparisons that the samples allow, and what is on one side only.</summary>
internal sealed class ComparisonPlan
{
    private readonly OrderedDictionary<string, List<string>> strataWithout = [];
    private readonly List<string> unpaired = [];
    private readonly string[] emptyGroups;

    public ComparisonPlan(SampleCollector samples, string? baselineName, bool isPaired)
    {
        var groups = samples.Groups;
        string baseline = baselineName is null ? groups[0] : Find(groups, baselineName);
        emptyGroups = [.. groups.Where(group => !samples.HasValues(group))];
        if (emptyGroups.Contains(baseline))
        {
            throw new BayesException(
                "NoRows", $"Every row of the baseline, '{baseline}', lacks a value. Name another with -Baseline.");
        }

        string[] others = [.. groups.Except([baseline, .. emptyGroups])];
        foreach (var stratum in samples.Strata)
        {
            foreach (string group in others)
            {
                var first = stratum.Cells.GetValueOrDefault(baseline);
                var second = stratum.Cells.GetValueOrDefault(group);
                if (first is null && second is null)
                {
                    continue;
                }

                if (first is null || second is null)
                {
                    NoteAbsent(first is null ? baseline : group, stratum.Name ?? "(none)");
                }
                else
                {
                    Comparisons.Add(
                        isPaired ? Pair(stratum.Name, second, first) : new(stratum.Name, second.Sample, first.Sample));
                }
            }
        }
    }

    public List<ComparisonData> Comparisons { get; } = [];

    /// <summary>Sentences that name what could not be compared.</summary>
    public IEnumerable<string> DescribeOmissions()
    {
        foreach (string group in emptyGroups)
        {
            yield return $"Every row of group '{group}' lacks a value, so it is not compared.";
        }

        foreach (var (group, strata) in strataWithout)
        {
            string consequence = strata.Count == 1 ? "it is" : $"those {strata.Count} are";
            yield return $"Group '{group}' has no rows for {ColumnNames.List(strata)}, so {consequence} not compared.";
        }

        if (unpaired.Count > 0)
        {
            string subject = unpaired.Count == 1 ? "One key is" : $"{unpaired.Count} keys are";
            yield return $"{subject} on one side only, and left out: {ColumnNames.List(unpaired)}.";
        }
    }

    private static string Find(List<string> groups, string name)
    {
        int exact = groups.IndexOf(name.Trim());
        var alike = groups.FindAll(group => group.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        if (exact < 0 && alike.Count != 1)
        {
            throw new BayesException(
                "BaselineNotFound", $"No group '{name}' for -Baseline. The groups are {ColumnNames.List(groups)}.");
        }

        return exact >= 0 ? groups[exact] : alike[0];
    }

    private static GroupSample Select(SampleCell cell, string[] keys)
    {
        int[] rows = Array.ConvertAll(keys, key => cell.RowOfKey[key]);
        var sample = cell.Sample;
        List<double>? sizes = sample.Sizes is null ? null : [.. rows.Select(sample.SizeOf)];
        return new(sample.Name, [.. rows.Select(row => sample.Values[row])], sizes);
    }

    private void NoteAbsent(string group, string stratum)
    {
        strataWithout.TryAdd(group, []);
        if (strataWithout[group] is not [.., var last] || last != stratum)
        {
            strataWithout[group].Add(stratum);
        }
    }

    private ComparisonData Pair(string? stratum, SampleCell group, SampleCell baseline)
    {
        string[] shared = [.. baseline.RowOfKey.Keys.Where(group.RowOfKey.ContainsKey)];
        string place = stratum is null ? "" : $" in {stratum}";
        foreach (var cell in new[] { baseline, group })
        {
            unpaired.AddRange(cell.RowOfKey.Keys.Except(shared).Select(key => $"{key} ({cell.Sample.Name}{place})"));
        }

        return new(stratum, Select(group, shared), Select(baseline, shared));
    }
}
