using System.Globalization;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>
/// A table of sites by species, either way round, less its totals and the columns that describe its rows.
/// Each site is a group or, for incidence data, a sampling unit.
/// </summary>
internal sealed class WideTable
{
    private const int MaxNamed = 5;

    // An unlabelled line is a total only if so many cells add up to it that chance is ruled out.
    private const int MinCellsInProof = 8;

    private readonly Table table;
    private readonly SpeciesArguments given;
    private readonly Action<string> warn;
    private readonly bool siteRows;
    private readonly string[] rowLabels;
    private readonly List<Column> columns;
    private List<int> rows;

    public WideTable(Table table, SpeciesTableLayout layout, SpeciesArguments given, Action<string> warn)
    {
        this.table = table;
        this.given = given;
        this.warn = warn;
        siteRows = layout == SpeciesTableLayout.SiteRows;
        rows = [.. Enumerable.Range(0, table.RowCount)];

        Column[] free = given.FreeColumns(table);
        Column[] labelColumns = ChooseLabelColumns(free);
        rowLabels = LabelRows(labelColumns);
        SiteColumn = siteRows && !given.Incidence && labelColumns is [var only] ? only.Name : null;
        Column[] others = [.. free.Except(labelColumns).Where(column => !SpeciesHeadings.IsBookkeeping(column.Name))];
        columns = [.. others.Where(column => WideLayout.HoldsCounts(column) && !DescribesRows(column))];
        if (columns.Count == 0)
        {
            throw new DataException(
                "ColumnNotFound",
                $"-Layout {layout} needs columns of counts, but none holds any. {table.ListColumns()}");
        }

        Tell(
            [.. others.Except(columns).Select(column => column.Name)],
            $"Left out columns that describe the {RowNoun} rather than count",
            "Confirm them with -ExcludeProperty, or rename one that is data.");
        DropTotals();
    }

    /// <summary>The column whose sites are the groups, if there is one.</summary>
    public string? SiteColumn { get; }

    private string RowNoun => siteRows ? "sites" : "species";

    /// <summary>
    /// A column's counts, zero where blank. For incidence, any amount from zero will do, such as cover.
    /// </summary>
    public static double[] Amounts(Column column, bool incidence)
    {
        double[] amounts = incidence ? column.ToNumbers() : column.ToCounts();
        int negative = Array.FindIndex(amounts, amount => amount < 0);
        if (negative >= 0)
        {
            throw column.Fault(negative, "InvalidCount", $"{amounts[negative]} is negative. Give 0 for an absence.");
        }

        return Array.ConvertAll(amounts, amount => double.IsNaN(amount) ? 0 : amount);
    }

    public void AddTo(SpeciesTallies tallies)
    {
        TellOfBlanksAndRepeats();
        string?[]? groups = given.GroupBy is null ? null : table.Require(given.GroupBy).ToTexts();
        foreach (var part in rows.GroupBy(row => PartOf(row, groups)))
        {
            // Each group reads its own cells, so that a bad one fails no other group.
            int[] taken = [.. part];
            var cells = table.Take(taken);
            var columnsByName = cells.Columns.ToDictionary(column => column.Name, StringComparer.Ordinal);
            foreach (var column in columns)
            {
                string? group = part.Key;
                if (!siteRows && !given.Incidence)
                {
                    group = group is null ? column.Name : $"{group}, {column.Name}";
                }

                tallies.AddTo(group, tally => Add(tally, columnsByName[column.Name], taken));
            }
        }
    }

    private static bool IsSum(double[] line, double[] allLines, int lineCount)
    {
        int cellsInProof = line.Count(value => value > 0) * (lineCount - 1);
        return lineCount > 2
            && cellsInProof >= MinCellsInProof
            && line.Count(value => value > 0) >= 2
            && line.Zip(allLines).All(pair => 2 * pair.First == pair.Second);
    }

    /// <summary>The group of a row. Without -GroupBy, a site's row of abundances is a group of its own.</summary>
    private string? PartOf(int row, string?[]? groups) =>
        groups?[row] ?? (siteRows && !given.Incidence ? rowLabels[row] : null);

    private void Add(SpeciesTally tally, Column column, int[] taken)
    {
        double[] amounts = Amounts(column, given.Incidence);
        for (int i = 0; i < taken.Length; i++)
        {
            string species = siteRows ? column.Name : rowLabels[taken[i]];
            if (given.Incidence)
            {
                string unit = siteRows ? taken[i].ToString(CultureInfo.InvariantCulture) : column.Name;
                tally.AddPresence(species, unit, amounts[i]);
            }
            else if (amounts[i] > 0)
            {
                tally.Add(species, amounts[i]);
            }
        }
    }

