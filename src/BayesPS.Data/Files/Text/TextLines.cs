using System.Text;

namespace BayesPS.Data;

/// <summary>A file's text, which refuses undecodable bytes, binary content and endless lines as it is read.</summary>
internal sealed class TextLines : TextReader
{
    private const int BufferLength = 1 << 15;
    private const char DosEndOfFile = '\u001A';

    private readonly StreamReader reader;
    private readonly InputFile file;
    private readonly char[] buffer = new char[BufferLength];
    private int position;
    private int length;
    private long feeds;
    private long returns;
    private long sinceLineEnd;

    public TextLines(InputFile file, Encoding encoding, long skip = 0)
    {
        this.file = file;
        reader = new StreamReader(file.Open(), encoding, detectEncodingFromByteOrderMarks: false, BufferLength);
        try
        {
            while (Line < skip && ReadLine() is not null)
            {
            }
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    /// <summary>The number of the line that <see cref="ReadLine"/> last gave.</summary>
    public long Line { get; private set; }

    /// <summary>Raised for a JSON document, which may all stand on one line.</summary>
    public long LongestLine { get; set; } = Limits.LineLength;

    /// <summary>Whether the text so far holds a quote.</summary>
    public bool HasMetQuote { get; private set; }

    public override int Peek() => Fill() ? buffer[position] : -1;

    public override int Read() => Fill() ? buffer[position++] : -1;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int count = Fill() ? Math.Min(buffer.Length, length - position) : 0;
        this.buffer.AsSpan(position, count).CopyTo(buffer);
        position += count;
        return count;
    }

    public override string? ReadLine()
    {
        StringBuilder? start = null;
        while (Fill())
        {
            var rest = buffer.AsSpan(position, length - position);
            int end = rest.IndexOfAny('\r', '\n');
            if (end < 0)
            {
                start ??= new();
                start.Append(rest);
                position = length;
                continue;
            }

            string line = start is null ? new(rest[..end]) : start.Append(rest[..end]).ToString();
            position += end + 1;
            if (rest[end] == '\r' && Peek() == '\n')
            {
                position++;
            }

            Line++;
            return line;
        }

        Line += start is null ? 0 : 1;
        return start?.ToString();
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    private bool Fill()
    {
        if (position < length)
        {
            return true;
        }

        file.Cancellation.ThrowIfCancellationRequested();
        position = 0;
        length = reader.Read(buffer);
        var text = buffer.AsSpan(0, length);
        int bad = text.IndexOfAny('\0', Encodings.Undecodable);
        int lineEnd = text.IndexOfAny('\r', '\n');
        if (sinceLineEnd + (lineEnd < 0 ? length : lineEnd) > LongestLine)
        {
            throw Limits.LineTooLong(Place());
        }

        var counted = bad < 0 ? text : text[..bad];
        feeds += counted.Count('\n');
        returns += counted.Count('\r');
        if (bad >= 0)
        {
            throw text[bad] == '\0' ? BinaryData() : UndecodableBytes();
        }

        sinceLineEnd = lineEnd < 0 ? sinceLineEnd + length : length - 1 - text.LastIndexOfAny('\r', '\n');

        HasMetQuote = HasMetQuote || text.Contains('"');

        // Joined files leave byte-order marks in mid-text.
        text.Replace(DosEndOfFile, ' ');
        text.Replace('\uFEFF', ' ');
        return length > 0;
    }

    private DataException BinaryData() => new(
        "UnsupportedFormat",
        $"{Place()} holds binary data, not text. Save the table as CSV or xlsx or, if it is text, give -Encoding.");

    private DataException UndecodableBytes() => new(
        "InvalidEncoding",
        $"{Place()} has bytes that are not {reader.CurrentEncoding.WebName} text. "
        + "Give -Encoding, or save the file again as UTF-8.");

    private string Place() => $"Line {Math.Max(feeds, returns) + 1} of {file.Name}";
}
