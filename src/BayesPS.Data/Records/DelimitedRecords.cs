using System.Runtime.CompilerServices;
using CsvHelper;

namespace BayesPS.Data;

/// <summary>
/// Records whose fields one character parts, quoted as in RFC 4180. A quote inside a field is text, as in 5" pipe.
/// </summary>
internal sealed class DelimitedRecords : RecordReader
{
    private readonly LabelCache labels = new();
    private readonly CsvReader reader;
    private readonly Dialect dialect;
    private readonly TextLines? fileText;
    private readonly long linesBefore;
    private readonly RowSource? source;

    /// <param name="text">The text, from the start of a line.</param>
    /// <param name="dialect">The delimiter, an ASCII character, and whether fields may be quoted.</param>
    /// <param name="linesBefore">The lines that precede the text in its file.</param>
    /// <param name="source">The file to blame for an open quote; null for a sample, which may end inside one.</param>
    public DelimitedRecords(TextReader text, Dialect dialect, long linesBefore, RowSource? source)
    {
        this.linesBefore = linesBefore;
        this.source = source;
        this.dialect = dialect;
        fileText = text as TextLines;
        var options = new CsvReaderOptions
        {
            Separator = dialect.Delimiter,
            Mode = dialect.HasQuotes ? CsvMode.Rfc4180 : CsvMode.NoEscape,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = source is null ? int.MaxValue : Limits.LineLength,
            OnMalformedRecord = source is null ? null : RefuseOpenQuote,
        };
        reader = CsvReader.Create(text, options, leaveOpen: true);
    }

    public override long Line => linesBefore + reader.LineNumber;

    public override int Count => reader.FieldCount;

    public override bool StartsQuoted => dialect.HasQuotes && reader.RawRecord is [(byte)'"', ..];

    public static bool Allows(char delimiter) =>
        char.IsAscii(delimiter) && !char.IsAsciiLetterOrDigit(delimiter)
        && delimiter is not ('"' or '\r' or '\n' or '\0');

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException failure)
        {
            throw Limits.LineTooLong(source?.Locate(linesBefore + failure.LineNumber) ?? "A line");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool IsEmpty(int field)
    {
        var text = reader.GetSpan(field);
        return text.IsEmpty || (text[0] is <= (byte)' ' or >= 0x80 && string.IsNullOrWhiteSpace(GetText(field)));
    }

    public override string GetText(int field) => reader.GetString(field) ?? "";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Cell GetCell(int field)
    {
        var text = reader.GetSpan(field);
        return NumberText.TryPlain(text, null, out var cell) ? cell : labels.Read(text);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override string? SummaryLabel(int field) =>
        SummaryLabels.MayMatch(reader.GetSpan(field)) ? base.SummaryLabel(field) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool QuoteTakesInRows()
    {
        var raw = fileText is { HasMetQuote: false } ? [] : reader.RawRecord;
        if (!raw.ContainsAny((byte)'\n', (byte)'\r'))
        {
            return false;
        }

        foreach (var line in raw.SplitAny("\r\n"u8))
        {
            if (!raw[line].IsEmpty && raw[line].Count((byte)dialect.Delimiter) < Count - 1)
            {
                return false;
            }
        }

        return true;
    }

    public override void Dispose()
    {
        reader.Dispose();
        base.Dispose();
    }

    // A quote left open takes in the rows up to the next quote, which then has text after it.
    private void RefuseOpenQuote(CsvMalformedRecord record)
    {
        bool neverCloses = record.Reason == CsvMalformedReason.UnterminatedQuote;
        bool closesOnLaterLine = record.Reason == CsvMalformedReason.TextAfterClosingQuote
            && record.RawRecord.AsSpan().ContainsAny('\r', '\n');
        if (neverCloses || closesOnLaterLine)
        {
            throw new DataException(
                "UnclosedQuote",
                $"{source?.Locate(linesBefore + record.LineNumber)} opens a quote that it does not close. "
                + "Close or delete the quote.");
        }
    }
}