    private Column[] ChooseLabelColumns(Column[] free)
    {
        if (given.Label is not null)
        {
            return [table.Require(given.Label)];
        }

        Func<string, bool> heads = siteRows ? SpeciesHeadings.IsSite : SpeciesHeadings.IsSpecies;
        if (free.Any(column => heads(column.Name)))
        {
            return [.. free.Where(column => heads(column.Name) || (!siteRows && SpeciesHeadings.IsGenus(column.Name)))];
        }

        var text = free.Where(column => !WideLayout.HoldsCounts(column) && !SpeciesHeadings.IsClass(column.Name));
        var numbering = free.Where(column => SpeciesHeadings.IsBookkeeping(column.Name));
        return [.. text.Concat(numbering).Take(1)];
    }

    /// <summary>Each row's label, or its number from 1 where it has none.</summary>
    private string[] LabelRows(Column[] labelColumns)
    {
        string?[][] parts = [.. labelColumns.Select(column => column.ToTexts())];
        return [.. rows.Select(row =>
        {
            string label = string.Join(siteRows ? ", " : " ", parts.Select(part => part[row]).OfType<string>());
            return label.Length > 0 ? label : $"Row {row + 1}";
        })];
    }

    private bool DescribesRows(Column column)
    {
        // X and Y are coordinates, unless they stand among other letters that name species or sites.
        bool isCoordinate = column.Name.ToUpperInvariant() is "X" or "Y"
            && table.Names.Count(name => name.Length == 1) == 2;
        bool isSerialNumber = column == table.Columns[0] && rows.Count > 3
            && column.ToTexts().SequenceEqual(rows.Select(row => $"{row + 1}"));
        return isSerialNumber || (siteRows && (isCoordinate || SpeciesHeadings.IsCircumstance(column.Name)));
    }

    /// <summary>Drops lines labelled as summaries, then a first or last line that is the sum of the others.</summary>
    private void DropTotals()
    {
        List<string> dropped = [.. columns.Select(column => column.Name).Where(SpeciesHeadings.IsSummary)];
        columns.RemoveAll(column => SpeciesHeadings.IsSummary(column.Name));
        dropped.AddRange(rows.Select(row => rowLabels[row]).Where(SpeciesHeadings.IsSummary));
        rows = [.. rows.Where(row => !SpeciesHeadings.IsSummary(rowLabels[row]))];
        if (rows.Count > 0 && columns.Count > 0 && columns.All(column => column.HoldsNumbers || IsBlank(column)))
        {
            DropSums(dropped);
        }

        Tell(dropped, "Left out totals or summaries", "Rename one that is data.");

        bool IsBlank(Column column) => rows.All(column.IsMissing);
    }

    private void DropSums(List<string> dropped)
    {
        double[][] byColumn = [.. columns.Select(KeptCells)];
        double[] rowSums = [.. rows.Select((_, row) => byColumn.Sum(column => column[row]))];
        double[] columnSums = [.. byColumn.Select(column => column.Sum())];
        int[] columnEnds = [columns.Count - 1, 0];
        int[] rowEnds = [rows.Count - 1, 0];
        int totalColumn = columnEnds.FirstOrDefault(end => IsSum(byColumn[end], rowSums, columns.Count), -1);
        int totalRow = rowEnds.FirstOrDefault(end => IsSum(Row(end), columnSums, rows.Count), -1);
        if (totalColumn >= 0)
        {
            dropped.Add(columns[totalColumn].Name);
            columns.RemoveAt(totalColumn);
        }

        if (totalRow >= 0)
        {
            dropped.Add(rowLabels[rows[totalRow]]);
            rows.RemoveAt(totalRow);
        }

        double[] Row(int row) => [.. byColumn.Select(column => column[row])];

        double[] KeptCells(Column column)
        {
            double[] all = column.ToNumbers(allowInfinite: true);
            return [.. rows.Select(row => double.IsNaN(all[row]) ? 0 : all[row])];
        }
    }

    private void TellOfBlanksAndRepeats()
    {
        long blanks = columns.Where(column => column.HasMissing).Sum(column => (long)rows.Count(column.IsMissing));
        if (blanks > 0)
        {
            warn($"Took {blanks} blank or missing {(blanks == 1 ? "cell" : "cells")} as 0, an absence. "
                + "If a site was not surveyed, leave it out.");
        }

        // Rows of sites are pooled on purpose by -GroupBy, and stay separate units for incidence.
        if (given.GroupBy is null && !(siteRows && given.Incidence))
        {
            Tell(
                [.. rows.CountBy(row => rowLabels[row]).Where(label => label.Value > 1).Select(label => label.Key)],
                $"Added up the rows of {RowNoun} that come more than once",
                "Give them different labels if they differ.");
        }
    }

    private void Tell(IReadOnlyList<string> names, string what, string remedy)
    {
        if (names.Count > 0)
        {
            string more = names.Count > MaxNamed ? $" and {names.Count - MaxNamed} more" : "";
            warn($"{what}: '{string.Join("', '", names.Take(MaxNamed))}'{more}. {remedy}");
        }
    }
}
