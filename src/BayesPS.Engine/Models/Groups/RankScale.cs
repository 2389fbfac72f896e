using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>
/// A discrete quantity on the scale of the ranks among all groups' values, with each value's probability spread evenly
/// up to the next rank. That makes it continuous, and breaks ties between groups at random.
/// </summary>
internal sealed class RankScale(DiscreteDistribution quantity, double[] ranks) : IDistributionFunction
{
    public static RankScale[] Of(IReadOnlyList<Distribution> given)
    {
        DiscreteDistribution[] quantities = [.. given.Cast<DiscreteDistribution>()];
        double[] pooled = [.. quantities.SelectMany(quantity => quantity.Values).Distinct().Order()];
        return [.. quantities.Select(quantity => new RankScale(quantity, RanksOf(quantity.Values)))];

        double[] RanksOf(double[] values) =>
            Array.ConvertAll(values, value => (double)Array.BinarySearch(pooled, value));
    }

    public double AtMost(double value)
    {
        double rank = Math.Floor(value);
        int found = Array.BinarySearch(ranks, rank);
        return found < 0
            ? quantity.Cumulative[~found]
            : quantity.Cumulative[found] + ((value - rank) * quantity.Weights[found]);
    }

    public double Above(double value) => 1 - AtMost(value);

    public double Quantile(double probability)
    {
        int index = Array.FindIndex(quantity.Cumulative, 1, sum => sum >= probability) - 1;
        double fraction = (probability - quantity.Cumulative[index]) / quantity.Weights[index];
        return ranks[index] + Math.Clamp(fraction, 0, 1);
    }
}
