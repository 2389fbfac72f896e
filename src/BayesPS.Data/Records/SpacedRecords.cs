namespace BayesPS.Data;

/// <summary>
/// Records whose fields are parted by runs of spaces and tabs. Given the columns' positions, each word goes to the
/// column
/// that it stands in, so that cells may be blank or hold spaces.
/// </summary>
internal sealed class SpacedRecords(TextReader text, long linesBefore, Range[]? columns) : RecordReader
{
    private readonly List<Range> fields = [];
    private string line = "";
    private long number = linesBefore;

    public override long Line => number;

    public override int Count => fields.Count;

    public override bool StartsQuoted => line.AsSpan().TrimStart() is ['"', ..];

    /// <summary>The stretches that no line leaves blank from top to bottom.</summary>
    public static Range[] FindColumns(IReadOnlyList<string> lines)
    {
        char[] overlay = new char[lines.Max(line => line.Length)];
        Array.Fill(overlay, ' ');
        foreach (string line in lines)
        {
            for (int at = 0; at < line.Length; at++)
            {
                overlay[at] = IsGap(line[at]) ? overlay[at] : 'x';
            }
        }

        var found = new List<Range>();
        SplitWords(new string(overlay), found);
        return [.. found];
    }

    public override bool Read()
    {
        if (text.ReadLine() is not { } next)
        {
            return false;
        }

        line = next;
        number++;
        fields.Clear();
        SplitWords(line, fields);
        if (columns is not null && fields.Count > 0)
        {
            PlaceWords(columns);
        }

        return true;
    }

    public override bool IsEmpty(int field) => line.AsSpan(fields[field]).IsWhiteSpace();

    public override string GetText(int field) => line.AsSpan(fields[field]) is ['"', .. var inner, '"']
        ? inner.ToString().Replace("\"\"", "\"").Replace("\\\"", "\"")
        : line[fields[field]];

    private static bool IsGap(char letter) => letter is ' ' or '\t' or '\u3000';

    private static void SplitWords(string line, List<Range> words)
    {
        for (int at = 0; at < line.Length; at++)
        {
            if (IsGap(line[at]))
            {
                continue;
            }

            int start = at;
            at = line[at] == '"' ? ClosingQuote(line, at) : at;
            while (at < line.Length && !IsGap(line[at]))
            {
                at++;
            }

            // A unit belongs to the name before it: Dec (°).
            bool isUnit = line.AsSpan(start..at) is ['(' or '[', .., ')' or ']'] && !char.IsAsciiDigit(line[start + 1]);
            bool followsName = words.Count > 0 && char.IsLetter(line[words[^1].Start]);
            if (isUnit && followsName)
            {
                words[^1] = words[^1].Start..at;
            }
            else
            {
                words.Add(start..at);
            }
        }
    }

    /// <summary>The next quote that ends a word, or the opening one if there is none.</summary>
    private static int ClosingQuote(string line, int opening)
    {
        for (int at = opening + 1; at < line.Length; at++)
        {
            if (line[at] is '"' or '\\' && at + 1 < line.Length && line[at + 1] == '"')
            {
                at++;
            }
            else if (line[at] == '"')
            {
                return at;
            }
        }

        return opening;
    }

    /// <summary>
    /// A line with a word outside the columns, or across two, becomes a single field, and so never passes for a row.
    /// </summary>
    private void PlaceWords(Range[] places)
    {
        var placed = new Range[places.Length];
        int column = 0;
        foreach (var word in fields)
        {
            while (column < places.Length && places[column].End.Value <= word.Start.Value)
            {
                column++;
            }

            bool isOutside = column == places.Length || word.End.Value <= places[column].Start.Value;
            bool spansTwo = column + 1 < places.Length && word.End.Value > places[column + 1].Start.Value;
            if (isOutside || spansTwo)
            {
                placed = [fields[0].Start..fields[^1].End];
                break;
            }

            placed[column] = (placed[column].End.Value == 0 ? word.Start : placed[column].Start)..word.End;
        }

        fields.Clear();
        fields.AddRange(placed);
    }
}
