using System.Globalization;
using System.Text.Json.Serialization;

namespace BayesPS.Engine.Species;

/// <summary>The priors of the contaminated Pitman–Yor model.</summary>
public sealed record PitmanYorPriors
{
    private const double Least = 1e-6, Most = 1e9;

    /// <summary>The two shapes of the discount's Beta prior.</summary>
    [JsonPropertyName("Discount")]
    public IReadOnlyList<double> Discount { get; init; } = [1, 1];

    /// <summary>The shape and rate of the strength's Gamma prior.</summary>
    [JsonPropertyName("Strength")]
    public IReadOnlyList<double> Strength { get; init; } = [2, 0.02];

    /// <summary>The two shapes of the weight's Beta prior; null fixes the weight at one, which is the plain process.</summary>
    [JsonPropertyName("Weight")]
    public IReadOnlyList<double>? Weight { get; init; } = [1, 1];

    /// <summary>Throws unless each prior is two positive numbers.</summary>
    public void Validate()
    {
        Check(Discount, "discount", "the two shapes of a Beta, such as 1, 1");
        Check(Strength, "strength", "the shape and rate of a Gamma, such as 2, 0.02");
        if (Weight is not null)
        {
            Check(Weight, "weight", "the two shapes of a Beta, such as 1, 1");
        }
    }

    private static void Check(IReadOnlyList<double> prior, string parameter, string form)
    {
        if (prior is not [>= Least and <= Most, >= Least and <= Most])
        {
            string given = string.Join(", ", prior.Select(value => value.ToString(CultureInfo.InvariantCulture)));
            throw new BayesException("InvalidPrior", $"The {parameter} prior is ({given}). Give {form}, each from 1e-6 to 1e9.");
        }
    }
}
