using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Directional;

/// <summary>How the odds of a common mean direction are found.</summary>
public enum MeanDirectionMethod
{
    /// <summary>In closed form, with quadrature over unknown concentrations.</summary>
    [JsonStringEnumMemberName("Exact")]
    Exact,

    /// <summary>By Lin's sampler, which counts ties between the two means.</summary>
    [JsonStringEnumMemberName("Gibbs")]
    Gibbs,
}

/// <summary>The settings of a test for a common mean direction.</summary>
public sealed record MeanDirectionOptions
{
    /// <summary>The reference sample's concentration; null integrates it out, log-uniformly on [0.01, 10⁶].</summary>
    [JsonPropertyName("ReferenceKappa")]
    public double? ReferenceKappa { get; init; }

    /// <summary>The same for the other sample.</summary>
    [JsonPropertyName("DifferenceKappa")]
    public double? DifferenceKappa { get; init; }

    /// <summary>The prior odds against a common direction, for each of which the posterior odds are wanted.</summary>
    [JsonPropertyName("Alphas")]
    public IReadOnlyList<double> Alphas { get; init; } = [1];

    [JsonPropertyName("Base")]
    public VmfBase Base { get; init; } = new();

    [JsonPropertyName("Method")]
    public MeanDirectionMethod Method { get; init; }

    /// <summary>The pairs of samples behind the critical value of Watson's V, and behind the bootstrap.</summary>
    [JsonPropertyName("Simulations")]
    public int Simulations { get; init; } = 10_000;

    /// <summary>The chains of the Gibbs method. Its seed, level and threads serve the simulations too.</summary>
    [JsonPropertyName("Sampler")]
    public SamplerOptions Sampler { get; init; } = new();

    /// <summary>Throws if a setting is out of range. A test checks this too.</summary>
    public void Validate()
    {
        Base.Natural();
        foreach (double kappa in new[] { ReferenceKappa, DifferenceKappa }.OfType<double>())
        {
            Concentrations.CheckKappa(kappa);
        }

        foreach (double alpha in Alphas)
        {
            Concentrations.CheckAlpha(alpha);
        }

        if (Simulations is < 100 or > 10_000_000)
        {
            throw new BayesException(
                "InvalidSimulations", $"-Simulations is {Simulations}. Give a number from 100 to 10,000,000.");
        }
    }
}
