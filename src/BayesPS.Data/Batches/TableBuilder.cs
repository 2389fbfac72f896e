using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>Gathers one source's rows into batches of bounded size, holding only the columns that are wanted.</summary>
internal sealed class TableBuilder(RowSource source, ReadOptions options)
{
    // The first batch is large, so that most data is judged whole. Later ones stay off the large object heap.
    private const int FirstBatchCells = 32_768;
    private const int BatchRows = 2_048;

    // How long a batch may wait for the cell that settles a decimal mark.
    private const int LongestWaitCells = 262_144;

    private readonly List<string> names = [];
    private readonly HashSet<string> takenNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> headings = [];
    private readonly List<Buffer> held = [];
    private readonly List<Table> waiting = [];
    private readonly TotalsScreen totals = new(source, options);
    private long[] numbers = new long[16];
    private Cell[] row = [];
    private int count;
    private int waitingRows;
    private bool started;

    public bool HasHeader { get; set; } = true;

    public MarkEvidence Marks { get; init; } = new();

    public int ColumnCount => names.Count;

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
        held.Add(new Buffer(name, heading, profile) { Cells = new Cell[numbers.Length] });
        if (held.Count > row.Length)
        {
            Array.Resize(ref row, 2 * held.Count);
        }

        return held.Count - 1;
    }

    /// <summary>
    /// Takes <see cref="Row"/>, whose first filled cell is <paramref name="label"/> if that is text. Returns a batch
    /// when one is ready.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Table? EndRow(long number, string? label = null, bool firstCellEmpty = false)
    {
        // A batch is cut before a row is added, so that totals at the end can still be taken back.
        var batch = count >= BatchSize() && totals.Suspects == 0 ? Release(last: false) : null;
        if (totals.Admit(row.AsSpan(0, held.Count), number, label, firstCellEmpty))
        {
            if (count == numbers.Length)
            {
                Grow();
            }

            for (int column = 0; column < held.Count; column++)
            {
                held[column].Cells[count] = row[column];
            }

            numbers[count++] = number;
        }

        for (int column = 0; column < held.Count; column++)
        {
            row[column] = default;
        }

        return batch;
    }

    /// <summary>The last batch, or null if no rows are left.</summary>
    public Table? Finish()
    {
        count -= totals.Finish();
        return count + waitingRows == 0 ? null : Release(last: true);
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
        bool mayWait = !last && (long)waitingRows * held.Count < LongestWaitCells;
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

    private sealed class Buffer(string name, string heading, ColumnProfile profile)
    {
        internal Cell[] Cells = [];

        public string Name => name;

        public string Heading => heading;

        public ColumnProfile Profile => profile;
    }
}
