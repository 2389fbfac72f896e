using System.Text.Json.Serialization;

namespace BayesPS.Engine.Linear;

internal enum ParameterRole
{
    /// <summary>Its prior holds where the design's columns are at their means.</summary>
    [JsonStringEnumMemberName("Intercept")]
    Intercept,

    [JsonStringEnumMemberName("Coefficient")]
    Coefficient,

    /// <summary>Positive, so that its prior is cut at zero: a standard deviation, a shape, a dispersion.</summary>
    [JsonStringEnumMemberName("Scale")]
    Scale,

    /// <summary>Student's degrees of freedom, whose prior is cut at 1.</summary>
    [JsonStringEnumMemberName("Freedom")]
    Freedom,

    /// <summary>One of a rising sequence. Its prior holds where the design's columns are at their means.</summary>
    [JsonStringEnumMemberName("Cut")]
    Cut,

    [JsonStringEnumMemberName("Correlation")]
    Correlation,
}

/// <summary>The prior in force for one parameter.</summary>
internal sealed record ParameterPrior(
    [property: JsonPropertyName("Parameter")] string Parameter,
    [property: JsonPropertyName("Role")] ParameterRole Role,
    [property: JsonPropertyName("Prior")] Prior Prior)
{
    [JsonPropertyName("IsDefault")]
    public bool IsDefault { get; init; } = true;

    /// <summary>A name that stands for this parameter and its fellows: its term, or its correlation matrix.</summary>
    [JsonPropertyName("Set")]
    public string? Set { get; init; }
}

/// <summary>The default priors of a design's parameters, none of which depends on units.</summary>
internal static class DefaultPriors
{
    /// <summary>A default normal prior's standard deviation, in units of the linear predictor's scale.</summary>
    public const double Width = 2.5;

    /// <summary>A prior for each of the design's columns.</summary>
    /// <param name="design">The design.</param>
    /// <param name="centre">A typical value of the linear predictor.</param>
    /// <param name="scale">Its unit: the response's standard deviation under an identity link, and otherwise 1.</param>
    public static IEnumerable<ParameterPrior> OfCoefficients(Design design, double centre, double scale) =>
        design.Columns.Select((column, index) => design.HasIntercept && index == 0
            ? new ParameterPrior(column.Name, ParameterRole.Intercept, Prior.Normal(centre, Width * scale))
            : new(column.Name, ParameterRole.Coefficient, Prior.Normal(0, Width * scale / column.Unit))
            {
                Set = column.Term,
            });

    /// <summary>Priors for a grouping's standard deviations, and then for its correlations.</summary>
    public static IEnumerable<ParameterPrior> OfGrouping(Grouping grouping, double scale)
    {
        foreach (var (name, column) in grouping.DeviationNames.Zip(grouping.Columns))
        {
            yield return new(name, ParameterRole.Scale, Prior.ExponentialWithMean(scale / column.Unit));
        }

        foreach (var (name, pair) in grouping.CorrelationNames.Zip(grouping.Pairs))
        {
            string matrix = $"cor({grouping.Columns[grouping.BlockStarts[pair.Second]].Name},…|{grouping.Name})";
            yield return new(name, ParameterRole.Correlation, new(PriorKind.Lkj, [2])) { Set = matrix };
        }
    }

    /// <summary>For a gamma shape or a negative binomial dispersion: 1/√x is exponential with mean 1.</summary>
    public static ParameterPrior OfShape(string name) =>
        new(name, ParameterRole.Scale, new(PriorKind.InverseRootExponential, [1]));
}
