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

    public virtual void Dispose()
    {
    }
}
