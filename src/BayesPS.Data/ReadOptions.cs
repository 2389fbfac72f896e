using System.Globalization;

namespace BayesPS.Data;

/// <summary>What the user has settled about a file. Whatever is null is guessed.</summary>
internal sealed record ReadOptions
{
    public CultureInfo? Culture { get; init; }

    /// <summary>The only columns that the caller will use; null keeps them all.</summary>
    public IReadOnlyCollection<string>? Columns { get; init; }
}
