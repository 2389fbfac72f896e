namespace BayesPS.Engine.Linear;

/// <summary>The spellings of yes and no.</summary>
internal static class Outcomes
{
    /// <summary>Null for any other text.</summary>
    public static bool? Parse(string? text) => text?.ToUpperInvariant() switch
    {
        "TRUE" or "T" or "YES" or "Y" or "1" => true,
        "FALSE" or "F" or "NO" or "N" or "0" => false,
        _ => null,
    };

    /// <summary>Whether two labels are equal, or are two spellings of yes or of no.</summary>
    public static bool AreSame(string first, string second) =>
        first == second || (Parse(first) is { } outcome && outcome == Parse(second));
}
