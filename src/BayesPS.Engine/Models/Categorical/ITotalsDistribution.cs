using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// The exact distribution of how many ambiguous units each category of a block takes. Categories stand in the order of
/// <see cref="ExactPlan.Categories"/>.
/// </summary>
internal interface ITotalsDistribution
{
    /// <summary>For each category, the weights of its taking 0, 1, … units.</summary>
    double[][] Margins();

    /// <summary>For each category, its totals in so many independent draws.</summary>
    int[][] Draw(int count, RandomStream random);
}
