using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>
/// Judges the current record of a table's body, when its first filled cell is text: is it a remark rather than a row?
/// </summary>
internal sealed class Remarks(RecordReader records, TableLayout layout)
{
    private readonly int width = layout.Names.Length;
    private readonly bool hasNumbers = layout.Numeric.Contains(true);

    /// <summary>Whether the record is a comment, a rule, or the header again where files have been joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsPassedOver(string label, int first)
    {
        if (RepeatsHeader(label, first))
        {
            return true;
        }

        return !char.IsLetter(label[0]) && (IsComment(label, first) || SampleRow.IsRule(records, first));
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
    private static bool IsCaption(string label)
    {
        int colon = char.IsLetter(label[0]) ? label.IndexOf(':') : -1;
        return colon > 0 && (colon == label.Length - 1 || label[colon + 1] == ' ');
    }

    private bool IsComment(string label, int first)
    {
        if (first > 0 || records.StartsQuoted || !SampleRow.HasCommentMark(label))
        {
            return false;
        }

        // In a column of labels, "#12" or "!Kung" is one more, provided that its row fits.
        bool mayBeLabel = SampleRow.MayBeLabel(label) || label is ['%' or '!'] or ['%' or '!', not ' ', ..];
        bool fits = !layout.Numeric[0] && records.Count == width && (!hasNumbers || CountCells().Numbers > 0);
        return !(mayBeLabel && fits);
    }

    private bool RepeatsHeader(string label, int first)
    {
        bool isLoneColumnOfLabels = !hasNumbers && width == 1;
        if (layout.Header is not { } header || first >= header.Length || label != header[first] || isLoneColumnOfLabels)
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
