using System.Globalization;
using System.Text;

namespace BayesPS.Data.Tests;

/// <summary>Reads content through a temporary file, and keeps what the reader said.</summary>
internal sealed class Reading
{
    public Reading(byte[] content, ReadOptions? options = null)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.dat");
        File.WriteAllBytes(path, content);
        try
        {
            Batches = [.. TableReader.Read(path, (options ?? new()) with { Warn = Warnings.Add, Explain = Notes.Add },
                CancellationToken.None)];
        }
        finally
        {
            File.Delete(path);
        }
    }

    public Reading(string text, ReadOptions? options = null)
        : this(Encoding.UTF8.GetBytes(text), options)
    {
    }

    public List<Table> Batches { get; }

    public List<string> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    public Table Table => Table.Join(Batches);

    /// <summary>The table as "A=1,2 B=x,y", with nothing for a missing cell.</summary>
    public string Summary => Batches.Count == 0 ? "" : string.Join(' ', Table.Columns.Select(column =>
    {
        column.RequirePlainNumbers();
        var texts = column.ToValues().Select(value => Convert.ToString(value, CultureInfo.InvariantCulture));
        return $"{column.Name}={string.Join(',', texts)}";
    }));

    public static DataException Refusal(string errorId, Func<object> read)
    {
        var fault = Assert.Throws<DataException>(read);
        Assert.Equal((errorId, fault.Message), (fault.ErrorId, fault.Message));
        return fault;
    }

    /// <summary>A piped column of cells, in the batches that a command would get.</summary>
    public static IEnumerable<Table> Pipe(IEnumerable<object?> cells, ReadOptions? options = null)
    {
        var builder = new TableBuilder(RowSource.Pipeline(), options ?? new());
        int slot = builder.AddColumn("Value"), number = 0;
        foreach (object? cell in cells)
        {
            builder.Row[slot] = Cell.Of(cell);
            if (builder.EndRow(++number) is { } batch)
            {
                yield return batch;
            }
        }

        yield return builder.Finish()!;
    }

    public static Column Piped(params object?[] cells) => Table.Join([.. Pipe(cells)]).Columns[0];
}
