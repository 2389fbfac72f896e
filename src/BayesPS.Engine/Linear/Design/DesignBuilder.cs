namespace BayesPS.Engine.Linear;

/// <summary>What a model asks of its design.</summary>
internal sealed record DesignOptions
{
    /// <summary>The model's own parameters. A column with one of these names is called "Name (covariate)".</summary>
    public IReadOnlyList<string> ReservedNames { get; init; } = [];

    /// <summary>Whether a row alone can determine a coefficient, as a count of many trials can.</summary>
    public bool AllowsLevelPerRow { get; init; }

    /// <summary>Whether there is an intercept whatever the formula says, as an ordinal model's cuts imply.</summary>
    public bool ForcesIntercept { get; init; }
}

/// <summary>Learns a <see cref="Design"/> from the rows to be fitted, and refuses what cannot be estimated.</summary>
internal sealed class DesignBuilder
{
    private const int MaxNamesInWarning = 10;
    private const int FewValues = 6;

    private readonly Formula formula;
    private readonly ModelFrame frame;
    private readonly DesignOptions options;
    private readonly Dictionary<string, double[]> constants = [];
    private readonly Dictionary<string, string[]> levels = [];
    private readonly TermEncoder encoder;

    private DesignBuilder(Formula formula, ModelFrame frame, DesignOptions options)
    {
        this.formula = formula;
        this.frame = frame;
        this.options = options;
        encoder = new(frame, constants, levels);
    }

    public static Design Learn(
        Formula formula, ModelFrame frame, DesignOptions options, CancellationToken cancellation) =>
        new DesignBuilder(formula, frame, options).Build(cancellation);

    /// <summary>The warning that names the columns left out; null if there are none.</summary>
    public static string? DroppedWarning(Design design)
    {
        if (design.Dropped.Count == 0)
        {
            return null;
        }

        var names = design.Dropped.Take(MaxNamesInWarning)
            .Select(column => $"{column.Name} ({Reason(design, column)})");
        int more = design.Dropped.Count - MaxNamesInWarning;
        return $"These rows cannot determine {string.Join(", ", names)}{(more > 0 ? $" and {more} more" : "")}. "
            + "Such a column is left out, and a prediction or effect that needs it is null.";
    }

    /// <summary>Notes on columns of a few whole numbers, which are fitted as slopes but may be codes.</summary>
    public static IEnumerable<string> SlopeNotes(Formula formula, ModelFrame frame) =>
        from name in formula.Parts.OfType<NameSyntax>().Select(part => part.Name).Distinct()
        let values = frame.Require(name).Numbers?.Distinct().Take(FewValues + 1).ToArray() ?? []
        where values.Length is > 2 and <= FewValues && values.All(double.IsInteger)
        select $"'{name}' has {values.Length} whole values and is fitted as a slope. "
            + $"For categories, write factor({name}).";

    private static string Reason(Design design, DroppedColumn column)
    {
        double[] sizes = [.. column.Weights.Select((weight, index) => Math.Abs(weight) * design.Columns[index].Spread)];
        double least = Math.Max(column.Tolerance, 1e-6 * sizes.DefaultIfEmpty().Max());
        string[] partners =
            [.. design.Columns.Take(sizes.Length).Where((_, i) => sizes[i] > least).Select(partner => partner.Name)];
        if (partners.Length > 0)
        {
            return $"it depends on {TermEncoder.ListLevels(partners)}";
        }

        return column.Weights.All(weight => weight == 0) ? "it is zero in every row" : "it is constant";
    }

    private Design Build(CancellationToken cancellation)
    {
        var fixedParts = formula.Fixed.Terms.SelectMany(term => term.Parts).ToHashSet();
        foreach (var part in formula.Parts.Where(IsFactor).DistinctBy(part => part.Key))
        {
            levels[part.Key] = LevelsOf(part, fixedParts.Contains(part));
        }

        // A transformed response learns its constants now, so that the saved design never changes.
        if (formula.Response is not NameSyntax)
        {
            encoder.Values.Of(formula.Response);
        }

        var terms = formula.Fixed with { HasIntercept = formula.Fixed.HasIntercept || options.ForcesIntercept };
        RequireRoom(encoder.CountColumns(terms));
        var rank = new ColumnRank(WithDistinctNames(encoder.Encode(terms), terms), terms.HasIntercept, cancellation);
        var design = new Design
        {
            Source = formula.Source,
            HasIntercept = terms.HasIntercept,
            Constants = constants,
            Levels = levels,
            Columns = rank.Kept,
            Dropped = rank.Dropped,
            Groupings = BuildGroupings(),
        };
        foreach (var offset in formula.Offsets)
        {
            encoder.Values.Of(offset);
        }

        return design;
    }

    private bool IsFactor(Syntax part) =>
        part is CallSyntax { Function: "factor" }
        || (part is NameSyntax name && frame.Require(name.Name).Numbers is null);

