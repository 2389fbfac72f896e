using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// Settings for a prediction from a species fit. Whatever is null is taken from the fit, so that a prediction repeats.
/// </summary>
public sealed record PredictiveOptions
{
    /// <summary>The probability of the intervals.</summary>
    public double? Level { get; init; }

    public int? Seed { get; init; }

    internal double LevelFor(PitmanYorResult fit)
    {
        double level = Level ?? fit.Posterior.Options.Level;
        SamplerOptions.RequireLevel(level);
        return level;
    }

    internal RandomStream StreamFor(PitmanYorResult fit, string purpose, long index) =>
        new(Seed ?? fit.Posterior.Options.Seed, $"{purpose}:{fit.Posterior.Options.Stream}", index);
}
