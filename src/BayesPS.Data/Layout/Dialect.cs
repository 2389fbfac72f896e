namespace BayesPS.Data;

/// <summary>How a text file's lines split into fields.</summary>
/// <param name="Delimiter">A space for runs of spaces and tabs, or <see cref="None"/>.</param>
/// <param name="Columns">The columns' positions, when they are aligned and words alone do not tell them.</param>
internal sealed record Dialect(char Delimiter, Range[]? Columns = null)
{
    /// <summary>The delimiter of a lone column: a control character that text does not hold.</summary>
    public const char None = '\u0001';

    /// <summary>False for MagIC, in which a quote is a character like any other.</summary>
    public bool HasQuotes { get; init; } = true;

    public bool IsSpaced => Delimiter == ' ';

    public RecordReader Open(TextReader text, long linesBefore, RowSource? source) =>
        IsSpaced
            ? new SpacedRecords(text, linesBefore, Columns)
            : new DelimitedRecords(text, this, linesBefore, source);

    public override string ToString() => Delimiter switch
    {
        None => "one column",
        ' ' => Columns is null ? "columns parted by spaces" : "aligned columns",
        '\t' => "columns parted by tabs",
        _ => $"columns parted by '{Delimiter}'",
    };
}
