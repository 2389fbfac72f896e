namespace BayesPS.Engine.Spatial;

/// <summary>What to predict.</summary>
public sealed record SglmmPredictionOptions
{
    public double Level { get; init; } = 0.95;

    /// <summary>The value, on the response scale, whose chance of being exceeded is wanted.</summary>
    public double? Threshold { get; init; }

    /// <summary>Predicts a new row, with a nugget effect of its own, rather than the surface beneath it.</summary>
    public bool IncludeNugget { get; init; }
}

/// <summary>
/// The prediction at one point. All but the first two are on the response scale: a probability, a rate per unit of
/// exposure, or a measurement.
/// </summary>
/// <param name="Latent">The mean of the latent value.</param>
/// <param name="LatentStdDev">Its standard deviation.</param>
/// <param name="Mean">The mean over the latent value.</param>
/// <param name="Lower">The interval's lower end.</param>
/// <param name="Upper">The interval's upper end.</param>
/// <param name="Exceedance">The probability of lying above the threshold; null without one.</param>
public readonly record struct SglmmPrediction(
    double Latent, double LatentStdDev, double Mean, double Lower, double Upper, double? Exceedance);

/// <summary>The distribution of a weighted sum of the surface, on the response scale.</summary>
/// <param name="Mean">The sum's mean.</param>
/// <param name="StdDev">Its standard deviation.</param>
/// <param name="Lower">The interval's lower end.</param>
/// <param name="Upper">The interval's upper end.</param>
/// <param name="Exceedance">The probability that the sum lies above the threshold; null without one.</param>
public readonly record struct SglmmSum(double Mean, double StdDev, double Lower, double Upper, double? Exceedance);
