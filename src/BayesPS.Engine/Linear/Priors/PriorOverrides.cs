using System.Text.RegularExpressions;

namespace BayesPS.Engine.Linear;

/// <summary>
/// Applies <c>-Prior</c>. A key is a parameter, a term (all of a factor's coefficients), a pattern with <c>*</c>, or
/// <c>*</c> alone for every coefficient but the intercept. Where several keys fit, the first of these kinds wins.
/// </summary>
internal static class PriorOverrides
{
    private enum Match
    {
        None,
        AllCoefficients,
        Pattern,
        Set,
        Name,
        ExactName,
    }

    public static ParameterPrior[] Apply(
        IReadOnlyList<ParameterPrior> defaults, IReadOnlyDictionary<string, Prior> given)
    {
        ParameterPrior[] priors = [.. defaults];
        var best = new Match[priors.Length];

        // A hashtable has no order, so of two patterns the longer is taken to be the more particular.
        var ordered = given.OrderBy(pair => pair.Key.Length).ThenBy(pair => pair.Key, StringComparer.Ordinal);
        foreach (var (key, prior) in ordered)
        {
            Match[] matches = [.. defaults.Select(parameter => MatchOf(key, parameter))];
            var closest = matches.DefaultIfEmpty().Max();
            if (closest == Match.None && key.Trim() != "*")
            {
                string names = TermEncoder.ListLevels([.. defaults.Select(parameter => parameter.Parameter)]);
                throw new BayesException(
                    "PriorNotUsed", $"-Prior names '{key}', which is not a parameter. The parameters are {names}.");
            }

            for (int i = 0; i < priors.Length; i++)
            {
                if (closest != Match.None && matches[i] == closest && closest >= best[i])
                {
                    best[i] = closest;
                    priors[i] = defaults[i] with { Prior = prior, IsDefault = false };
                }
            }
        }

        Array.ForEach(priors, RequireSuitable);
        return Array.ConvertAll(priors, parameter => ShareMatrixPrior(parameter, priors));
    }

    private static Match MatchOf(string key, ParameterPrior parameter)
    {
        string wanted = WithoutSpaces(key);
        string name = WithoutSpaces(parameter.Parameter);
        if (wanted == "*")
        {
            return parameter.Role == ParameterRole.Coefficient ? Match.AllCoefficients : Match.None;
        }

        if (wanted.Equals(name, StringComparison.OrdinalIgnoreCase))
        {
            return wanted == name ? Match.ExactName : Match.Name;
        }

        if (wanted.Equals(WithoutSpaces(parameter.Set ?? name), StringComparison.OrdinalIgnoreCase))
        {
            return Match.Set;
        }

        const RegexOptions Options =
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking;
        bool fits = wanted.Contains('*', StringComparison.Ordinal)
            && Regex.IsMatch(name, $"^{string.Join(".*", wanted.Split('*').Select(Regex.Escape))}$", Options);
        return fits ? Match.Pattern : Match.None;
    }

    private static string WithoutSpaces(string name) => name.Replace(" ", "", StringComparison.Ordinal);

    private static void RequireSuitable(ParameterPrior parameter)
    {
        bool isCorrelation = parameter.Role == ParameterRole.Correlation;
        string? problem = parameter.Prior switch
        {
            { Kind: not PriorKind.Lkj } when isCorrelation => "Correlations take LKJ(shape); LKJ(1) is uniform.",
            { Kind: PriorKind.Lkj } when !isCorrelation => "LKJ is for correlations.",
            { IsPositive: true } when parameter.Role == ParameterRole.Cut => "A cut needs a prior on the whole line.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new BayesException(
                "InvalidPrior", $"{parameter.Prior} cannot be the prior of '{parameter.Parameter}'. {problem}");
        }
    }

    // LKJ is a prior for a whole matrix, so naming one correlation sets it for the others.
    private static ParameterPrior ShareMatrixPrior(ParameterPrior parameter, ParameterPrior[] all)
    {
        if (parameter.Role != ParameterRole.Correlation)
        {
            return parameter;
        }

        Prior[] given =
            [.. all.Where(other => other.Set == parameter.Set && !other.IsDefault).Select(other => other.Prior)];
        if (given.Any(prior => prior.Arguments[0] != given[0].Arguments[0]))
        {
            throw new BayesException(
                "InvalidPrior", $"The correlations {parameter.Set} share one prior. Give only one.");
        }

        return given.Length == 0 ? parameter : parameter with { Prior = given[0], IsDefault = false };
    }
}
