using System.Collections;
using BayesPS.Data;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Turns the rows of any species command into a tally for each group. A long table streams past.</summary>
internal sealed class SpeciesReader(SpeciesArguments given, Cmdlet host)
{
    private readonly SpeciesTallies tallies = new();
    private readonly MissingRows missing = new();
    private readonly List<Table> wideBatches = [];
    private SpeciesTableLayout layout = given.Layout;
    private SpeciesColumns? columns;
    private long repeatedRows;
    private string? firstRepeated;
    private string? siteColumn;

    /// <summary>The columns in which a row must have a value; none until rows have come.</summary>
    public string[] UsedColumns { get; private set; } = [];

    public void Consume(Table batch)
    {
        if (batch.RowCount == 0)
        {
            return;
        }

        if (columns is null && wideBatches.Count == 0)
        {
            ChooseReading(batch);
        }

        if (columns is null)
        {
            wideBatches.Add(batch);
            return;
        }

        var rows = missing.Drop(batch, [.. UsedColumns.Select(batch.Require)]);
        if (given.GroupBy is null)
        {
            if (rows.RowCount > 0)
            {
                Add(rows, columns, tallies[null]);
            }

            return;
        }

        string?[] names = rows.Require(given.GroupBy).ToTexts();
        foreach (var group in Enumerable.Range(0, rows.RowCount).GroupBy(row => names[row]!, StringComparer.Ordinal))
        {
            tallies.AddTo(group.Key, tally => Add(rows.Take([.. group]), columns, tally));
        }
    }

    /// <summary>Reads <c>-Spectrum</c> or a wide table, gives the warnings, and returns the groups, if any.</summary>
    public List<(string? Group, SpeciesTally Tally)> Finish(Func<object?, Table> toTable)
    {
        if (given.Spectrum?.BaseObject is IDictionary entries)
        {
            RequireUnits();
            tallies[null] = SpeciesTally.From(entries);
            tallies[null].StatedUnits = given.FixedUnitCount;
        }
        else if (given.Spectrum is not null)
        {
            Consume(toTable(given.Spectrum));
        }
        else if (wideBatches.Count > 0)
        {
            var table = Table.Join(wideBatches);
            UsedColumns = given.GroupBy is null ? [] : [given.GroupBy];
            table = missing.Drop(table, [.. UsedColumns.Select(table.Require)]);
            var wide = new WideTable(table, layout, given, host.WriteWarning);
            wide.AddTo(tallies);
            siteColumn = wide.SiteColumn;
        }

        string?[] warnings = [missing.TakeWarning(), columns?.Doubt, Repeats(), tallies.NearDuplicates()];
        foreach (string warning in warnings.OfType<string>())
        {
            host.WriteWarning(warning);
        }

        return tallies.ToList();
    }

    /// <summary>The context of a result. A wide table's column of sites groups it as -GroupBy would.</summary>
    public FitContext ContextOf(GroupWork work) => work.Finish() with { GroupBy = work.GroupBy ?? siteColumn };

    private void ChooseReading(Table batch)
    {
        if (layout == SpeciesTableLayout.Auto && given.NamesNoColumn)
        {
            layout = WideLayout.Detect(batch, given);
        }

        if (layout != SpeciesTableLayout.Auto)
        {
            host.WriteVerbose($"Reading a wide table, as -Layout {layout}.");
            return;
        }

        columns = SpeciesColumns.Choose(batch, given);
        RequireUnits();
        string?[] used =
            [columns.Label, columns.Count, columns.Frequency, given.Unit, given.UnitCountColumn, given.GroupBy];
        UsedColumns = [.. used.OfType<string>()];
        host.WriteVerbose(columns.Description);
    }

    private void RequireUnits()
    {
        if (given is { Incidence: true, Unit: null, UnitCount: null })
        {
            throw new BayesException(
                "NoSamplingUnits",
                "Incidence data need their sampling units. Give a wide table with -Layout, name each row's unit with "
                    + "-UnitProperty, or give -UnitCount if the counts are the units in which each species was found.");
        }
    }

    private void Add(Table rows, SpeciesColumns chosen, SpeciesTally tally)
    {
        NoteUnitCount(rows, tally);
        string?[]? labels = chosen.Label is null ? InferredLabels(rows, chosen) : rows.Require(chosen.Label).ToTexts();
        var countColumn = chosen.Count is null ? null : rows.Require(chosen.Count);
        if (given.Unit is not null)
        {
            AddPresences(rows, labels, countColumn, tally);
            return;
        }

        double[]? counts = countColumn?.ToCounts();
        double[]? frequencies = chosen.Frequency is null ? null : rows.Require(chosen.Frequency).ToCounts();
        for (int row = 0; row < rows.RowCount; row++)
        {
            double count = counts?[row] ?? 1;
            if (frequencies is not null)
            {
                tally.AddSpecies(frequencies[row], count);
            }
            else if (labels?[row] is not { } label)
            {
                tally.AddSpecies(count, 1);
            }
            else if (tally.Add(label, count) && chosen.Label is null)
            {
                repeatedRows++;
                firstRepeated ??= label;
            }
        }
    }

    private void AddPresences(Table rows, string?[]? labels, Column? amountColumn, SpeciesTally tally)
    {
        if (labels is null || labels.Contains(null))
        {
            throw new DataException(
                "ColumnNotChosen", $"Name the species' labels with -Property. {rows.ListColumns()}");
        }

        string?[] units = rows.Require(given.Unit!).ToTexts();
        double[]? amounts = amountColumn is null ? null : WideTable.Amounts(amountColumn, incidence: true);
        for (int row = 0; row < rows.RowCount; row++)
        {
            tally.AddPresence(labels[row]!, units[row]!, amounts?[row] ?? 1);
        }
    }

    private void NoteUnitCount(Table rows, SpeciesTally tally)
    {
        if (given.UnitCountColumn is not { } name)
        {
            tally.StatedUnits = given.FixedUnitCount;
            return;
        }

        var column = rows.Require(name);
        double[] stated = column.ToCounts();
        tally.StatedUnits ??= stated[0];
        int differing = Array.FindIndex(stated, units => units != tally.StatedUnits);
        if (differing >= 0)
        {
            throw column.Fault(
                differing,
                "InvalidUnitCount",
                $"{stated[differing]} sampling units, but {tally.StatedUnits} in an earlier row. "
                    + "A sample has one number of units; part samples with -GroupBy.");
        }
    }

    /// <summary>Each row's inferred label. A row that has none is a species of its own.</summary>
    private static string?[]? InferredLabels(Table rows, SpeciesColumns chosen)
    {
        string?[][] parts = [.. chosen.InferredLabels.Select(name => rows.Find(name)?.ToTexts()).OfType<string?[]>()];
        if (parts.Length <= 1)
        {
            return parts.FirstOrDefault();
        }

        return [.. Enumerable.Range(0, rows.RowCount).Select(LabelOf)];

        string? LabelOf(int row)
        {
            string[] present = [.. parts.Select(part => part[row]).OfType<string>()];
            return present.Length == 0 ? null : string.Join(' ', present);
        }
    }

    private string? Repeats()
    {
        if (repeatedRows == 0)
        {
            return null;
        }

        string names = string.Join("' and '", columns!.InferredLabels);
        return $"{repeatedRows} {(repeatedRows == 1 ? "row repeats" : "rows repeat")} a label in '{names}' "
            + $"(first '{firstRepeated}'), so their counts were added to that species. Confirm the labels with "
            + "-Property or, if every row is a species of its own, leave the column out with -ExcludeProperty.";
    }
}
