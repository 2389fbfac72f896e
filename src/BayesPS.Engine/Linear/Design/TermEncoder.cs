namespace BayesPS.Engine.Linear;

/// <summary>A design column, and the label of the term that made it.</summary>
internal sealed record NamedColumn(string Name, string Term, double[] Values);

/// <summary>Turns terms into columns over the rows of a frame, with treatment contrasts for factors.</summary>
/// <param name="frame">The rows.</param>
/// <param name="constants">See <see cref="ExpressionValues"/>.</param>
/// <param name="levels">Each factor's levels by the key of its part, the baseline first.</param>
internal sealed class TermEncoder(
    ModelFrame frame, Dictionary<string, double[]> constants, IReadOnlyDictionary<string, string[]> levels)
{
    public const string Intercept = "Intercept";

    private const int MaxLevelsListed = 20;

    public ExpressionValues Values { get; } = new(frame, constants);

    public static string ListLevels(string[] levels)
    {
        string more = levels.Length > MaxLevelsListed ? $" and {levels.Length - MaxLevelsListed} more" : "";
        return string.Join(", ", levels.Take(MaxLevelsListed)) + more;
    }

    /// <summary>The labels that a factor's part takes in these rows.</summary>
    public Variable FactorOf(Syntax part)
    {
        var inner = part is CallSyntax { Function: "factor" } call ? call.Argument : part;
        var variable = inner is NameSyntax name
            ? frame.Require(name.Name)
            : Variable.Of(inner.Variables.First(), Values.Of(inner));
        return variable.AsFactor();
    }

    /// <summary>The number of columns that <see cref="Encode"/> would make. A double cannot overflow.</summary>
    public double CountColumns(TermList list) => (list.HasIntercept ? 1 : 0) + list.Terms.Sum(term =>
        term.Parts.Aggregate(1.0, (count, part) => count * Width(list, term, part)));

    public List<NamedColumn> Encode(TermList list)
    {
        List<NamedColumn> columns = [];
        if (list.HasIntercept)
        {
            columns.Add(new(Intercept, Intercept, [.. Enumerable.Repeat(1.0, frame.Rows)]));
        }

        foreach (var term in list.Terms)
        {
            var products = term.Parts.Select(part => EncodePart(list, term, part)).Aggregate(Cross);
            columns.AddRange(products);
        }

        return columns;
    }

    // As in R, the first part varies fastest.
    private static NamedColumn[] Cross(NamedColumn[] left, NamedColumn[] right) =>
        [.. right.SelectMany(second => left.Select(first => Multiply(first, second)))];

    private static NamedColumn Multiply(NamedColumn first, NamedColumn second)
    {
        var product = new double[first.Values.Length];
        for (int row = 0; row < product.Length; row++)
        {
            product[row] = first.Values[row] * second.Values[row];
        }

        return new($"{first.Name}:{second.Name}", first.Term, product);
    }

    private bool IsFactor(Syntax part) => levels.ContainsKey(part.Key);

    private int Width(TermList list, Term term, Syntax part)
    {
        if (!IsFactor(part))
        {
            return (part as CallSyntax)?.Size ?? 1;
        }

        return levels[part.Key].Length - (MarginIsPresent(list, term, part) ? 1 : 0);
    }

    // A factor loses its baseline when the intercept or an earlier term already spans the rest of this term.
    private bool MarginIsPresent(TermList list, Term term, Syntax factor)
    {
        var margin = term.Parts.Where(part => part != factor).Select(part => part.Key).ToHashSet();
        if (margin.Count == 0 && list.HasIntercept)
        {
            return true;
        }

        return list.Terms.TakeWhile(earlier => earlier != term).Any(earlier =>
            margin.IsSubsetOf(earlier.Parts.Select(part => part.Key))
            && earlier.Parts.All(part => margin.Contains(part.Key) || IsFactor(part)));
    }

    private NamedColumn[] EncodePart(TermList list, Term term, Syntax part)
    {
        if (!IsFactor(part))
        {
            bool numbered = part is CallSyntax { Size: not null };
            return [.. Values.ColumnsOf(part).Select((values, index) =>
                new NamedColumn(numbered ? $"{part.Label}[{index + 1}]" : part.Label, term.Label, values))];
        }

        string[] known = levels[part.Key];
        int skipped = known.Length - Width(list, term, part);
        NamedColumn[] columns = [.. known.Skip(skipped).Select(level =>
            new NamedColumn($"{part.Label}[{level}]", term.Label, new double[frame.Rows]))];
        var factor = FactorOf(part);
        int[] places = Variable.IndicesIn(known, factor.Levels!);
        for (int row = 0; row < frame.Rows; row++)
        {
            int level = places[factor.Codes![row]];
            if (level < 0)
            {
                string problem = $"the fit has not seen '{factor.LabelAt(row)}'. Its levels are {ListLevels(known)}.";
                throw new CellException(row, factor.Name, "UnknownLevel", problem);
            }

            if (level >= skipped)
            {
                columns[level - skipped].Values[row] = 1;
            }
        }

        return columns;
    }
}
