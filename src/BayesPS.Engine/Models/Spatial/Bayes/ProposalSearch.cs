using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Fits the proposal to the covariance parameters' posterior under the pseudo-observations, by adaptive importance
/// sampling. Each round weights all the points so far against the mean of the proposals so far.
/// </summary>
internal static class ProposalSearch
{
    private const int Rounds = 4;
    private const int PointsPerRoundAndParameter = 50;

    // A chain rests wherever the proposal is thinner than the posterior, so a share of the proposal is fitted to a
    // power of the posterior, whose tails are longer. The search follows that power too.
    private const double TailPower = 0.4;
    private const double TailShare = 0.3;

    /// <param name="first">The proposal of the first round.</param>
    /// <param name="logDensities">The log posterior, one function for each thread; −∞ where there is none.</param>
    /// <param name="random">The source of the points.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static CovarianceProposal Run(
        CovarianceProposal first,
        Func<double[], double>[] logDensities,
        RandomStream random,
        CancellationToken cancellation)
    {
        int count = PointsPerRoundAndParameter * first.Overall.Centre.Length;
        List<CovarianceProposal> proposals = [first];
        List<double[]> points = [];
        var values = new double[Rounds * count];
        for (int round = 0; round < Rounds; round++)
        {
            int start = points.Count;
            points.AddRange(Enumerable.Range(0, count).Select(_ => proposals[^1].Draw(random)));
            Workers.For(logDensities.Length, logDensities.Length, EvaluateShare, cancellation);
            proposals.Add(Fit(proposals, TailPower));

            void EvaluateShare(int thread)
            {
                for (int point = start + thread; point < points.Count; point += logDensities.Length)
                {
                    cancellation.ThrowIfCancellationRequested();
                    values[point] = logDensities[thread](points[point]);
                }
            }
        }

        return Fit(proposals[..^1], 1).MixedWith(proposals[^1], TailShare);

        CovarianceProposal Fit(List<CovarianceProposal> used, double power)
        {
            double[] weights = Weights(points, Array.ConvertAll(values, value => power * value), used);
            return weights.Sum() > 0 ? used[^1].FittedTo(points, weights) : used[^1];
        }
    }

    // The weights are capped at √n times their mean, so that no one point decides a fit.
    private static double[] Weights(List<double[]> points, double[] values, List<CovarianceProposal> proposals)
    {
        double peak = values.Take(points.Count).Max();
        double[] weights = [.. points.Select(Weight)];
        double cap = Math.Sqrt(weights.Length) * weights.Average();
        return Array.ConvertAll(weights, weight => Math.Min(weight, cap));

        double Weight(double[] point, int index) => double.IsFinite(values[index])
            ? Math.Exp(values[index] - peak) / proposals.Sum(proposal => proposal.Density(point))
            : 0;
    }
}
