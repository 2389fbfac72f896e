namespace BayesPS.Engine.Species;

/// <summary>
/// A predicted count: its mean, and whole-number bounds that hold it with at least the level's probability.
/// </summary>
public sealed record PredictedCount(double Mean, double Lower, double Upper)
{
    /// <summary>Takes the bounds from simulated counts, which it sorts in place.</summary>
    internal static PredictedCount From(double mean, double[] simulated, double level)
    {
        Array.Sort(simulated);
        int outside = (int)(simulated.Length * (1 - level) / 2);
        return new(mean, simulated[outside], simulated[^(outside + 1)]);
    }
}
