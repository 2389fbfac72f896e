using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>Judges the current record of a table's body, when its first filled cell is text: is it a remark rather than a row?</summary>
internal sealed class Remarks(RecordReader records, TableLayout layout)
{
    private readonly int width = layout.Names.Length;
    private readonly bool hasNumbers = layout.Numeric.Contains(true);

    /// <summary>Whether the record is a comment, a rule, or the header again where files have been joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsPassedOver(string label, int first) =>
        (layout.Header is { } header && first < header.Length && label == header[first] && (hasNumbers || width > 1) && RepeatsHeader(header))
        || (!char.IsLetter(label[0]) && (IsComment(label, first) || SampleRow.IsRule(records, first)));

    /// <summary>Whether the record would be a note under the table, if no row followed it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MayBeFootnote(string label, int first, bool afterBlank, bool afterFootnote)
    {
        bool misfit = records.Count != width, amongNumbers = width > 1 && first < width && layout.Numeric[first];
        bool caption = char.IsLetter(label[0]) && label.IndexOf(':') is > 0 and var colon && (colon == label.Length - 1 || label[colon + 1] == ' ');
        if (!(afterBlank || afterFootnote || misfit || amongNumbers || caption))
        {
            return false;
        }

        var (filled, numbers, texts) = CountCells();
        if (SummaryLabels.IsSummary(label) && (numbers > 0 || misfit))
        {
            // One that fits the table is for the totals screen to judge.
            return misfit;
        }

        bool wordsForNumbers = numbers == 0 && texts > 0;
        return filled == 1 && width > 1
            ? misfit || caption || amongNumbers || (afterBlank && label.Contains(' '))
            : (caption && (afterBlank || misfit)) || (wordsForNumbers && (misfit || afterBlank || afterFootnote));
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

    private bool RepeatsHeader(string[] header) => Enumerable.Range(0, Math.Max(header.Length, records.Count))
        .All(field => (field < records.Count ? records.GetText(field).Trim() : "") == (field < header.Length ? header[field] : ""));

    /// <summary>The record's filled cells, and the numbers and texts among those where numbers belong.</summary>
    private (int Filled, int Numbers, int Texts) CountCells()
    {
        int filled = 0, numbers = 0, texts = 0;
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
