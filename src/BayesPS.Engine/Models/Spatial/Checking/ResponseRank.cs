using MathNet.Numerics;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>
/// Where a response falls in its predictive distribution. Both tails are kept, so that each is accurate when it is
/// tiny.
/// </summary>
/// <param name="Below">The probability of a smaller response.</param>
/// <param name="Tied">The probability of this very response; zero for a measurement.</param>
/// <param name="Above">The probability of a larger one.</param>
/// <param name="LogDensity">The log of the predictive probability, or of a measurement's density.</param>
internal readonly record struct ResponseRank(double Below, double Tied, double Above, double LogDensity)
{
    // Caps a normal score at about ±37, rather than let it be infinite.
    private const double MinTail = 1e-300;

    /// <summary>
    /// Dunn and Smyth's randomised quantile, with a tie broken at the uniform <paramref name="share"/>, and its normal
    /// score.
    /// </summary>
    public (double Quantile, double Score) Randomise(double share)
    {
        double lower = Below + (share * Tied);
        double upper = Above + ((1 - share) * Tied);
        double score = Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * Math.Max(MinTail, Math.Min(lower, upper)));
        return lower < upper ? (lower, -score) : (1 - upper, score);
    }

    /// <summary>
    /// The chance that the randomised quantile lies in the central interval. A count on the interval's edge is covered
    /// in part, so the mean is the level itself under a true model, even for 0/1 data.
    /// </summary>
    public double Coverage(double level)
    {
        double tail = (1 - level) / 2;
        double tied = Tied;
        return Math.Max(0, 1 - ShareInTail(Below) - ShareInTail(Above));

        double ShareInTail(double beyond) => beyond >= tail ? 0 : Math.Min(1, (tail - beyond) / tied);
    }
}
