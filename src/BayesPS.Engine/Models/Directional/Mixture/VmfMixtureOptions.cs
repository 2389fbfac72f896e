using System.Text.Json.Serialization;

namespace BayesPS.Engine.Directional;

/// <summary>The partition from which a chain begins.</summary>
public enum MixtureStart
{
    /// <summary>Chains begin in different ways, so that R-hat can tell if the start matters.</summary>
    [JsonStringEnumMemberName("Dispersed")]
    Dispersed,

    /// <summary>All directions in one cluster.</summary>
    [JsonStringEnumMemberName("Together")]
    Together,

    /// <summary>Each direction in a cluster of its own.</summary>
    [JsonStringEnumMemberName("Apart")]
    Apart,
}

/// <summary>The model y ~ vMF(λ, κ), λ ~ G, G ~ DP(α, base).</summary>
public sealed record VmfMixtureOptions
{
    /// <summary>The concentration within a cluster; null estimates it, log-uniformly on [0.01, 10⁶].</summary>
    [JsonPropertyName("Kappa")]
    public double? Kappa { get; init; }

    /// <summary>The readiness to open a cluster. It is not used if <see cref="AlphaPrior"/> is given.</summary>
    [JsonPropertyName("Alpha")]
    public double Alpha { get; init; } = 1;

    /// <summary>The shape and rate of a Gamma prior for α; null keeps α fixed.</summary>
    [JsonPropertyName("AlphaPrior")]
    public IReadOnlyList<double>? AlphaPrior { get; init; }

    [JsonPropertyName("Base")]
    public VmfBase Base { get; init; } = new();

    [JsonPropertyName("Start")]
    public MixtureStart Start { get; init; }

    /// <summary>Throws if a setting is out of range. A fit checks this too.</summary>
    public void Validate()
    {
        if (Kappa is { } kappa)
        {
            Concentrations.CheckKappa(kappa);
        }

        Concentrations.CheckAlpha(Alpha);
        Base.Natural();
        if (AlphaPrior is not (null or [>= 1e-6 and <= 1e12, >= 1e-12 and <= 1e12]))
        {
            throw new BayesException(
                "InvalidPrior",
                "-AlphaPrior takes the shape (1e-6 to 1e12) and the rate (1e-12 to 1e12) of a Gamma distribution, "
                + "such as 2, 1.");
        }
    }
}
