namespace BayesPS.Data;

/// <summary>One file, or the pipeline, and the word for a place in it.</summary>
internal sealed class RowSource(string? path, string? name, string unit)
{
    private const int MaxQuoteLength = 60;

    public string? Path => path;

    public string Name => name ?? "the piped rows";

    /// <summary>The run that wrote the rows, if they come from one of Stan's CSV files.</summary>
    public StanOutput? Stan { get; init; }

    /// <summary>For piped rows, the file's heading of each property that had to be given another name.</summary>
    public IReadOnlyDictionary<string, string>? Headings { get; init; }

    public static RowSource Pipeline() => new(null, null, "Row");

    /// <summary>A user's text, cut to a length that suits a message.</summary>
    public static string Quote(string? text) =>
        text?.Length > MaxQuoteLength ? $"'{text.AsSpan(0, MaxQuoteLength)}…'" : $"'{text}'";

    /// <summary>"Row 14", or "Line 15 of sites.csv".</summary>
    public string Locate(long number) => name is null ? $"{unit} {number}" : $"{unit} {number} of {name}";
}
