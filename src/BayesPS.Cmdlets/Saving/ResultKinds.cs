using System.Reflection;

namespace BayesPS.Cmdlets;

/// <summary>
/// Finds the rows that have results, on first use. A file chooses among their kinds by name, and can name no type.
/// </summary>
internal static class ResultKinds
{
    private static readonly Lazy<Dictionary<Type, ResultKind>> ByRowType = new(Discover);

    public static IEnumerable<Type> RowTypes => ByRowType.Value.Keys;

    public static ResultKind Of(IResultRow row) => ByRowType.Value[row.GetType()];

    public static ResultKind? Named(string? name) => ByRowType.Value.Values.FirstOrDefault(kind => kind.Name == name);

    // The build asks for the row types, so a faulty declaration stops it.
    private static Dictionary<Type, ResultKind> Discover()
    {
        var kinds = new Dictionary<Type, ResultKind>();
        foreach (var type in typeof(IResultRow).Assembly.GetExportedTypes())
        {
            if (type.IsAbstract || !type.IsAssignableTo(typeof(IResultRow)))
            {
                continue;
            }

            var declaration = type.GetProperty("Kind", BindingFlags.Static | BindingFlags.NonPublic);
            if (declaration?.GetValue(null) is not ResultKind kind
                || kinds.Values.Any(other => other.Name == kind.Name))
            {
                throw new NotSupportedException($"{type.Name} needs an internal static Kind with a name of its own.");
            }

            kinds.Add(type, kind);
        }

        return kinds;
    }
}
