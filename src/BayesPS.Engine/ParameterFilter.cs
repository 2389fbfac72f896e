using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Applies <c>-Parameter</c>.</summary>
internal static class ParameterFilter
{
    private const int NamesListed = 20;

    /// <summary>The items that the patterns match, in the patterns' order. A name such as <c>theta[1]</c> wins over the pattern that it spells.</summary>
    public static T[] Choose<T>(IReadOnlyList<T> items, Func<T, string> name, string[]? patterns) =>
        patterns is null ? [.. items] : [.. patterns.SelectMany(pattern => Match(items, name, pattern.Trim())).DistinctBy(name)];

    private static T[] Match<T>(IReadOnlyList<T> items, Func<T, string> name, string pattern)
    {
        T[] found = [.. items.Where(item => name(item).Equals(pattern, StringComparison.OrdinalIgnoreCase))];
        if (found.Length == 0)
        {
            // Brackets are common in parameters' names, so only * and ? are wild.
            var wildcard = new WildcardPattern(pattern.Replace("`", "``").Replace("[", "`[").Replace("]", "`]"), WildcardOptions.IgnoreCase);
            found = [.. items.Where(item => wildcard.IsMatch(name(item)))];
        }

        return found.Length > 0
            ? found
            : throw new BayesException("ParameterNotFound", $"No parameter '{pattern}'. The parameters are {string.Join(", ", items.Take(NamesListed).Select(name))}{(items.Count > NamesListed ? ", …" : ".")}");
    }
}
