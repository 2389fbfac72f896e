using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BayesPS.Data;

/// <summary>Gathers one source's rows into batches of bounded size, holding only the columns that are wanted.</summary>
internal sealed class TableBuilder(RowSource source, ReadOptions options)
{
    // The first batch is large, so that most data is judged whole. Later ones stay off the large object heap.
    private const int FirstBatchCells = 32_768;
    private const int BatchRows = 2_048;

    // How long a batch may wait for the cell that settles a decimal mark.
    private const int MaxWaitingCells = 262_144;

    // Tables with summary rows are made by hand, and small. In larger ones only the held columns are summed.
    private const int FullySummedCells = 50_000;

    private readonly List<string> names = [];
    private readonly HashSet<string> takenNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> headings = [];
    private readonly List<Buffer> held = [];
    private readonly List<Table> waiting = [];
    private readonly SummaryRows summaries = new(source, options);
    private readonly List<int> summarySlots = [];
    private long[] numbers = new long[16];
    private Cell[] row = [];
    private int slots;
    private int heldWidth;
    private long cellsSummed;
    private int count;
    private int waitingRows;
    private bool started;

    public bool HasHeader { get; set; } = true;

    public MarkEvidence Marks { get; init; } = new();

    public int ColumnCount => names.Count;

    /// <summary>Whether every row should still fill the slots from <see cref="AddSummaryColumn"/>.</summary>
    public bool SumsAllColumns { get; private set; } = true;

    /// <summary>The row being built: a cell for each held column, missing until it is set.</summary>
    public Cell[] Row => row;

    /// <summary>
    /// Adds a column, missing in the rows so far. Returns its index in <see cref="Row"/>, or -1 if it is not wanted.
    /// </summary>
    public int AddColumn(string heading)
    {
        string name = UniqueName(heading);
        bool repeated = !headings.Add(heading);
        names.Add(name);
        Limits.CheckColumns(names.Count, source.Name);
        if (repeated && options.Wants(heading))
        {
            options.Warn?.Invoke(
                $"More than one column of {source.Name} is called '{heading}'. "
                + $"Column {names.Count} is named '{name}'.");
        }

        heading = repeated ? name : source.Headings?.GetValueOrDefault(name) ?? heading;
        if (!options.Wants(name) && (heading == name || !options.Wants(heading)))
        {
            return -1;
        }

        var profile = new ColumnProfile(name, source, options, Marks);
        int slot = AddSlot();
        held.Add(new Buffer(name, heading, slot, profile) { Cells = new Cell[numbers.Length] });
        heldWidth = slots;
        return slot;
    }

    /// <summary>
    /// Adds a slot in <see cref="Row"/> for a column that is not wanted, but helps to find summary rows. So they are
    /// the same rows whichever columns a command uses.
    /// </summary>
    public int AddSummaryColumn()
    {
        summarySlots.Add(AddSlot());
        return slots - 1;
    }

    /// <summary>
    /// Takes <see cref="Row"/>, whose first filled cell is <paramref name="label"/> if that is text. Returns a batch
    /// when one is ready.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Table? EndRow(long number, string? label = null, bool unlabelled = false)
    {
        label = label is not null && SummaryLabels.MayMatch(label) ? label : null;
        var cells = row.AsSpan(0, SumsAllColumns || label is not null ? slots : heldWidth);

        // No batch is cut while its last rows may still be taken back as summaries.
        var batch = count >= BatchSize() && !summaries.IsUndecided ? Release(last: false) : null;
        count -= summaries.Inspect(cells, number, label, unlabelled);
        if (count == numbers.Length)
        {
            Grow();
        }

        foreach (var buffer in CollectionsMarshal.AsSpan(held))
        {
            buffer.Cells[count] = row[buffer.Slot];
        }

        numbers[count++] = number;
        foreach (ref var cell in cells)
        {
            // For a few cells this is quicker than the call that Clear makes.
            cell = default;
        }

        if (SumsAllColumns)
        {
            CountSummedCells();
        }

        return batch;
    }

    /// <summary>The last batch, or null if no rows are left.</summary>
    public Table? Finish()
    {
        count -= summaries.Finish();
        var last = count + waitingRows == 0 ? null : Release(last: true);
        held.ForEach(buffer => buffer.Profile.ReportSpaces());
        return last;
    }

    private int AddSlot()
    {
        slots++;
        if (slots > row.Length)
        {
            Array.Resize(ref row, 2 * slots);
        }

        return slots - 1;
    }

    private void CountSummedCells()
    {
        cellsSummed += Math.Max(1, slots);
        SumsAllColumns = cellsSummed < FullySummedCells;
        if (!SumsAllColumns)
        {
            summarySlots.ForEach(summaries.Sums.Abandon);
        }
    }

    private string UniqueName(string heading)
    {
        if (takenNames.Add(heading))
        {
            return heading;
        }

        string name = $"{heading}_{names.Count + 1}";
        while (!takenNames.Add(name))
        {
            name += "_";
        }

        return name;
    }

    private int BatchSize() => started ? BatchRows : Math.Max(BatchRows, FirstBatchCells / Math.Max(1, held.Count));

    private void Grow()
    {
        Array.Resize(ref numbers, 2 * count);
        foreach (var buffer in held)
        {
            Array.Resize(ref buffer.Cells, numbers.Length);
        }
    }

    private Table? Release(bool last)
    {
        waiting.Add(Cut());
        bool mayWait = !last && (long)waitingRows * held.Count < MaxWaitingCells;
        if (mayWait && held.Exists(buffer => buffer.Profile.AwaitsEvidence))
        {
            return null;
        }

        held.ForEach(buffer => buffer.Profile.Report());
        var batch = Table.Join(waiting);
        waiting.Clear();
        waitingRows = 0;
        return batch;
    }

    private Table Cut()
    {
        long[] rowNumbers = numbers[..count];
        var origins = new RowOrigins(rowNumbers, [source]);
        var columns = new Column[held.Count];
        for (int index = 0; index < columns.Length; index++)
        {
            var buffer = held[index];
            var cells = new Cell[count];
            Array.Copy(buffer.Cells, cells, count);
            buffer.Profile.Tally(cells, rowNumbers);
            columns[index] = new Column(buffer.Name, cells, origins, [buffer.Profile]) { Heading = buffer.Heading };
        }

        waitingRows += count;
        count = 0;
        started = true;
        return new Table(columns, origins, HasHeader, [.. names]);
    }

    private sealed class Buffer(string name, string heading, int slot, ColumnProfile profile)
    {
        internal Cell[] Cells = [];

        public string Name => name;

        public string Heading => heading;

        public int Slot => slot;

        public ColumnProfile Profile => profile;
    }
}
