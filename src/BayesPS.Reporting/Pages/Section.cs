namespace BayesPS.Reporting;

/// <summary>
/// One part of a report, in the order in which it is read. Every string is plain text, encoded by the page that shows
/// it.
/// </summary>
internal sealed record Section(string Title)
{
    /// <summary>The answer, in a plain sentence or two.</summary>
    public string? Finding { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<TextTable> Tables { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];

    /// <summary>What is not pictured, and how to get it.</summary>
    public string? ChartNote { get; init; }

    public ChainChecks? Checks { get; init; }

    /// <summary>The model and its priors, in words.</summary>
    public string? Method { get; init; }

    /// <summary>The commands that repeat the analysis when given the same data.</summary>
    public IReadOnlyList<string> Commands { get; init; } = [];

    public Section WithoutCharts() =>
        this with { Charts = [], ChartNote = null, Checks = Checks is null ? null : Checks with { Charts = [] } };
}

/// <summary>The pictures that show whether a sampler can be believed, and the verdict.</summary>
internal sealed record ChainChecks(string Verdict, bool Passed, IReadOnlyList<Chart> Charts);
