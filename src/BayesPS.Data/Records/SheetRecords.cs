using ExcelDataReader;

namespace BayesPS.Data;

/// <summary>The rows of the worksheet that a reader stands at, after the first <paramref name="skip"/>.</summary>
internal sealed class SheetRecords(IExcelDataReader reader, InputFile file, long skip) : RecordReader
{
    private const int MaxRows = 1 << 20;

    private long number;

    public override long Line => number;

    public override int Count => reader.FieldCount;

    public override bool Read() => Workbook.Guard(file, Advance);

    public override bool IsEmpty(int field) => reader.GetValue(field) is var value && (value is null || (value is string text && string.IsNullOrWhiteSpace(text)));

    public override string GetText(int field) => reader.GetValue(field) as string ?? GetCell(field).Text ?? "";

    public override Cell GetCell(int field) => Cell.Of(reader.GetValue(field));

    private bool Advance()
    {
        while (reader.Read())
        {
            file.Cancellation.ThrowIfCancellationRequested();
            Limits.CheckColumns(reader.FieldCount, file.Name);
            if (++number > MaxRows)
            {
                throw new InvalidDataException("No worksheet has so many rows.");
            }

            if (number > skip)
            {
                return true;
            }
        }

        return false;
    }
}
