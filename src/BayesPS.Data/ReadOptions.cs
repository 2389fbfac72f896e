using System.Globalization;

namespace BayesPS.Data;

/// <summary>What the user has settled about a file. Whatever is null is guessed.</summary>
internal sealed record ReadOptions
{
    public CultureInfo? Culture { get; init; }

    /// <summary>The only columns that the caller will use; null keeps them all.</summary>
    public IReadOnlyCollection<string>? Columns { get; init; }

    /// <summary>Says of a heading whether the caller will use it, where no list of names can.</summary>
    public Func<string, bool>? ColumnFilter { get; init; }

    public Kept Keep { get; init; }

    public Omitted Omit { get; init; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Delimiter { get; init; }

    /// <summary>An encoding's name or code page.</summary>
    public string? Encoding { get; init; }

    public bool? HasHeader { get; init; }

    /// <summary>Names to give the columns, in order.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>The lines, or a worksheet's rows, that stand above the table.</summary>
    public int? Skip { get; init; }

    public string? Worksheet { get; init; }

    /// <summary>Which table to read from a file that holds several.</summary>
    public string? Table { get; init; }

    /// <summary>Hears what was guessed.</summary>
    public Action<string>? Explain { get; init; }

    /// <summary>Hears of rows left out, and of guesses that may be wrong.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Whether the caller names this column.</summary>
    public bool AsksFor(string heading) =>
        Columns is not null && Columns.Any(name => ColumnNames.Distance(heading, name) != ColumnNames.NoMatch);

    /// <summary>Whether a column is to be held.</summary>
    public bool Wants(string heading) =>
        (Columns is null || AsksFor(heading)) && ColumnFilter?.Invoke(heading) != false;
}
