using System.IO.Enumeration;

namespace BayesPS.Engine;

/// <summary>Applies <c>-Parameter</c>. Brackets are common in parameters' names, so only * and ? are wild.</summary>
internal static class ParameterFilter
{
    public const int MaxListed = 20;

    /// <summary>The items that the patterns match, in the patterns' order; all of them without patterns.</summary>
    /// <param name="list">Words the names for the error that follows a pattern with no match.</param>
    public static T[] Choose<T>(
        IReadOnlyList<T> items,
        Func<T, string> name,
        IReadOnlyList<string>? patterns,
        Func<string[], string>? list = null)
    {
        if (patterns is null)
        {
            return [.. items];
        }

        var chosen = new List<T>();
        foreach (string pattern in patterns.Select(pattern => pattern.Trim()))
        {
            var found = Match(items, name, pattern);
            if (found.Length == 0)
            {
                string names = (list ?? WithCommas)([.. items.Select(name)]);
                throw new BayesException("ParameterNotFound", $"No parameter '{pattern}'. The parameters are {names}");
            }

            chosen.AddRange(found);
        }

        return [.. chosen.DistinctBy(name)];
    }

    /// <summary>A name wins over the pattern that it spells.</summary>
    private static T[] Match<T>(IReadOnlyList<T> items, Func<T, string> name, string pattern)
    {
        T[] named = [.. items.Where(item => name(item).Equals(pattern, StringComparison.OrdinalIgnoreCase))];
        if (named.Length > 0)
        {
            return named;
        }

        string escaped = pattern.Replace(@"\", @"\\", StringComparison.Ordinal);
        return [.. items.Where(item => FileSystemName.MatchesSimpleExpression(escaped, name(item)))];
    }

    private static string WithCommas(string[] names) =>
        string.Join(", ", names.Take(MaxListed)) + (names.Length > MaxListed ? ", …" : ".");
}
