using System.IO.Enumeration;

namespace BayesPS.Engine;

/// <summary>Applies <c>-Parameter</c>. Brackets are common in parameters' names, so only * and ? are wild.</summary>
internal static class ParameterFilter
{
    public const int MaxListed = 20;

    private const int NoMatch = int.MaxValue;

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

    /// <summary>Whether a pattern would choose this name if no other name were closer.</summary>
    public static bool MayMatch(string name, string pattern) => Distance(name, pattern.Trim()) != NoMatch;

    private static T[] Match<T>(IReadOnlyList<T> items, Func<T, string> name, string pattern)
    {
        int[] distances = [.. items.Select(item => Distance(name(item), pattern))];
        int least = distances.DefaultIfEmpty(NoMatch).Min();
        return least == NoMatch ? [] : [.. items.Where((_, index) => distances[index] == least)];
    }

    /// <summary>
    /// How loosely a name answers to a pattern. Stan's models often have both sigma and Sigma, so the exact case wins,
    /// and a name wins over the wildcards that it spells.
    /// </summary>
    private static int Distance(string name, string pattern)
    {
        string dottedName = Dotted(name);
        string dottedPattern = Dotted(pattern);
        bool[] tests =
        [
            name == pattern,
            dottedName == dottedPattern,
            IsElement(dottedName, dottedPattern, StringComparison.Ordinal),
            dottedName.Equals(dottedPattern, StringComparison.OrdinalIgnoreCase),
            MatchesWildcards(name, pattern) || MatchesWildcards(dottedName, dottedPattern),
            IsElement(dottedName, dottedPattern, StringComparison.OrdinalIgnoreCase),
        ];
        int first = Array.IndexOf(tests, true);
        return first < 0 ? NoMatch : first;
    }

    /// <summary>Omega[1, 2] as Stan's files spell it: Omega.1.2.</summary>
    private static string Dotted(string name)
    {
        int open = name.IndexOf('[', StringComparison.Ordinal);
        if (open <= 0 || name[^1] != ']')
        {
            return name;
        }

        string[] indices = name[(open + 1)..^1].Split(',', StringSplitOptions.TrimEntries);
        return $"{name[..open]}.{string.Join('.', indices)}";
    }

    private static bool IsElement(string name, string variable, StringComparison comparison) =>
        name.StartsWith(variable + ".", comparison);

    private static bool MatchesWildcards(string name, string pattern) =>
        FileSystemName.MatchesSimpleExpression(pattern.Replace(@"\", @"\\", StringComparison.Ordinal), name);

    private static string WithCommas(string[] names) =>
        string.Join(", ", names.Take(MaxListed)) + (names.Length > MaxListed ? ", …" : ".");
}
