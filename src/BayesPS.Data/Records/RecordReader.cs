using System.Runtime.CompilerServices;

namespace BayesPS.Data;

/// <summary>Steps through a file's rows as they stand, before anything is known of headers or titles.</summary>
internal abstract class RecordReader : IDisposable
{
    /// <summary>The line, or the sheet's row, on which the record starts.</summary>
    public abstract long Line { get; }

    public abstract int Count { get; }

    /// <summary>Whether the record starts with a quote, as R's row names do and no comment does.</summary>
    public virtual bool StartsQuoted => false;

    /// <summary>Moves to the next record. Blank lines may or may not be passed over.</summary>
    public abstract bool Read();

    public abstract bool IsEmpty(int field);

    public abstract string GetText(int field);

    public virtual Cell GetCell(int field) => CellText.Parse(GetText(field));

    /// <summary>A field's text, if it may be the label of a summary row.</summary>
    public virtual string? SummaryLabel(int field) =>
        GetCell(field) is { Kind: CellKind.Text, Source: string text } && SummaryLabels.MayMatch(text) ? text : null;

    /// <summary>Whether the record spans lines inside quotes, and each of those lines would do as a row.</summary>
    public virtual bool QuoteTakesInRows() => false;

    /// <summary>The letters by which a spreadsheet calls a field's column; null in a text file.</summary>
    public virtual string? ColumnLetters(int field) => null;

    /// <summary>The first field that is not empty, or -1 in a blank record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstFilled()
    {
        for (int field = 0; field < Count; field++)
        {
            if (!IsEmpty(field))
            {
                return field;
            }
        }

        return -1;
    }

    /// <summary>Whether any field from <paramref name="first"/> on is filled.</summary>
    public bool HasValueFrom(int first)
    {
        for (int field = first; field < Count; field++)
        {
            if (!IsEmpty(field))
            {
                return true;
            }
        }

        return false;
    }

    public virtual void Dispose()
    {
    }
}
