using System.Globalization;

namespace BayesPS.Engine.Linear;

/// <summary>
/// Reads a prior such as <c>Normal(10, 5)</c>. Names ignore case, so Stan's <c>student_t</c> serves too.
/// </summary>
internal static class PriorParser
{
    private static readonly (PriorKind Kind, string[] Arguments)[] Known =
    [
        (PriorKind.Normal, ["mean", "sd"]),
        (PriorKind.StudentT, ["df", "centre", "scale"]),
        (PriorKind.Cauchy, ["centre", "scale"]),
        (PriorKind.Exponential, ["rate"]),
        (PriorKind.Gamma, ["shape", "rate"]),
        (PriorKind.LogNormal, ["meanlog", "sdlog"]),
        (PriorKind.Lkj, ["shape"]),
        (PriorKind.Flat, []),
    ];

    /// <param name="text">The prior.</param>
    /// <param name="parameter">What it is for, to name in an error.</param>
    public static Prior Parse(string text, string parameter)
    {
        string[] pieces = text.Split('(', 2, StringSplitOptions.TrimEntries);
        string name = pieces[0].Replace("_", "", StringComparison.Ordinal);
        int index = Array.FindIndex(Known, known => name.Equals($"{known.Kind}", StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw Invalid($"The priors are {string.Join(", ", Known.Select(Usage))}.");
        }

        var (kind, names) = Known[index];
        string inside = pieces.Length == 1 ? ")" : pieces[1];
        string[] given = inside.Length > 1 ? inside[..^1].Split(',') : [];
        if (!inside.EndsWith(')') || given.Length != names.Length)
        {
            throw Invalid($"Write {Usage(Known[index])}, with points as decimal marks.");
        }

        return new(kind, [.. given.Select((argument, place) => ReadArgument(argument, names[place]))]);

        double ReadArgument(string argument, string role)
        {
            bool read = double.TryParse(argument, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            if (!read || !(Math.Abs(value) <= FormulaLimits.MaxMagnitude))
            {
                throw Invalid($"Its {role}, '{argument.Trim()}', is not a usable number.");
            }

            bool isLocation = role is "mean" or "centre" or "meanlog";
            return isLocation || value >= 1 / FormulaLimits.MaxMagnitude
                ? value
                : throw Invalid($"Its {role} must be above zero.");
        }

        BayesException Invalid(string advice) =>
            new("InvalidPrior", $"The prior '{text}' for '{parameter}' cannot be read. {advice}");
    }

    private static string Usage((PriorKind Kind, string[] Arguments) known) => known.Kind switch
    {
        PriorKind.Flat => "Flat",
        PriorKind.Lkj => "LKJ(shape)",
        _ => $"{known.Kind}({string.Join(", ", known.Arguments)})",
    };
}
