using System.Text.Json.Serialization;

namespace BayesPS.Engine.Directional;

/// <summary>The base distribution vMF(ξ, ν) from which mean directions are drawn. By default it is uniform.</summary>
public sealed record VmfBase
{
    /// <summary>ξ. It may be null when <see cref="Kappa"/> is 0.</summary>
    [JsonPropertyName("Direction")]
    public Direction? Direction { get; init; }

    /// <summary>ν; 0 is uniform.</summary>
    [JsonPropertyName("Kappa")]
    public double Kappa { get; init; }

    /// <summary>νξ, or an error if the two do not make a distribution.</summary>
    internal Vector3D Natural()
    {
        if (Kappa is not (>= 0 and <= Concentrations.MaxKappa))
        {
            throw new BayesException(
                "InvalidBase",
                FormattableString.Invariant($"-BaseKappa is {Kappa}. Give a concentration from 0 (uniform) to 1e8."));
        }

        if (Kappa == 0)
        {
            return default;
        }

        var centre = Direction ?? throw new BayesException(
            "InvalidBase", "A base with -BaseKappa above 0 needs a centre. Give -BaseDirection too.");
        return Kappa * (Vector3D)centre.Normalise();
    }
}
