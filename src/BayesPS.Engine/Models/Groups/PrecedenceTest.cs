using MathNet.Numerics;

namespace BayesPS.Engine.Groups;

/// <summary>
/// An exact rank test of whether one sample lies beyond another's quantile. The Bayesian bootstrap cannot reach past
/// a sample's extreme value, so it is too sure where that value stands for the quantile. This test is not.
/// </summary>
internal static class PrecedenceTest
{
    /// <summary>The chance that samples of one distribution would be at least this far apart at the quantile.</summary>
    /// <param name="higher">The sample that seems higher.</param>
    /// <param name="lower">The other.</param>
    /// <param name="probability">That of the quantile.</param>
    public static double PValue(IReadOnlyList<double> higher, IReadOnlyList<double> lower, double probability)
    {
        if (probability < 0.5)
        {
            return PValue([.. lower.Select(value => -value)], [.. higher.Select(value => -value)], 1 - probability);
        }

        int rank = Math.Min(lower.Count, 1 + (int)(lower.Count * probability));
        double quantile = lower.Order().ElementAt(rank - 1);
        int notBeyond = higher.Count(value => value <= quantile);

        // So few precede that value if the first (rank + notBeyond) of the pooled values hold at least rank of the
        // lower sample's, whose number among them is hypergeometric. Ties count against a difference.
        int drawn = rank + notBeyond;
        double logWays = SpecialFunctions.BinomialLn(lower.Count + higher.Count, drawn);
        double tail = 0;
        for (int taken = rank; taken <= Math.Min(drawn, lower.Count); taken++)
        {
            double ofLower = SpecialFunctions.BinomialLn(lower.Count, taken);
            double ofHigher = SpecialFunctions.BinomialLn(higher.Count, drawn - taken);
            tail += Math.Exp(ofLower + ofHigher - logWays);
        }

        return Math.Min(tail, 1);
    }
}
