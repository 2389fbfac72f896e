using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>A named column whose cells can be read as numbers or as text.</summary>
/// <param name="name">The column's name.</param>
/// <param name="cells">A cell for each row.</param>
/// <param name="origins">Where each row came from.</param>
/// <param name="profiles">
/// What the whole column holds in each of the origins' sources, so that no subset of rows reads differently.
/// </param>
internal sealed class Column(string name, Cell[] cells, RowOrigins origins, ColumnProfile[] profiles)
{
    /// <summary>A name that no other column of the table has, in any case, as PowerShell's properties need.</summary>
    public string Name => name;

    /// <summary>The name as the source spells it: Sigma for the column Sigma_4, which stands beside a sigma.</summary>
    public string Heading { get => field ?? name; init; }

    /// <summary>
    /// Whether every cell that is present reads as a number, and one is. Identifiers such as 007 do not count.
    /// </summary>
    public bool HoldsNumbers => AllNumbers && !HoldsIdentifiers;

    /// <summary>
    /// Whether the first cell that is present is an elapsed time, which <see cref="ToNumbers"/> gives in seconds.
    /// </summary>
    public bool HoldsDurations =>
        DurationText.IsElapsedTime(Array.Find(cells, cell => cell.Kind != CellKind.Missing));

    public bool HasMissing
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            foreach (ref readonly var cell in cells.AsSpan())
            {
                if (cell.Kind == CellKind.Missing)
                {
                    return true;
                }
            }

