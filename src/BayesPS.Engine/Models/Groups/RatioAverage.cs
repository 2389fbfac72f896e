using System.Runtime.CompilerServices;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>The posterior of the geometric mean of independent ratios, by convolving their logarithms.</summary>
/// <remarks>
/// Each distribution is held as the mass and mean of cells that are evenly spaced in asinh of the distance from its
/// centre, so heavy tails need few. Sums are taken two by two, which gathers cells only log₂ n times over.
/// </remarks>
internal static class RatioAverage
{
    private const int CellsPerUnit = 48;
    private const int CellsEachSide = 14 * CellsPerUnit;
    private const double NegligibleMass = 1e-13;

    private static readonly double[] StandardEdges =
        [.. Enumerable.Range(-CellsEachSide, 2 * CellsEachSide).Select(cell => Math.Sinh((cell + 0.5) / CellsPerUnit))];

    /// <param name="comparisons">Each has a ratio.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ExactPosterior Posterior(
        IReadOnlyList<GroupComparisonResult> comparisons, CancellationToken cancellation)
    {
        var sum = Sum([.. comparisons.SelectMany(LogTerms)], cancellation);
        return ExactPosterior.Discrete(sum.Values.Select(value => Math.Exp(value / comparisons.Count)), sum.Weights);
    }

    private static IEnumerable<Cells> LogTerms(GroupComparisonResult comparison)
    {
        if (comparison.Pairs is null)
        {
            var baseline = LogOf(comparison.Baseline!.Posterior.ToDistribution());
            yield return LogOf(comparison.Group!.Posterior.ToDistribution());
            yield return new(
                [.. baseline.Values.Select(value => -value).Reverse()], [.. Enumerable.Reverse(baseline.Weights)]);
        }
        else if (comparison.Pairs.Ratio is { } ratio)
        {
            yield return LogOf(ratio.ToDistribution());
        }
        else
        {
            var contrast = new PairedMeanContrast(comparison.Pairs);
            yield return LogOf(contrast.Ratio, contrast.RatioAtMost);
        }
    }

    private static Cells LogOf(Distribution quantity)
    {
        if (quantity is not DiscreteDistribution discrete)
        {
            return LogOf(quantity.Quantile, quantity.AtMost);
        }

        int first = Array.FindIndex(discrete.Values, value => value > 0);
        return Cells.Normalized(Array.ConvertAll(discrete.Values[first..], Math.Log), discrete.Weights[first..]);
    }

    private static Cells LogOf(Func<double, double> quantile, Func<double, double> atMost)
    {
        double centre = Math.Log(quantile(0.5));
        double spread = Math.Log(quantile(0.84) / quantile(0.16)) / 2;
        double[] edges = Array.ConvertAll(StandardEdges, edge => centre + (spread * edge));
        double[] cumulative = Array.ConvertAll(edges, edge => atMost(Math.Exp(Math.Min(edge, 700))));
        double[] values = [.. edges.Zip(edges.Skip(1), (low, high) => (low + high) / 2)];
        double[] weights = [.. cumulative.Zip(cumulative.Skip(1), (low, high) => high - low)];
        return Cells.Normalized(values, weights);
    }

    private static Cells Sum(ReadOnlySpan<Cells> terms, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int half = terms.Length / 2;
        return half == 0 ? terms[0] : Add(Sum(terms[..half], cancellation), Sum(terms[half..], cancellation));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cells Add(Cells first, Cells second)
    {
        var (firstCentre, firstSpread) = first.Locate();
        var (secondCentre, secondSpread) = second.Locate();
        double spread = Math.Max(double.Hypot(firstSpread, secondSpread), 1e-12);
        double[] edges = Array.ConvertAll(StandardEdges, edge => firstCentre + secondCentre + (spread * edge));
        double[] masses = new double[edges.Length + 1];
        double[] moments = new double[edges.Length + 1];
        for (int i = 0; i < first.Values.Length; i++)
        {
            int cell = 0;
            for (int j = 0; j < second.Values.Length; j++)
            {
                double sum = first.Values[i] + second.Values[j];
                double mass = first.Weights[i] * second.Weights[j];
                while (cell < edges.Length && sum > edges[cell])
                {
                    cell++;
                }

                masses[cell] += mass;
                moments[cell] += mass * sum;
            }
        }

        return Cells.Normalized([.. moments.Zip(masses, (moment, mass) => moment / mass)], masses);
    }

    private sealed record Cells(double[] Values, double[] Weights)
    {
        public static Cells Normalized(double[] values, double[] weights)
        {
            int[] kept = [.. Enumerable.Range(0, values.Length).Where(cell => weights[cell] > NegligibleMass)];
            double total = kept.Sum(cell => weights[cell]);
            return new([.. kept.Select(cell => values[cell])], [.. kept.Select(cell => weights[cell] / total)]);
        }

        /// <summary>The median, and about a standard deviation.</summary>
        public (double Centre, double Spread) Locate()
        {
            var cells = new DiscreteDistribution(Values, Weights);
            return (cells.Quantile(0.5), (cells.Quantile(0.95) - cells.Quantile(0.05)) / 3.3);
        }
    }
}
