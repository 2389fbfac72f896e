using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>The settings that every sampler shares.</summary>
public sealed record SamplerOptions
{
    [JsonPropertyName("Chains")]
    public int Chains { get; init; } = 4;

    /// <summary>Draws kept per chain.</summary>
    [JsonPropertyName("Draws")]
    public int Draws { get; init; } = 2500;

    /// <summary>Sweeps discarded per chain; null leaves it to the model. A result holds the number used.</summary>
    [JsonPropertyName("Warmup")]
    public int? Warmup { get; init; }

    /// <summary>Sweeps per kept draw; null leaves it to the model. A result holds the number used.</summary>
    [JsonPropertyName("Thin")]
    public int? Thin { get; init; }

    /// <summary>The probability of an interval.</summary>
    [JsonPropertyName("Level")]
    public double Level { get; init; } = 0.95;

    [JsonPropertyName("Seed")]
    public int Seed { get; init; }

    /// <summary>Tells apart fits that share a seed, so that two groups' draws are independent.</summary>
    [JsonPropertyName("Stream")]
    public string? Stream { get; init; }

    /// <summary>The most threads to use (0: every core). It never changes a result.</summary>
    [JsonIgnore]
    public int Threads { get; init; }

    /// <summary>Checks the settings, and fills those left to the model with its choices.</summary>
    internal SamplerOptions WithDefaults(int warmup, int thin)
    {
        RequireLevel(Level);
        RequireAtLeast(1, Chains, nameof(Chains));
        RequireAtLeast(1, Draws, nameof(Draws));
        RequireAtLeast(0, Warmup, nameof(Warmup));
        RequireAtLeast(1, Thin, nameof(Thin));
        RequireAtLeast(0, Threads, nameof(Threads));
        return this with { Warmup = Warmup ?? warmup, Thin = Thin ?? thin };
    }

    internal static void RequireLevel(double level)
    {
        if (level is not (> 0 and < 1))
        {
            throw new BayesException(
                "InvalidLevel", $"-Level is {level}. Give a probability between 0 and 1, such as 0.95.");
        }
    }

    private static void RequireAtLeast(int least, int? value, string name)
    {
        if (value < least)
        {
            throw new BayesException("InvalidSamplerOption", $"{name} is {value}, but must be at least {least}.");
        }
    }
}
