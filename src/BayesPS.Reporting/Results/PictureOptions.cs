using System.IO.Enumeration;
using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>What the user chose about pictures. Whatever is null is left to the picture.</summary>
internal sealed record PictureOptions
{
    /// <summary>Names, or patterns with * and ?, of the parameters to draw.</summary>
    public IReadOnlyList<string>? Parameters { get; init; }

    public double? Bandwidth { get; init; }

    /// <summary>The value whose exceedance is mapped, on the response scale.</summary>
    public double? Threshold { get; init; }

    /// <summary>How far the accumulation curve is carried, in further observations.</summary>
    public long? Additional { get; init; }

    /// <summary>The most groups that each get charts of their own.</summary>
    public int MaxGroups { get; init; } = 12;

    public CancellationToken Cancellation { get; init; }

    /// <summary>The cmdlet parameters that were given but mean nothing to this kind of picture.</summary>
    public IEnumerable<string> UnusedBy(string kind) => new (string Name, bool Unused)[]
    {
        ("Parameter", Parameters is not null && kind is not (PictureKind.Density or PictureKind.Interval or PictureKind.Trace or PictureKind.Rank)),
        (nameof(Bandwidth), Bandwidth is not null && kind != PictureKind.Density),
        (nameof(Threshold), Threshold is not null && kind != PictureKind.Exceedance),
        (nameof(Additional), Additional is not null && kind != PictureKind.Accumulation),
    }.Where(option => option.Unused).Select(option => option.Name);

    /// <summary>The chosen ones of <paramref name="names"/>, in the order in which the user named them.</summary>
    public string[] Choose(IEnumerable<string> names)
    {
        string[] all = [.. names.Distinct()];
        return Parameters is null ? all : [.. Parameters.SelectMany(Matching).Distinct()];

        string[] Matching(string pattern) =>
            Array.FindAll(all, name => name.Equals(pattern, StringComparison.OrdinalIgnoreCase) || FileSystemName.MatchesSimpleExpression(pattern, name)) is { Length: > 0 } found
                ? found
                : throw new BayesException("ParameterNotFound", $"No parameter '{pattern}'. The parameters are {Wording.List(all, 20)}.");
    }
}

/// <summary>Charts, and a sentence about the groups that they leave out, if any.</summary>
internal sealed record Picture(IReadOnlyList<Chart> Charts, string? Omission = null);
