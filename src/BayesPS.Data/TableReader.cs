namespace BayesPS.Data;

/// <summary>Reads a file as batches of rows. Its content tells its format, whatever its name.</summary>
internal static class TableReader
{
    /// <summary>The batches, read as they are asked for. A file without rows gives none.</summary>
    public static IEnumerable<Table> Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        var file = new InputFile(path, cancellation);
        bool isZip = file.Head is [(byte)'P', (byte)'K', 3, 4, ..];
        bool isCompoundDocument = file.Head is [0xD0, 0xCF, 0x11, 0xE0, ..];
        bool isOldestXls = file.Head is [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, ..];
        if (isZip || isCompoundDocument || isOldestXls)
        {
            return new Workbook(file, options).Read();
        }

        if (options.Worksheet is { } sheet)
        {
            throw new DataException(
                "WorksheetNotFound",
                $"{file.Name} is not a workbook, so it has no sheet '{sheet}'. Leave out -WorksheetName.");
        }

        return new TextFile(file, options).Read();
    }

    internal static void RefuseTableName(InputFile file, ReadOptions options)
    {
        if (options.Table is { } name)
        {
            throw new DataException(
                "TableNotFound",
                $"{file.Name} has no table '{name}': -Table is for MagIC, slash-delimited and JSON files that hold "
                + "several. Leave it out, or name a workbook's sheet with -WorksheetName.");
        }
    }
}