    private string[] LevelsOf(Syntax part, bool isFixed)
    {
        var factor = encoder.FactorOf(part);
        string[] found = [.. factor.Codes!.Distinct().Order().Select(code => factor.Levels![code])];
        if (found.Length == 1)
        {
            throw new BayesException(
                "SingleLevel",
                $"'{part.Label}' is '{found[0]}' in every row, so it has no effect to estimate. Leave it out.");
        }

        if (isFixed && found.Length == frame.Rows && !options.AllowsLevelPerRow)
        {
            throw new BayesException(
                "IdentifierAsFactor",
                $"'{part.Label}' has a different level in each of the {frame.Rows} rows, "
                + "like an identifier, so it would "
                + $"explain everything. Leave it out; after a dot, write '- {part.Label}'.");
        }

        if (part is not CallSyntax { Baseline: { } baseline })
        {
            return found;
        }

        string problem = $"'{part.Label}' has no level '{baseline}'. Its levels are {TermEncoder.ListLevels(found)}.";
        return found.Contains(baseline)
            ? [baseline, .. found.Where(level => level != baseline)]
            : throw new FormulaException(formula.Source.Text, part.Position, problem, "UnknownLevel");
    }

    private void RequireRoom(double columns)
    {
        if (columns <= FormulaLimits.MaxColumns && columns * frame.Rows <= FormulaLimits.MaxCells)
        {
            return;
        }

        var widest = formula.Parts.Where(IsFactor).MaxBy(part => levels[part.Key].Length);
        string advice = widest is not null && levels[widest.Key].Length > FewValues
            ? $"'{widest.Label}' has {levels[widest.Key].Length:N0} levels: merge some, or write (1 | {widest.Label})."
            : "Use fewer terms.";
        throw new BayesException(
            "TooManyColumns",
            $"The formula makes {columns:N0} columns of {frame.Rows:N0} rows. "
            + $"The limits are {FormulaLimits.MaxColumns} "
            + $"columns and {FormulaLimits.MaxCells:N0} cells. {advice}");
    }

    // PowerShell's properties ignore case, so names must differ by more than that.
    private List<NamedColumn> WithDistinctNames(List<NamedColumn> columns, TermList terms)
    {
        var taken = options.ReservedNames.Append(TermEncoder.Intercept).ToHashSet(StringComparer.OrdinalIgnoreCase);
        for (int index = terms.HasIntercept ? 1 : 0; index < columns.Count; index++)
        {
            string name = columns[index].Name;
            for (int copy = 1; !taken.Add(name); copy++)
            {
                name = copy == 1 ? $"{columns[index].Name} (covariate)" : $"{columns[index].Name} (covariate {copy})";
            }

            columns[index] = columns[index] with { Name = name };
        }

        return columns;
    }

    private Grouping[] BuildGroupings()
    {
        var byGrouping = Enumerable.Range(0, formula.Groups.Count).GroupBy(term => formula.Groups[term].Grouping.Key);
        Grouping[] groupings = [.. byGrouping.Select(terms => BuildGrouping([.. terms]))];
        long effects = groupings.Sum(grouping => (long)grouping.Levels.Length * grouping.Columns.Count);
        if (effects > FormulaLimits.MaxGroupEffects)
        {
            throw new BayesException(
                "TooManyLevels",
                $"The group terms make {effects:N0} effects, and the limit is {FormulaLimits.MaxGroupEffects:N0}. "
                + "Use coarser groups, or a sample of them.");
        }

        return groupings;
    }

    private Grouping BuildGrouping(int[] terms)
    {
        var grouping = formula.Groups[terms[0]].Grouping;
        string[] groups = Grouping.FactorOf(grouping, frame).Levels!;
        if (groups.Length == 1)
        {
            throw new BayesException(
                "SingleLevel",
                $"Every row is in one group of '{grouping.Label}', so nothing varies between groups. "
                + "Leave the term out.");
        }

        List<DesignColumn> columns = [];
        List<int> blockStarts = [];
        foreach (var term in terms.Select(index => formula.Groups[index]))
        {
            if (columns.Count + encoder.CountColumns(term.Effects) > FormulaLimits.MaxGroupColumns)
            {
                string problem = $"More coefficients vary by '{grouping.Label}' than the limit of "
                    + $"{FormulaLimits.MaxGroupColumns}. For a factor f, write (1 | {grouping.Label}/f).";
                throw new FormulaException(formula.Source.Text, term.Position, problem, "TooManyColumns");
            }

            int start = columns.Count;
            foreach (var column in WithDistinctNames(encoder.Encode(term.Effects), term.Effects))
            {
                blockStarts.Add(term.Correlated ? start : columns.Count);
                columns.Add(VaryingColumn(column, term, columns));
            }
        }

        return new()
        {
            Name = grouping.Label,
            Terms = terms,
            Levels = groups,
            Columns = columns,
            BlockStarts = [.. blockStarts],
        };
    }

    private DesignColumn VaryingColumn(NamedColumn column, GroupTerm term, List<DesignColumn> earlier)
    {
        var (mean, spread) = ColumnMoments.Of(column.Values);
        string name = term.Grouping.Label;
        if (earlier.Exists(other => other.Name == column.Name))
        {
            string problem = $"{column.Name} varies by '{name}' twice. For a slope alone, write (0 + x | {name}).";
            throw new FormulaException(formula.Source.Text, term.Position, problem);
        }

        if (spread == 0 && column.Name != TermEncoder.Intercept)
        {
            string problem = $"{column.Name} is the same in every row, so its slope cannot vary by '{name}'.";
            throw new FormulaException(formula.Source.Text, term.Position, problem);
        }

        return new(column.Name, column.Term, mean, spread);
    }
}
