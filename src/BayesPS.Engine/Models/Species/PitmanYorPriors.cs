using System.Globalization;
using System.Text.Json.Serialization;

namespace BayesPS.Engine.Species;

/// <summary>The priors of the contaminated Pitman–Yor model.</summary>
public sealed record PitmanYorPriors
{
    internal const double MinRate = 1e-20;
    private const double MinShape = 1e-6;
    private const double MaxValue = 1e9;

    /// <summary>The two shapes of the discount's Beta prior.</summary>
    [JsonPropertyName("Discount")]
    public IReadOnlyList<double> Discount { get; init; } = [1, 1];

    /// <summary>The shape and rate of the strength's Gamma prior.</summary>
    [JsonPropertyName("Strength")]
    public IReadOnlyList<double> Strength { get; init; } = [2, 0.02];

    /// <summary>The two shapes of the weight's Beta prior; null fixes the weight at one: the plain process.</summary>
    [JsonPropertyName("Weight")]
    public IReadOnlyList<double>? Weight { get; init; } = [1, 1];

    /// <summary>Throws unless each prior is two positive numbers.</summary>
    public void Validate()
    {
        RequireBeta(Discount, "discount");
        if (Strength is not [>= MinShape and <= MaxValue, >= MinRate and <= MaxValue])
        {
            const string Form = "the shape (1e-6 to 1e9) and rate (1e-20 to 1e9) of a Gamma, such as 2, 0.02";
            throw Invalid(Strength, "strength", Form);
        }

        if (Weight is not null)
        {
            RequireBeta(Weight, "weight");
        }
    }

    private static void RequireBeta(IReadOnlyList<double> prior, string parameter)
    {
        if (prior is not [>= MinShape and <= MaxValue, >= MinShape and <= MaxValue])
        {
            throw Invalid(prior, parameter, "the two shapes of a Beta, such as 1, 1, each from 1e-6 to 1e9");
        }
    }

    private static BayesException Invalid(IReadOnlyList<double> prior, string parameter, string form)
    {
        string given = string.Join(", ", prior.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        return new("InvalidPrior", $"The {parameter} prior is ({given}). Give {form}.");
    }
}
