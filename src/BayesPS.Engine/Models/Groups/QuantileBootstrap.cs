using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Groups;

/// <summary>
/// The posterior of a quantile under the Bayesian bootstrap (Rubin 1981): the k-th smallest of n values, with
/// probability Binomial(k − 1; n − 1, p).
/// </summary>
internal static class QuantileBootstrap
{
    // Ranks with less than this share of the likeliest one's weight cannot change a sum in double precision.
    private const double NegligibleWeight = 1e-17;

    public static ExactPosterior Posterior(ReadOnlySpan<double> sample, double probability)
    {
        var (firstRank, rankWeights) = RankWeights(sample.Length - 1, probability);

        // Only the ranks that have weight are sorted: about 9√n of them.
        Span<double> ordered = sample.ToArray();
        OrderStatistics.Select(ordered, firstRank);
        ordered = ordered[firstRank..];
        OrderStatistics.Select(ordered, rankWeights.Count - 1);
        ordered = ordered[..rankWeights.Count];
        ordered.Sort();

        double total = rankWeights.Sum();
        var values = new List<double>();
        var weights = new List<double>();
        for (int rank = 0; rank < ordered.Length; rank++)
        {
            if (rank == 0 || ordered[rank] != ordered[rank - 1])
            {
                values.Add(ordered[rank]);
                weights.Add(0);
            }

            weights[^1] += rankWeights[rank] / total;
        }

        return ExactPosterior.Discrete(values, weights);
    }

    /// <summary>Binomial probabilities in proportion, by their ratios from the mode outwards.</summary>
    private static (int FirstRank, List<double> Weights) RankWeights(int trials, double probability)
    {
        int mode = Math.Min(trials, (int)((trials + 1) * probability));
        double odds = probability / (1 - probability);
        List<double> weights = [1];
        for (int rank = mode; rank > 0 && weights[^1] > NegligibleWeight; rank--)
        {
            weights.Add(weights[^1] * rank / ((trials - rank + 1) * odds));
        }

        int firstRank = mode + 1 - weights.Count;
        weights.Reverse();
        for (int rank = mode; rank < trials && weights[^1] > NegligibleWeight; rank++)
        {
            weights.Add(weights[^1] * odds * (trials - rank) / (rank + 1));
        }

        return (firstRank, weights);
    }
}
