using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace BayesPS.Data;

/// <summary>Reads one worksheet of an xlsx or xls file.</summary>
internal sealed class Workbook(InputFile file, ReadOptions options)
{
    private const int SurelyATable = 2;
    private const int ManyLabels = 20;

    public IEnumerable<Table> Read()
    {
        TableReader.RefuseTableName(file, options);
        using var stream = file.OpenWhole();
        using var reader = Guard(file, () => Open(stream));
        var (index, sample) = Guard(file, () => ChooseSheet(reader));
        string name = Guard(file, () => Rewind(reader, index));
        options.Explain?.Invoke($"{file.Name} is a workbook; reading its sheet '{name}'.");

        var source = new RowSource(file.Path, $"sheet '{name}' in {file.Name}", "Row");
        if (new LayoutGuess(sample, options, source, new Dialect(Dialect.None)).Choose(TableForm.Plain) is not { } layout)
        {
            yield break;
        }

        using var records = new SheetRecords(reader, file, layout.FirstLine - 1);
        foreach (var batch in new TableBody(records, layout, long.MaxValue, source, options).Read(file.Cancellation))
        {
            yield return batch;
        }
    }

    /// <summary>The library meets a damaged workbook with exceptions of many kinds; all mean the same to a user.</summary>
    internal static T Guard<T>(InputFile file, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidPasswordException)
        {
            throw new DataException("ProtectedWorkbook", $"{file.Name} has a password. Save a copy without one.");
        }
        catch (Exception failure) when (failure is not (DataException or OperationCanceledException))
        {
            throw new DataException("DamagedFile", $"{file.Name} is damaged, or is not an Excel workbook. Open it in a spreadsheet, and save it again as xlsx or CSV.");
        }
    }

    private static string Rewind(IExcelDataReader reader, int sheet)
    {
        reader.Reset();
        for (int passed = 0; passed < sheet; passed++)
        {
            reader.NextResult();
        }

        return reader.Name;
    }

    /// <summary>Ranks a sheet: rows of numbers or many labels, then a few labels, then a cover or notes, then nothing.</summary>
    private static int Promise(List<SampleRow> sample)
    {
        int numbers = sample.Count(row => row.HasNumber);
        bool labels = sample.Count >= 2 && 2 * sample.Count(row => row.IsProse) < sample.Count;
        return (numbers >= 2 && 2 * numbers >= sample.Count) || (labels && sample.Count >= ManyLabels) ? SurelyATable
            : labels || numbers > 0 ? 1
            : sample.Count > 0 ? 0
            : -1;
    }

    private IExcelDataReader Open(Stream stream)
    {
        if (file.Head[0] == 'P')
        {
            CheckArchive(stream);
        }

        // The library asks for Windows-1252 by number, whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateReader(stream);
    }

    private void CheckArchive(Stream stream)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
            {
                throw Limits.TooLarge(file.Name, Limits.FileBytes);
            }

            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw new DataException("UnsupportedFormat", $"{file.Name} is a zip archive or a document, not an Excel workbook. Unpack it, or save the table as xlsx or CSV.");
            }
        }

        stream.Position = 0;
    }

    private (int Index, List<SampleRow> Sample) ChooseSheet(IExcelDataReader reader)
    {
        var names = new List<string>();
        (int Promise, int Index, List<SampleRow> Sample) best = (-1, 0, []);
        do
        {
            names.Add(reader.Name);
            if (options.Worksheet is { } wanted ? ColumnNames.Distance(reader.Name.Trim(), wanted) <= 2 : reader.VisibleState is not ("hidden" or "veryhidden"))
            {
                using var records = new SheetRecords(reader, file, options.Skip ?? 0);
                var sample = SampleRow.ReadFrom(records);
                int promise = options.Worksheet is null ? Promise(sample) : SurelyATable;
                best = promise > best.Promise ? (promise, names.Count - 1, sample) : best;
            }
        }
        while (best.Promise < SurelyATable && reader.NextResult());

        return best.Promise >= 0 || options.Worksheet is null
            ? (best.Index, best.Sample)
            : throw new DataException("WorksheetNotFound", $"{file.Name} has no sheet '{options.Worksheet}'. Its sheets are {ColumnNames.List(names)}.");
    }
}
