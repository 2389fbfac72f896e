namespace BayesPS.Data;

internal enum TableForm
{
    Plain,
    Magic,
    Slashed,
    Stan,
}

/// <summary>Where a table's rows start and what their fields are.</summary>
/// <param name="FirstLine">The line of the first row of data.</param>
/// <param name="Names">Each field's name; null for one that is empty throughout.</param>
/// <param name="Numeric">For each field, whether the sample mostly holds numbers there.</param>
internal sealed record TableLayout(long FirstLine, string?[] Names, bool[] Numeric)
{
    public bool HasHeader { get; init; }

    /// <summary>Whether spaces part the fields, so that any sentence has several.</summary>
    public bool IsSpaced { get; init; }

    /// <summary>The header as it stands, to know it again where files have been joined.</summary>
    public string[]? Header { get; init; }

    /// <summary>
    /// The fewest fields that a row may have. Beyond them, cells that are left off count as missing, with a warning.
    /// </summary>
    public int MinFields { get; init; }

    /// <summary>Whether the numbers run on along the lines, as one column.</summary>
    public bool IsList { get; init; }

    /// <summary>The lines, in order, of rows that the file's format says are not data.</summary>
    public IReadOnlyList<long> ExcludedLines { get; init; } = [];

    /// <summary>The decimal marks in the first rows of all the columns, held or not.</summary>
    public MarkEvidence Marks { get; init; } = new();
}
