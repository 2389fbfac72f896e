using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace BayesPS.Data;

/// <summary>The sheets of a workbook in the old binary format.</summary>
internal sealed class XlsWorksheets : IWorksheets
{
    private readonly IExcelDataReader reader;
    private readonly List<Sheet> sheets = [];

    public XlsWorksheets(Stream stream, string fileName)
    {
        // The library asks for Windows-1252 by number, whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            reader = ExcelReaderFactory.CreateReader(stream);
        }
        catch (InvalidPasswordException)
        {
            throw new DataException("ProtectedWorkbook", $"{fileName} has a password. Save a copy without one.");
        }

        do
        {
            sheets.Add(new(sheets.Count, reader.Name, reader.VisibleState is not ("hidden" or "veryhidden")));
        }
        while (reader.NextResult());
    }

    public IReadOnlyList<Sheet> Sheets => sheets;

    public IEnumerable<SheetRow> ReadRows(Sheet sheet)
    {
        MoveTo(sheet);
        for (long number = 1; reader.Read(); number++)
        {
            var cells = new List<SheetCell>();
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? value = reader.GetValue(column);
                if (!SheetCell.IsBlank(value))
                {
                    cells.Add(new(column, value));
                }
            }

            if (cells.Count > 0)
            {
                // The library shows a hidden row by its height.
                yield return new(number, IsHidden: reader.RowHeight == 0, cells);
            }
        }
    }

    public IEnumerable<MergedRange> ReadMergedRanges(Sheet sheet)
    {
        MoveTo(sheet);
        var ranges = reader.MergeCells ?? [];
        return ranges.Select(range => new MergedRange(range.FromColumn, range.FromRow + 1, range.ToRow + 1));
    }

    public void Dispose() => reader.Dispose();

    private void MoveTo(Sheet sheet)
    {
        reader.Reset();
        for (int passed = 0; passed < sheet.Index; passed++)
        {
            reader.NextResult();
        }
    }
}
