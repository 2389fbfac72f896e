using nietras.SeparatedValues;

namespace BayesPS.Data;

/// <summary>Reads a file as batches of rows.</summary>
internal static class TableReader
{
    public static IEnumerable<Table> Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        using var reader = Sep.New(',').Reader(settings => settings with { Unescape = true }).FromFile(path);
        var names = reader.Header.ColNames;
        var cells = names.Select(_ => new List<object?>()).ToArray();
        var lines = new List<long>();
        while (reader.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            lines.Add(reader.Current.LineNumberFrom);
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column].Add(reader.Current[column].ToString());
            }
        }

        var origins = new RowOrigins([.. lines], [.. Enumerable.Repeat(Path.GetFileName(path), lines.Count)]);
        return [new Table([.. names.Select((name, column) => new Column(name, [.. cells[column]], origins, options.Culture))], origins)];
    }
}
