using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Turns the covariates of points into a design's columns and groups: by a formula, or else as a sum of main effects.
/// </summary>
internal sealed class SpatialDesign
{
    private const int MaxColumns = 500;

    private readonly Design? formula;
    private readonly (string Name, string[]? Levels)[] terms;

    public SpatialDesign(SglmmData data)
    {
        formula = data.Design;
        terms = formula is not null
            ? []
            : Array.ConvertAll(data.Points.Covariates, covariate => (covariate.Name, covariate.ToVariable().Levels));
        Names = formula is not null
            ? [.. formula.Columns.Select(column => column.Name)]
            : ["Intercept", .. terms.SelectMany(ColumnNames)];
        GroupNames = [.. formula?.Groupings.SelectMany(grouping => grouping.DeviationNames) ?? []];
        CheckCount(data.Count);
    }

    /// <summary>The names of the model's own parameters, which a covariate may not take.</summary>
    public static string[] Reserved { get; } = ["Intercept", "Variance", "Range", "Smoothness", "Nugget", "Dispersion"];

    /// <summary>The coefficients' names: Intercept, then each column or Column[Level].</summary>
    public string[] Names { get; }

    /// <summary>The name of each grouping's standard deviation.</summary>
    public string[] GroupNames { get; }

    /// <summary>The columns at some points, the intercept's first; null if the points have no covariates.</summary>
    public double[][]? Columns(SglmmPoints points)
    {
        if (Names.Length == 1)
        {
            return [Ones(points)];
        }

        if (points.Covariates.Length == 0)
        {
            return null;
        }

        return formula is null
            ? [Ones(points), .. terms.SelectMany(term => Expand(term, points))]
            : Encode(formula, points);
    }

    /// <summary>
    /// For each grouping, each point's level: the fit's come first, then those that it has not seen. It is −1
    /// throughout for points that lack the grouping's column, which then have no such effect.
    /// </summary>
    public int[][] Levels(SglmmPoints points)
    {
        ModelFrame? frame = GroupNames.Length > 0 ? points.ToFrame() : null;
        return [.. (formula?.Groupings ?? []).Select(LevelsOf)];

        int[] LevelsOf(Grouping grouping)
        {
            Term term = formula!.Formula.Groups[grouping.Terms[0]].Grouping;
            var encoder = new TermEncoder(frame!, formula.Constants, formula.Levels);
            return term.Variables.All(name => frame!.Find(name) is not null)
                ? grouping.Encode(formula.Formula, frame!, encoder).Levels
                : [.. Enumerable.Repeat(-1, points.Count)];
        }
    }

    private static double[] Ones(SglmmPoints points) => Array.ConvertAll(points.X, _ => 1.0);

    private static double[][] Encode(Design formula, SglmmPoints points)
    {
        DesignMatrix rows = formula.Encode(points.ToFrame(), withGroups: false, withOffset: false);
        int row = Array.IndexOf(rows.Estimable, false);
        if (row >= 0)
        {
            string dropped = string.Join(", ", formula.Dropped.Select(column => column.Name));
            throw new BayesException(
                "NotEstimable",
                $"Row {row + 1} needs a column that the fitted rows could not determine ({dropped}). "
                + "Leave the row out.");
        }

        return rows.Columns;
    }

    private static IEnumerable<string> ColumnNames((string Name, string[]? Levels) term) => term.Levels switch
    {
        null =>
            [Reserved.Contains(term.Name, StringComparer.OrdinalIgnoreCase) ? $"{term.Name} (covariate)" : term.Name],
        [var only] => throw new BayesException(
            "CollinearCovariates",
            $"The covariate '{term.Name}' is '{only}' in every row, so it cannot be told from the "
            + "intercept. Leave it out."),
        var levels => levels.Skip(1).Select(level => $"{term.Name}[{level}]"),
    };

    private static IEnumerable<double[]> Expand((string Name, string[]? Levels) term, SglmmPoints points)
    {
        var (name, levels) = term;
        string kind = levels is null ? "numbers" : "labels";
        SglmmCovariate covariate =
            Array.Find(points.Covariates, given => given.Name == name && (given.Labels is null) == (levels is null))
            ?? throw new BayesException("CovariateNotFound", $"The fit needs the covariate '{name}', as {kind}.");
        if (levels is null)
        {
            return [covariate.Numbers!];
        }

        int[] codes = Variable.IndicesIn(levels, covariate.Labels!);
        int unseen = Array.IndexOf(codes, -1);
        if (unseen >= 0)
        {
            string problem = $"the fit has not seen '{covariate.Labels![unseen]}'. Its levels are "
                + $"{string.Join(", ", levels)}.";
            throw new SglmmRowException(unseen, name, "UnknownLevel", problem);
        }

        return Enumerable.Range(1, levels.Length - 1)
            .Select(level => Array.ConvertAll(codes, code => code == level ? 1.0 : 0));
    }

    private void CheckCount(int rows)
    {
        int parameters = Names.Length + 2;
        if (Names.Length <= MaxColumns && parameters <= rows)
        {
            return;
        }

        var widest = terms.Length == 0 ? default : terms.MaxBy(term => term.Levels?.Length ?? 0);
        string advice = widest.Levels is { Length: > 2 } levels
            ? $"'{widest.Name}' is text with {levels.Length} levels: merge some, or leave it out."
            : "Give more rows, or fewer covariates.";
        throw parameters <= rows
            ? new BayesException(
                "TooManyCovariates",
                $"The covariates make {Names.Length} coefficients, and the limit is {MaxColumns}. {advice}")
            : new BayesException("TooFewRows", $"{rows} rows cannot determine {parameters} parameters. {advice}");
    }
}
