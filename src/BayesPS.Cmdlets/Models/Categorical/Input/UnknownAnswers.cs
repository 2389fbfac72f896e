using System.Globalization;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>The answers of <c>-Unknown</c>, which could be any category.</summary>
internal sealed class UnknownAnswers(IEnumerable<string?> answers)
{
    private static readonly string[] Usual =
    [
        "don't know", "dont know", "do not know", "dk", "refused", "no answer", "no response", "not stated",
        "not answered", "prefer not to say", "prefer not to answer",
    ];

    private readonly Dictionary<string, string> typedByKey =
        answers.DistinctBy(KeyOf).ToDictionary(KeyOf, answer => answer ?? "", StringComparer.Ordinal);

    public bool IncludesBlank => typedByKey.ContainsKey("");

    /// <summary>Whether a label is one that questionnaires use for a non-answer.</summary>
    public static bool IsUsual(string label) => Usual.Contains(KeyOf(label));

    public bool Contains(string answer) => typedByKey.Count > 0 && typedByKey.ContainsKey(KeyOf(answer));

    /// <summary>The listed answers, but for the blank, that are not among these.</summary>
    public string[] AbsentFrom(IEnumerable<string> given) =>
        [.. typedByKey.Keys.Except(given.Select(KeyOf).Append("")).Select(key => typedByKey[key])];

    /// <summary>Ignores case, the kind of apostrophe, and how a number or a missing value is spelled.</summary>
    private static string KeyOf(string? answer)
    {
        string text = CellText.Parse(answer ?? "").Text ?? "";
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double code)
            ? code.ToString(CultureInfo.InvariantCulture)
            : text.Replace('’', '\'').Replace('‘', '\'').Replace('´', '\'').Replace('`', '\'').ToLowerInvariant();
    }
}
