using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>
/// Judges the current record of a table's body, when its first filled cell is text: is it a remark rather than a row?
/// </summary>
internal sealed class NonDataLines(RecordReader records, TableLayout layout, RowSource source, ReadOptions options)
{
    private const int MaxMarkedLabels = 1000;

    private readonly int width = layout.Names.Length;
    private readonly bool hasNumbers = layout.Numeric.Contains(true);
    private readonly HashSet<string> markedLabels = [];
    private readonly LineTally repeatedHeaders = new();
    private readonly LineTally rules = new();
    private readonly LineTally comments = new();
    private readonly LineTally commentsLikeRows = new();
    private readonly LineTally markedRows = new();

    /// <summary>Whether the record is a comment, a rule, or the header again where files have been joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsPassedOver(string label, int first)
    {
        if (layout.Header is { } header && first < header.Length && label == header[first] && RepeatsHeader(header))
        {
            repeatedHeaders.Add(records.Line);
            return true;
        }

        if (char.IsLetter(label[0]))
        {
            return false;
        }

        if (first == 0 && !records.StartsQuoted && CommentMarks.Starts(label))
        {
            return IsComment(label);
        }

        bool isRule = SampleRow.IsRule(records, first);
        if (isRule)
        {
            rules.Add(records.Line);
        }

        return isRule;
    }

    /// <summary>Tells what was passed over: as a warning if it could have been data.</summary>
    public void Report()
    {
        if (source.Stan is null)
        {
            repeatedHeaders.Tell(options.Explain, source, "repeats the header, and was passed over");
        }
        else
        {
            repeatedHeaders.Tell(
                options.Warn,
                source,
                "starts another run of Stan, which was joined to the first",
                "To have a chain for each run, give a file for each.");
        }

        rules.Tell(options.Explain, source, "is a rule, and was passed over");
        comments.Tell(options.Explain, source, "is a comment, and was passed over");
        commentsLikeRows.Tell(
            options.Warn,
            source,
            "could be a row, but was left out as a comment",
            "Give -Keep Comments if it is data, or -Omit Comments to confirm it.");
        markedRows.Tell(
            options.Warn,
            source,
            "starts with a comment mark, but fits the table and was kept",
            "Give -Omit Comments to leave out such lines, or -Keep Comments to confirm it.");
    }

    /// <summary>Whether the record would be a note under the table, if no row followed it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MayBeFootnote(string label, int first, bool afterBlank, bool afterFootnote)
    {
        bool misfit = records.Count != width;
        bool amongNumbers = width > 1 && first < width && layout.Numeric[first];
        bool caption = IsCaption(label);
        if (!(afterBlank || afterFootnote || misfit || amongNumbers || caption))
        {
            return false;
        }

        var (filled, numbers, texts) = CountCells();
        if (SummaryLabels.IsSummary(label) && (numbers > 0 || misfit))
        {
            // One that fits the table is judged with the other summary rows.
            return misfit;
        }

        if (filled == 1 && width > 1)
        {
            bool isSentenceApart = afterBlank && label.Contains(' ');
            return misfit || caption || amongNumbers || isSentenceApart;
        }

        bool isApart = afterBlank || misfit;
        bool wordsForNumbers = numbers == 0 && texts > 0;
        return (caption && isApart) || (wordsForNumbers && (isApart || afterFootnote));
    }

    /// <summary>Whether a label starts like "Source: ".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCaption(string label)
    {
        int colon = char.IsLetter(label[0]) ? label.IndexOf(':') : -1;
        return colon > 0 && (colon == label.Length - 1 || label[colon + 1] == ' ');
    }

    /// <summary>Judges a record that starts with a comment mark, and counts it.</summary>
    private bool IsComment(string label)
    {
        bool marksAreComments = source.Stan is not null || options.Omit.HasFlag(Omitted.Comments);
        if (marksAreComments || CommentMarks.IsTypeLine(label) || !FitsTable(label))
        {
            comments.Add(records.Line, label);
            return true;
        }

        if (options.Keep.HasFlag(Kept.Comments))
        {
            return false;
        }

        // Numbers in the other columns show a label, unless the first cell is a sentence.
        bool isSentence = label.Count(' ') > 2;
        bool isRemark = CommentMarks.ReadsAsRemark(label) && (isSentence || !hasNumbers);
        bool markStandsAlone = layout.IsSpaced && label is "#" or "//";
        if (layout.Numeric[0] || isRemark || markStandsAlone)
        {
            commentsLikeRows.Add(records.Line, label);
            return true;
        }

        bool isSerialNumber = label is ['#', >= '0' and <= '9', ..];
        if (!isSerialNumber)
        {
            markedRows.Add(records.Line, label);
        }

        if (markedLabels.Count < MaxMarkedLabels)
        {
            markedLabels.Add(label);
        }

        return false;
    }

    /// <summary>
    /// Whether a marked record has a row's width, and numbers or missing values where numbers belong.
    /// </summary>
    private bool FitsTable(string label)
    {
        bool hasWidth = records.Count >= Math.Min(width, layout.MinFields) && !records.HasValueFrom(width);
        if (!hasWidth || layout.IsList)
        {
            return false;
        }

        if (layout.Numeric[0])
        {
            return CellText.Parse(CommentMarks.Strip(label)).IsNumber;
        }

        var (filled, numbers, texts) = CountCells();
        bool isLabelAlone = records.Count == width && CommentMarks.IsWord(label);
        bool valuesAreMissing = (filled > 1 || isLabelAlone) && texts == 0;
        return numbers > 0 || valuesAreMissing || width == 1 || markedLabels.Contains(label);
    }

    private bool RepeatsHeader(string[] header)
    {
        bool isLoneColumnOfLabels = !hasNumbers && width == 1;
        if (isLoneColumnOfLabels)
        {
            return false;
        }

        for (int field = 0; field < Math.Max(header.Length, records.Count); field++)
        {
            string text = field < records.Count ? records.GetText(field).Trim() : "";
            if (text != (header.ElementAtOrDefault(field) ?? ""))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The record's filled cells, and the numbers and texts among those where numbers belong.</summary>
    private (int Filled, int Numbers, int Texts) CountCells()
    {
        int filled = 0;
        int numbers = 0;
        int texts = 0;
        for (int field = 0; field < records.Count; field++)
        {
            filled += records.IsEmpty(field) ? 0 : 1;
            var cell = field < width && layout.Numeric[field] ? records.GetCell(field) : default;
            numbers += cell.IsNumber ? 1 : 0;
            texts += cell.Kind == CellKind.Text ? 1 : 0;
        }

        return (filled, numbers, texts);
    }
}
