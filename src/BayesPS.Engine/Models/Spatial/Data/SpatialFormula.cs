using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// What a spatial model takes of a formula: an intercept, any fixed terms, group intercepts, and the offset of a count.
/// </summary>
internal static class SpatialFormula
{
    /// <summary>Refuses what the model cannot fit, before any rows are read.</summary>
    public static void Validate(Formula formula, SglmmOptions options)
    {
        Require(
            formula.Fixed.HasIntercept,
            "A spatial model needs its intercept, which is the mean of the field. Leave out '0 +' or '- 1'.");
        Require(
            formula.Groups.All(group => group.Effects is { HasIntercept: true, Terms.Count: 0 }),
            "Beside the field, only intercepts may vary by group. Write (1 | g), and give each slope as a fixed term.");
        Require(
            formula.Offsets.Count == 0 || options.Family is SglmmFamily.Poisson or SglmmFamily.NegativeBinomial,
            $"An offset is the log of a count's exposure, and -Family {options.Family} has none. Give the "
            + "column as a term.");
    }

    /// <summary>The data with the formula's design, and with its offset taken into their exposure.</summary>
    /// <param name="data">The rows, without covariates. Their response is ignored if the formula computes one.</param>
    /// <param name="formula">The formula.</param>
    /// <param name="frame">All the formula's variables.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SglmmData Apply(SglmmData data, Formula formula, ModelFrame frame, CancellationToken cancellation)
    {
        var options = new DesignOptions { ReservedNames = SpatialDesign.Reserved[1..], AllowsLevelPerRow = true };
        Design design = DesignBuilder.Learn(formula, frame, options, cancellation);
        double[]? offset = formula.Offsets.Count > 0 ? design.Encode(frame, withGroups: false).Offset : null;
        var covariates = formula.Predictors.Union(formula.GroupingVariables).Select(frame.Require);
        return data with
        {
            Points = data.Points with { Covariates = [.. covariates.Select(SglmmCovariate.From)] },
            Design = design,
            Response = formula.Response is NameSyntax ? data.Response : design.Response(frame),
            Exposure = offset?.Select((value, row) => Math.Exp(value) * data.Size(row)).ToArray() ?? data.Exposure,
        };
    }

    /// <summary>The design of the data: their formula's, or one of their covariates as main effects.</summary>
    public static Design DesignOf(SglmmData data, CancellationToken cancellation)
    {
        if (data.Design is { } design)
        {
            return design;
        }

        // The text names each covariate by its number, so that no name needs quoting.
        SglmmCovariate[] covariates = data.Points.Covariates;
        string text = string.Join(" + ", covariates.Select((_, index) => $"x{index}").Prepend("y ~ 1"));
        var names = covariates.Index().ToDictionary(pair => $"x{pair.Index}", pair => pair.Item.Name);
        Formula formula = Formula.Parse(text, (name, _) => names.GetValueOrDefault(name, ""));
        var options = new DesignOptions { ReservedNames = SpatialDesign.Reserved[1..], AllowsLevelPerRow = true };
        return DesignBuilder.Learn(formula, data.Points.ToFrame(), options, cancellation);
    }

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new BayesException("FormulaNotSupported", problem);
        }
    }
}
