using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>The columns that a command's parameters name, and those among them that must be computed.</summary>
internal sealed class SelectedColumns
{
    private readonly List<ColumnScript> scripts = [];
    private readonly HashSet<string> inherited = new(StringComparer.OrdinalIgnoreCase);
    private readonly ColumnList? combinedGroup;
    private readonly Dictionary<(string Name, RowSource Source), ColumnProfile> profiles = [];

    /// <param name="given">The values of the command's column parameters.</param>
    /// <param name="fitted">Computed columns of a fit, which are computed again unless the new rows have them.</param>
    /// <param name="grouping">The columns of -GroupBy.</param>
    public SelectedColumns(
        IReadOnlyList<ColumnSelector> given, IEnumerable<ColumnSelector> fitted, ColumnList? grouping)
    {
        combinedGroup = grouping is { Count: > 1 } ? grouping : null;
        Names = [.. given.Where(column => column.Expression is null).Select(column => column.Name.Trim())];
        var computed = new Dictionary<string, ColumnSelector>(StringComparer.OrdinalIgnoreCase);
        foreach (var column in given.Concat(fitted).Where(column => column.Expression is not null))
        {
            if (computed.TryAdd(column.Name, column))
            {
                scripts.Add(new(column.Name, column.Expression!));
            }
            else if (!AreAlike(computed[column.Name].Expression!, column.Expression!))
            {
                throw NameTaken(column.Name);
            }
        }

        inherited.UnionWith(computed.Keys.Except(given.Select(column => column.Name)));
    }

    /// <summary>The input columns that are named.</summary>
    public string[] Names { get; }

    public IReadOnlyList<ColumnScript> Scripts => scripts;

    /// <summary>Whether a column is named, computed, or perhaps read by a script.</summary>
    public bool Uses(string heading) =>
        Names.Any(name => ColumnNames.Distance(heading, name) != ColumnNames.NoMatch)
        || scripts.Exists(script => script.Name.Equals(heading, StringComparison.OrdinalIgnoreCase))
        || scripts.Exists(script => script.Reads(heading));

    /// <summary>The input columns that it takes to have the needed ones; null for all.</summary>
    public IReadOnlyCollection<string>? InputsFor(IReadOnlyCollection<string>? needed)
    {
        if (needed is null || scripts.Exists(script => script.ReadsWholeRow))
        {
            return null;
        }

        var inputs = needed.Where(name => name != combinedGroup?.ToString()).Concat(combinedGroup ?? []);
        var read = scripts.SelectMany(script => script.Properties);
        return [.. inputs.Concat(read).Distinct(StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>Refuses a computed column that would hide one of the input, unless that is the fit's own.</summary>
    public void RequireInherited(ColumnScript script)
    {
        if (!inherited.Contains(script.Name))
        {
            throw NameTaken(script.Name);
        }
    }

    /// <summary>
    /// Adds the computed columns to a file's batch. A script sees the row that Import-BayesData gives.
    /// </summary>
    public Table AddComputed(Table batch, ReadOptions options, CancellationToken cancellation)
    {
        var absent = new List<ColumnScript>();
        foreach (var script in scripts)
        {
            if (batch.Names.Contains(script.Name, StringComparer.OrdinalIgnoreCase))
            {
                RequireInherited(script);
            }
            else
            {
                absent.Add(script);
            }
        }

        if (absent.Count == 0)
        {
            return batch;
        }

        Column[] inputs = [.. batch.Columns.Where(column => absent.Exists(script => script.Reads(column.Name)))];
        Array.ForEach(inputs, column => column.RequirePlainNumbers());
        object?[][] values = Array.ConvertAll(inputs, column => column.ToValues());
        Cell[][] cells = [.. absent.Select(_ => new Cell[batch.RowCount])];
        for (int row = 0; row < batch.RowCount; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var item = OpenRow.Create(null, inputs.Select((column, index) => (column.Name, values[index][row])));
            for (int script = 0; script < absent.Count; script++)
            {
                cells[script][row] = absent[script].Evaluate(item);
            }
        }

        for (int script = 0; script < absent.Count; script++)
        {
            batch = Append(batch, absent[script].Name, cells[script], options);
        }

        return batch;
    }

    /// <summary>For several -GroupBy columns, adds one that holds each row's group, such as "A, Low".</summary>
    public Table AddGroupNames(Table batch)
    {
        if (combinedGroup is null)
        {
            return batch;
        }

        string name = combinedGroup.ToString();
        string?[] labels = JoinLabels([.. combinedGroup.Select(batch.Require)]);
        Cell[] cells = Array.ConvertAll(labels, label => label is null ? default : new Cell(CellKind.Text, 0, label));
        return batch.Names.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? throw new DataException("AmbiguousColumn", $"The rows have a column '{name}'. Quote it to group by it.")
            : Append(batch, name, cells, new ReadOptions());
    }

    /// <summary>Each row's values in some columns as one label; null where one is missing.</summary>
    public static string?[] JoinLabels(Column[] columns)
    {
        string?[][] parts = Array.ConvertAll(columns, column => column.ToTexts());
        if (parts.Length == 1)
        {
            return parts[0];
        }

        string?[] labels = new string?[parts[0].Length];
        for (int row = 0; row < labels.Length; row++)
        {
            if (Array.TrueForAll(parts, part => part[row] is not null))
            {
                labels[row] = string.Join(", ", parts.Select(part => QuoteIfNeeded(part[row]!)));
            }
        }

        return labels;
    }

    // Closures of one script have their own modules, and may differ in what they captured.
    private static bool AreAlike(ScriptBlock first, ScriptBlock second) =>
        first.ToString().Trim() == second.ToString().Trim() && first.Module == second.Module;

    // As in CSV, so that ('a, b', 'c') and ('a', 'b, c') are two groups.
    private static string QuoteIfNeeded(string part) =>
        part.Contains(", ", StringComparison.Ordinal) || part.StartsWith('"')
            ? $"\"{part.Replace("\"", "\"\"")}\""
            : part;

    private static DataException NameTaken(string name) => new(
        "DuplicateColumn",
        $"Two columns would be called '{name}'. Give the computed one a name of its own, "
        + "as in @{ Name = 'Other'; Expression = { … } }.");

    private Table Append(Table batch, string name, Cell[] cells, ReadOptions options)
    {
        // A batch has one source, and all of a source's batches share a column's profile.
        var origins = batch.Origins;
        var source = origins.Sources[0];
        if (!profiles.TryGetValue((name, source), out var profile))
        {
            profile = new ColumnProfile(name, source, options, new MarkEvidence());
            profiles[(name, source)] = profile;
        }

        profile.Tally(cells, [.. Enumerable.Range(0, cells.Length).Select(origins.NumberOf)]);
        return batch.With(new Column(name, cells, origins, [profile]));
    }
}