            return false;
        }
    }

    private bool AllNumbers =>
        Any(profile => profile.Numbers > 0) && !Any(profile => profile.Texts + profile.Logicals > 0);

    private bool HasFractions => Any(profile => profile.HasFractions);

    private bool HoldsIdentifiers => Any(profile => profile.HasIdentifiers) && !HasFractions;

    private bool HoldsLogicals =>
        Any(profile => profile.Logicals > 0) && !Any(profile => profile.Texts + profile.Numbers > 0);

    private Cell[] Cells => cells;

    private ColumnProfile[] Profiles => profiles;

    /// <summary>
    /// Stacks the pieces that <paramref name="parts"/> hold of one column; a null piece is all missing.
    /// </summary>
    public static Column Join(string name, Column?[] pieces, IReadOnlyList<Table> parts, RowOrigins joined)
    {
        var stacked = new Cell[joined.Count];
        var merged = Array.ConvertAll(
            joined.Sources, source => new ColumnProfile(name, source, new ReadOptions(), new MarkEvidence()));
        int offset = 0;
        for (int part = 0; part < pieces.Length; part++)
        {
            if (pieces[part] is { } piece)
            {
                piece.Cells.CopyTo(stacked, offset);
                var sources = parts[part].Origins.Sources;
                for (int source = 0; source < piece.Profiles.Length; source++)
                {
                    merged[Array.IndexOf(joined.Sources, sources[source])] = piece.Profiles[source];
                }
            }

            offset += parts[part].RowCount;
        }

        return new(name, stacked, joined, merged) { Heading = pieces.OfType<Column>().First().Heading };
    }

    public bool IsMissing(int row) => cells[row].Kind == CellKind.Missing;

    /// <summary>
    /// The cells as finite numbers, NaN where missing; a column of true and false gives 1 and 0, and a duration its
    /// seconds.
    /// Anything else is an error that names the cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ToNumbers(bool allowInfinite = false)
    {
        bool logical = HoldsLogicals;
        bool[] comma = ReadMarks();
        double[] numbers = new double[cells.Length];
        for (int row = 0; row < numbers.Length; row++)
        {
            ref readonly var cell = ref cells[row];
            numbers[row] = cell.Kind switch
            {
                CellKind.Missing => double.NaN,
                CellKind.Infinite when allowInfinite => cell.Value,
                CellKind.Logical when logical => cell.Value,
                CellKind.Text when DurationText.Seconds(cell) is { } seconds => seconds,
                CellKind.Infinite or CellKind.Logical or CellKind.Text or CellKind.Unreadable => throw NotANumber(row),
                _ => cell.Number(comma[origins.SourceOf(row)]),
            };
        }

        return numbers;
    }

    /// <summary>The cells as whole numbers from zero, NaN where missing.</summary>
    public double[] ToCounts()
    {
        double[] counts = ToNumbers();
        int bad = Array.FindIndex(counts, count => count < 0 || count > Math.Floor(count));
        if (bad >= 0)
        {
            throw Fault(bad, "InvalidCount", $"{cells[bad].Text} is not a count. Counts are whole numbers from zero.");
        }

        return counts;
    }

    /// <summary>
    /// The cells as trimmed text, as they were typed; null where missing. A column of true and false has one spelling
    /// of each.
    /// </summary>
    public string?[] ToTexts()
    {
        bool logical = HoldsLogicals;
        string?[] texts = new string?[cells.Length];
        for (int row = 0; row < texts.Length; row++)
        {
            ref readonly var cell = ref cells[row];
            texts[row] = cell.Kind switch
            {
                CellKind.Unreadable => throw Unreadable(row),
                CellKind.Logical when logical => cell.Value != 0 ? bool.TrueString : bool.FalseString,
                _ => cell.Text,
            };
        }

        return texts;
    }

    /// <summary>
    /// The cells as they go back to the user, null where missing: int, long, double or bool if the whole column is of
    /// that type,
    /// and otherwise as they came. Numbers whose decimal mark is in doubt stay text.
    /// </summary>
    public object?[] ToValues()
    {
        if (!HoldsNumbers || Any(profile => profile.Doubt is not null))
        {
            bool logical = HoldsLogicals;
            return Array.ConvertAll(
                cells, cell => logical && cell.Kind == CellKind.Logical ? cell.Value != 0 : cell.Original);
        }

        double largest = HasFractions ? double.PositiveInfinity : profiles.Max(profile => profile.Largest);
        double[] numbers = ToNumbers(allowInfinite: true);
        object?[] values = new object?[numbers.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = numbers[row] switch
            {
                double.NaN => null,
                double number when largest <= int.MaxValue => (int)number,
                double number when largest < Cell.MaxExactInteger => (long)number,
                _ when cells[row].Source is long exact => exact,
                double number => (object)number,
            };
        }

        return values;
    }

    /// <summary>Refuses a column of numbers whose decimal mark is in doubt.</summary>
    public void RequirePlainNumbers()
    {
        if (HoldsNumbers)
        {
            _ = ReadMarks();
        }
    }

    /// <summary>
    /// Whether this might be the column of numbers that the user means, rather than <paramref name="chosen"/>, though
    /// it does not read as one.
    /// </summary>
    public bool MayBeMeantInsteadOf(Column chosen) => AllNumbers
        ? HoldsIdentifiers && !chosen.HasFractions
        : Any(profile => profile.Numbers > 0 && profile.Numbers >= profile.Texts);

    /// <summary>
    /// The warning that is due before the column is taken as a factor, if at least half of its cells look like
    /// numbers, percentages, money or dates; otherwise null.
    /// </summary>
    /// <param name="parameter">The parameter that confirms a factor, without its dash.</param>
    /// <param name="confirmation">How to confirm one, where no parameter does.</param>
    public string? FactorWarning(string parameter = "Factor", string? confirmation = null)
    {
        var levels = cells.Where(cell => cell.Text is not null).GroupBy(cell => cell.Text).ToList();
        var lookalikes = levels.FindAll(level => NumberLookalike.KindOf(level.First()) is not null);
        int suspect = lookalikes.Sum(level => level.Count());
        if (suspect == 0 || 2 * suspect < levels.Sum(level => level.Count()))
        {
            return null;
        }

        var example = lookalikes.MaxBy(level => level.First().IsNumber ? 0 : 1)!.First();
        return $"Column '{name}' is taken as a factor of {levels.Count} levels, although {suspect} of its cells look "
            + $"like {NumberLookalike.KindOf(example)}, such as {RowSource.Quote(example.Text)}. "
            + "For a slope, convert them to plain numbers; "
            + $"to confirm a factor, {confirmation ?? $"give -{parameter}"}.";
    }

    /// <summary>An error that reads "Row 14, column 'Tested': <paramref name="problem"/>".</summary>
    public DataException Fault(int row, string errorId, string problem) =>
        new(errorId, $"{origins.Locate(row)}, column '{name}': {problem}");

    public Column Take(int[] rows, RowOrigins taken) =>
        new(name, RowOrigins.Pick(cells, rows), taken, profiles) { Heading = Heading };

    private bool Any(Predicate<ColumnProfile> holds) => Array.Exists(profiles, holds);

    private bool[] ReadMarks() => Array.ConvertAll(profiles, profile => profile.CommitToComma());

    private DataException Unreadable(int row) =>
        Fault(row, "UnreadableProperty", $"the property could not be read: {cells[row].Source}");

    private DataException NotANumber(int row)
    {
        var cell = cells[row];
        if (cell.Kind == CellKind.Unreadable)
        {
            return Unreadable(row);
        }

        string problem = cell.Kind switch
        {
            CellKind.Infinite => "is not a finite number. Correct it, or leave the cell empty.",
            CellKind.Text when cell.Source is string typed && CellText.Parse(typed).IsNumber =>
                "is not a number in the culture given. Correct it, or change -Culture.",
            _ => "is not a number. Correct it, or leave the cell empty.",
        };
        return Fault(row, "NotANumber", $"{RowSource.Quote(cell.Text)} {problem}");
    }
}
