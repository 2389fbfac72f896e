using System.Runtime.CompilerServices;
using BayesPS.Data;
using BayesPS.Engine.Groups;

namespace BayesPS.Cmdlets;

/// <summary>Sorts values by group and by value of -Within as their batches arrive, keeping nothing else.</summary>
internal sealed class SampleCollector
{
    /// <summary>Stands for a group or a value of -Within where the rows have none.</summary>
    public const string Unnamed = "";

    private readonly HashSet<string> knownGroups = [];
    private readonly Dictionary<string, Stratum> strataByName = [];

    /// <summary>The groups, in the order first seen.</summary>
    public List<string> Groups { get; } = [];

    /// <summary>The values of -Within, in the order first seen.</summary>
    public List<Stratum> Strata { get; } = [];

    /// <summary>Takes a batch. Either list of names may be null, and so may a name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double[] values, double[]? sizes, string?[]? groups, string?[]? strata)
    {
        for (int row = 0; row < values.Length; row++)
        {
            var sample = CellOf(groups?[row] ?? Unnamed, strata?[row] ?? Unnamed, sizes is not null).Sample;
            sample.Values.Add(values[row]);
            sample.Sizes?.Add(sizes![row]);
        }
    }

    /// <summary>Lists groups ahead of their values, of which they may turn out to have none.</summary>
    public void AddGroups(IEnumerable<string?> groups) =>
        Groups.AddRange(groups.OfType<string>().Where(knownGroups.Add));

    public bool HasValues(string group) => Strata.Exists(stratum => stratum.Cells.ContainsKey(group));

    /// <summary>Notes the keys of the batch that was just added, which pair its rows with other groups'.</summary>
    public void AddKeys(string?[] keys, Column keyColumn, string?[]? groups, string?[]? strata)
    {
        for (int row = 0; row < keys.Length; row++)
        {
            var cell = CellOf(groups?[row] ?? Unnamed, strata?[row] ?? Unnamed, hasSizes: false);
            if (!cell.RowOfKey.TryAdd(keys[row]!, cell.RowOfKey.Count))
            {
                string place = strata?[row] is { } stratum ? $" within '{stratum}'" : "";
                throw keyColumn.Fault(
                    row,
                    "RepeatedPairKey",
                    $"{RowSource.Quote(keys[row])} comes a second time in group '{cell.Sample.Name}'{place}. A pair "
                    + "has one row from each group: add a column to -PairBy, or average the repeats.");
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SampleCell CellOf(string group, string stratumName, bool hasSizes) =>
        strataByName.TryGetValue(stratumName, out var stratum) && stratum.Cells.TryGetValue(group, out var cell)
            ? cell
            : AddCell(group, stratumName, hasSizes);

    private SampleCell AddCell(string group, string stratumName, bool hasSizes)
    {
        AddGroups([group]);
        if (!strataByName.TryGetValue(stratumName, out var stratum))
        {
            stratum = new(stratumName == Unnamed ? null : stratumName, []);
            strataByName[stratumName] = stratum;
            Strata.Add(stratum);
        }

        var sample = new GroupSample(group == Unnamed ? null : group, [], hasSizes ? [] : null);
        stratum.Cells[group] = new(sample, []);
        return stratum.Cells[group];
    }
}

/// <summary>The rows of one value of -Within, by their group.</summary>
internal sealed record Stratum(string? Name, Dictionary<string, SampleCell> Cells);

/// <summary>One group's rows within a stratum, and their keys if they are paired.</summary>
internal sealed record SampleCell(GroupSample Sample, Dictionary<string, int> RowOfKey);
