using System.Text.Json.Serialization;

namespace BayesPS.Engine.Linear;

/// <summary>
/// A main effect or an interaction: the product of its parts, each a column or a function of columns.
/// </summary>
internal sealed class Term(IReadOnlyList<Syntax> parts)
{
    public IReadOnlyList<Syntax> Parts => parts;

    public string Label => string.Join(':', parts.Select(part => part.Label));

    /// <summary>The same for a:b and b:a.</summary>
    public string Key => field ??= string.Join(':', parts.Select(part => part.Key).Order(StringComparer.Ordinal));

    public IEnumerable<string> Variables => parts.SelectMany(part => part.Variables);
}

/// <summary>Terms in the order of their columns: main effects first.</summary>
internal sealed record TermList(bool HasIntercept, IReadOnlyList<Term> Terms)
{
    public IEnumerable<string> Variables => Terms.SelectMany(term => term.Variables);
}

/// <summary>Coefficients that vary with the levels of <paramref name="Grouping"/>.</summary>
internal sealed record GroupTerm(TermList Effects, Term Grouping, bool Correlated, int Position);

/// <summary>A formula as terms. It knows the columns' names and nothing of their values.</summary>
internal sealed record Formula(
    FormulaSource Source,
    Syntax Response,
    TermList Fixed,
    IReadOnlyList<Syntax> Offsets,
    IReadOnlyList<GroupTerm> Groups)
{
    /// <summary>The columns that have coefficients, in the order written.</summary>
    public IEnumerable<string> Predictors =>
        Fixed.Variables.Concat(Groups.SelectMany(group => group.Effects.Variables)).Distinct();

    public IEnumerable<string> GroupingVariables => Groups.SelectMany(group => group.Grouping.Variables).Distinct();

    public IEnumerable<string> OffsetVariables => Offsets.SelectMany(offset => offset.Variables).Distinct();

    /// <summary>Every column that is read, the response's first.</summary>
    public IEnumerable<string> Variables =>
        Response.Variables.Concat(Predictors).Concat(OffsetVariables).Concat(GroupingVariables).Distinct();

    /// <summary>The parts of all the terms that have coefficients.</summary>
    public IEnumerable<Syntax> Parts =>
        Fixed.Terms.Concat(Groups.SelectMany(group => group.Effects.Terms)).SelectMany(term => term.Parts);

    /// <summary>Reads a formula.</summary>
    /// <param name="text">The formula.</param>
    /// <param name="resolve">
    /// Gives the column that a name at a position stands for. By default, the name itself.
    /// </param>
    /// <param name="available">The columns that a dot may stand for.</param>
    public static Formula Parse(
        string text, Func<string, int, string>? resolve = null, IReadOnlyList<string>? available = null)
    {
        var columns = new Dictionary<string, string>();
        var (response, predictors) = FormulaParser.Parse(text, Resolve);
        if (!response.Variables.Any())
        {
            throw new FormulaException(text, response.Position, "The response must use a column.");
        }

        var expansion = new TermExpansion(text, response, predictors, available ?? []);
        var source = new FormulaSource { Text = text, Columns = columns, DotColumns = expansion.DotColumns };
        return new(source, response, expansion.Fixed, expansion.Offsets, expansion.Groups);

        string Resolve(string name, int position) => columns[name] = resolve?.Invoke(name, position) ?? name;
    }

    /// <summary>Whether a column serves only to tell rows apart: as a grouping, or in <c>factor()</c>.</summary>
    public bool UsesOnlyLabelsOf(string variable) =>
        !Parts.Where(part => part is not CallSyntax { Function: "factor", Argument: NameSyntax })
            .Concat(Offsets)
            .Append(Response)
            .Any(part => part.Variables.Contains(variable));
}

/// <summary>What is saved of a formula: enough to give the same terms without the table.</summary>
internal sealed record FormulaSource
{
    [JsonPropertyName("Text")]
    public required string Text { get; init; }

    /// <summary>The column that each name in the text stands for.</summary>
    [JsonPropertyName("Columns")]
    public required IReadOnlyDictionary<string, string> Columns { get; init; }

    [JsonPropertyName("DotColumns")]
    public required IReadOnlyList<string> DotColumns { get; init; }

    public Formula Parse() => Formula.Parse(Text, (name, _) => Columns[name], DotColumns);
}
