namespace BayesPS.Engine.Categorical;

/// <summary>How categories are named in messages, and as parameters.</summary>
internal static class CategoryNames
{
    private const int MaxListed = 12;

    private static readonly string[] Reserved =
        ["Group", "Chain", "Draw", "PSObject", "PSBase", "PSAdapted", "PSExtended", "PSTypeNames"];

    /// <summary>The end of a sentence that lists labels.</summary>
    public static string List(IReadOnlyList<string> labels) =>
        string.Join(", ", labels.Take(MaxListed)) + (labels.Count > MaxListed ? ", …" : ".");

    /// <summary>
    /// The parameters' names as columns of draws, which must differ in more than case from each other and from Group,
    /// Chain and Draw. One that does not gets its number: Draw becomes Draw[2].
    /// </summary>
    public static string[] AsColumns(IEnumerable<string> parameters)
    {
        var taken = new HashSet<string>(Reserved, StringComparer.OrdinalIgnoreCase);
        return [.. parameters.Select((name, index) => taken.Add(name) ? name : $"{name}[{index + 1}]")];
    }
}
