namespace BayesPS.Engine.Linear;

/// <summary>The third step in reading a formula: syntax into terms, by Wilkinson and Rogers's algebra.</summary>
internal sealed class TermExpansion
{
    private readonly string formula;
    private readonly string[] otherColumns;

    // The parts of an interaction are named in the order in which the formula first mentions them.
    private readonly Dictionary<string, int> firstMention = [];

    public TermExpansion(string formula, Syntax response, Syntax predictors, IReadOnlyList<string> available)
    {
        this.formula = formula;
        otherColumns = [.. available.Except(response.Variables).Except(SpecialVariables(predictors))];
        Fixed = ExpandSum(predictors, outermost: true);
        var parts = Fixed.Terms.SelectMany(term => term.Parts);
        if (parts.FirstOrDefault(part => part.Key == response.Key) is { } repeated)
        {
            throw Mistake(repeated, $"'{response.Label}' is the response, so it cannot be a predictor too.");
        }
    }

    public TermList Fixed { get; }

    public List<Syntax> Offsets { get; } = [];

    public List<GroupTerm> Groups { get; } = [];

    /// <summary>The columns that a dot stood for; none if there is no dot.</summary>
    public string[] DotColumns { get; private set; } = [];

    // A dot leaves out the columns that serve as a grouping or an offset.
    private static IEnumerable<string> SpecialVariables(Syntax predictors) =>
        Summands(predictors, removed: false).SelectMany(summand => summand.Syntax switch
        {
            GroupSyntax group => group.Grouping.Variables,
            CallSyntax { Function: "offset" } offset => offset.Variables,
            _ => [],
        });

    private static IEnumerable<(Syntax Syntax, bool Removed)> Summands(Syntax syntax, bool removed) => syntax switch
    {
        ChainSyntax { Rest: [('+' or '-', _), ..] } sum when !removed => Summands(sum.First, removed: false)
            .Concat(sum.Rest.SelectMany(link => Summands(link.Operand, link.Operator == '-'))),
        NegationSyntax negation when !removed => [(negation.Operand, true)],
        _ => [(syntax, removed)],
    };

    private TermList ExpandSum(Syntax sum, bool outermost)
    {
        bool intercept = true;
        List<Term> terms = [];
        foreach (var (syntax, removed) in Summands(sum, removed: false))
        {
            switch (syntax)
            {
                case NumberSyntax { Value: 0 or 1 } number:
                    intercept = (number.Value == 1) != removed;
                    break;
                case GroupSyntax group when outermost && !removed:
                    AddGroups(group);
                    break;
                case CallSyntax { Function: "offset" } offset when outermost && !removed:
                    Offsets.Add(offset.Argument);
                    break;
                default:
                    terms = Combine(terms, removed ? '-' : '+', syntax);
                    break;
            }
        }

        return new(intercept, [.. terms.OrderBy(term => term.Parts.Count)]);
    }

    private void AddGroups(GroupSyntax group)
    {
        var effects = ExpandSum(group.Effects, outermost: false);
        if (!effects.HasIntercept && effects.Terms.Count == 0)
        {
            throw Mistake(group.Effects, "Nothing varies in this group term. Write (1 | g) for an intercept a group.");
        }

        // A grouping is named as it is written, whatever the order of its columns elsewhere in the formula.
        string[] written = [.. group.Grouping.Variables];
        foreach (var grouping in Expand(group.Grouping))
        {
            var columns = grouping.Parts.Select(GroupingColumn).OrderBy(name => Array.IndexOf(written, name.Name));
            Groups.Add(new(effects, new([.. columns]), group.Correlated, group.Position));
        }

        RequireFewTerms(Groups.Count, group);
    }

    private NameSyntax GroupingColumn(Syntax part) => part switch
    {
        NameSyntax name => name,
        CallSyntax { Function: "factor", Argument: NameSyntax name } => name,
        _ => throw Mistake(part, "Right of the | stands a column that names the groups, or a/b or a:b."),
    };

    private List<Term> Expand(Syntax syntax)
    {
        switch (syntax)
        {
            case BracketSyntax bracket:
                return Expand(bracket.Inner);
            case ChainSyntax chain:
                return chain.Rest.Aggregate(
                    Expand(chain.First), (terms, link) => Combine(terms, link.Operator, link.Operand));
            case DotSyntax:
                RequireFewTerms(otherColumns.Length, syntax);
                DotColumns = otherColumns;
                return [.. otherColumns.Select(name => MainEffect(new NameSyntax(syntax.Position, name)))];
            case GroupSyntax or CallSyntax { Function: "offset" }:
                throw Mistake(syntax, "A group term or an offset can only be added to the formula, with +.");
            case NumberSyntax or NegationSyntax:
                throw Mistake(syntax, "This is not a term. Put arithmetic inside I(), as in I(2 * x), "
                    + "and a column whose name is a number in backticks.");
            default:
                return syntax.Variables.Any()
                    ? [MainEffect(syntax)]
                    : throw Mistake(syntax, "A term must use a column.");
        }
    }

    private Term MainEffect(Syntax part)
    {
        firstMention.TryAdd(part.Key, firstMention.Count);
        return new([part]);
    }

    private List<Term> Combine(List<Term> left, char symbol, Syntax operand)
    {
        if (symbol == '^')
        {
            return Power(left, operand);
        }

        var right = Expand(operand);
        return Distinct(operand, symbol switch
        {
            '+' => left.Concat(right),
            '-' => left.ExceptBy(right.Select(term => term.Key), term => term.Key),
            ':' => Products(left, right),
            '*' => left.Concat(right).Concat(Products(left, right)),
            _ => left.Concat(Products([Product(left.SelectMany(term => term.Parts))], right)),
        });
    }

    private List<Term> Power(List<Term> terms, Syntax exponent)
    {
        if (exponent is not NumberSyntax { Value: >= 1 } order || !double.IsInteger(order.Value))
        {
            throw Mistake(exponent, "After ^ comes the highest order of interaction, a whole number from 1.");
        }

        // R reads x^2 as x, which is never what was meant.
        if (terms is [var only] && order.Value > 1)
        {
            throw Mistake(exponent, $"In a formula ^ crosses terms. For a power, write I({only.Label}^{order.Label}).");
        }

        var result = terms;
        for (int done = 1, before = 0; done < order.Value && result.Count > before; done++)
        {
            before = result.Count;
            result = Distinct(exponent, result.Concat(Products(result, terms)));
        }

        return result;
    }

    private IEnumerable<Term> Products(List<Term> left, List<Term> right) =>
        left.SelectMany(first => right.Select(second => Product(first.Parts.Concat(second.Parts))));

    private Term Product(IEnumerable<Syntax> parts) =>
        new([.. parts.DistinctBy(part => part.Key).OrderBy(part => firstMention[part.Key])]);

    private List<Term> Distinct(Syntax place, IEnumerable<Term> terms)
    {
        List<Term> distinct = [.. terms.DistinctBy(term => term.Key).Take(FormulaLimits.MaxTerms + 1)];
        RequireFewTerms(distinct.Count, place);
        return distinct;
    }

    private void RequireFewTerms(int count, Syntax place)
    {
        if (count > FormulaLimits.MaxTerms)
        {
            string problem = $"The formula makes more terms than the limit of {FormulaLimits.MaxTerms}. "
                + "Use fewer columns or interactions.";
            throw new FormulaException(formula, place.Position, problem, "FormulaTooLarge");
        }
    }

    private FormulaException Mistake(Syntax place, string problem) => new(formula, place.Position, problem);
}
