namespace BayesPS.Data;

/// <summary>Reads a file as batches of rows. Its content tells its format, whatever its name.</summary>
internal static class TableReader
{
    private const int BatchesBetweenChecks = 8;

    /// <summary>The batches, read as they are asked for. A file without rows gives none.</summary>
    public static IEnumerable<Table> Read(string path, ReadOptions options, CancellationToken cancellation) =>
        Read(new InputFile(path, options.Warn, cancellation), options);

    /// <summary>The same for a file that is open already, as a pipe can be only once.</summary>
    public static IEnumerable<Table> Read(InputFile file, ReadOptions options)
    {
        if (options.Worksheet is { } sheet && !file.IsWorkbook)
        {
            throw new DataException(
                "WorksheetNotFound",
                $"{file.Name} is not a workbook, so it has no sheet '{sheet}'. Leave out -WorksheetName.");
        }

        long batches = 0;
        foreach (var batch in file.IsWorkbook ? new Workbook(file, options).Read() : new TextFile(file, options).Read())
        {
            yield return batch;
            batches++;
            if (batches % BatchesBetweenChecks == 0)
            {
                Limits.CheckMemory(file.Name);
            }
        }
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
