using System.Globalization;

namespace BayesPS.Data;

/// <summary>What the user has settled about a file. Whatever is null is guessed.</summary>
internal sealed record ReadOptions
{
    public CultureInfo? Culture { get; init; }

    /// <summary>The only columns that the caller will use; null keeps them all.</summary>
    public IReadOnlyCollection<string>? Columns { get; init; }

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
}
