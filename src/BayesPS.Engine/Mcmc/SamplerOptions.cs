using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>The settings that every sampler shares.</summary>
public sealed record SamplerOptions
{
    public int Chains { get; init; } = 4;

    /// <summary>Draws kept per chain.</summary>
    public int Draws { get; init; } = 2500;

    /// <summary>Sweeps discarded per chain; null leaves it to the model. A result holds the number used.</summary>
    public int? Warmup { get; init; }

    /// <summary>Sweeps per kept draw; null leaves it to the model. A result holds the number used.</summary>
    public int? Thin { get; init; }

    /// <summary>The probability of an interval.</summary>
    public double Level { get; init; } = 0.95;

    public int Seed { get; init; }

    /// <summary>Tells apart fits that share a seed, so that two groups' draws are independent.</summary>
    public string? Stream { get; init; }

    /// <summary>The most threads to use (0: every core). It never changes a result.</summary>
    [JsonIgnore]
    public int Threads { get; init; }
}
