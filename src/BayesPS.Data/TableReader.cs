namespace BayesPS.Data;

/// <summary>Reads a file as batches of rows. Its content tells its format, whatever its name.</summary>
internal static class TableReader
{
    /// <summary>The batches, read as they are asked for. A file without rows gives none.</summary>
    public static IEnumerable<Table> Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        var file = new InputFile(path, cancellation);

        // A zip archive, a compound document, or the bare records of the oldest xls files.
        if (file.Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, ..])
        {
            return new Workbook(file, options).Read();
        }

        return options.Worksheet is null
            ? new TextFile(file, options).Read()
            : throw new DataException("WorksheetNotFound", $"{file.Name} is not a workbook, so it has no sheet '{options.Worksheet}'. Leave out -WorksheetName.");
    }

    internal static void RefuseTableName(InputFile file, ReadOptions options)
    {
        if (options.Table is { } name)
        {
            throw new DataException("TableNotFound", $"{file.Name} has no table '{name}': -Table is for MagIC, slash-delimited and JSON files that hold several. Leave it out, or name a workbook's sheet with -WorksheetName.");
        }
    }
}
