using BayesPS.Engine.Mcmc;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>The pictures that show whether chains have mixed.</summary>
internal static class ChainCharts
{
    private const int TracePoints = 2400;
    private const int RankBins = 20;

    public static Chart Trace(ParameterDraws draws)
    {
        int length = draws.Chains[0].Length;
        int kept = Math.Min(length, Math.Max(100, TracePoints / draws.Chains.Length));
        string thinning = kept < length
            ? $" They show {Wording.Whole(kept)} of each chain's {Wording.Whole(length)} draws, evenly spaced."
            : "";
        var up = draws.Support == Support.Count ? Scales.Whole(draws.Name) : Scales.Linear(draws.Name);
        var chart = new Chart($"Trace of {draws.Name}", Scales.Whole("Draw", 0, length + 1), up)
        {
            IsSmall = true,
            Caption = "Traces have a colour a chain, and should overlap without drifting." + thinning,
        };
        var shown = Thinning.Evenly([.. Enumerable.Range(0, length)], kept);
        foreach (var (index, chain) in draws.Chains.Index())
        {
            string name = index == 0 ? "Chain 1" : $"{index + 1}";
            bool hasLegend = draws.Chains.Length <= Theme.Distinct;
            var points = shown.Select(draw => new DataPoint(draw + 1, chain[draw]));
            chart.Line(points, OxyColor.FromAColor(150, Theme.Colour(index)), hasLegend ? name : null, 0.7);
        }

        return chart;
    }

    public static Chart Ranks(ParameterDraws draws)
    {
        double[][] shares = RankShares(draws.Chains, RankBins);
        double even = 100.0 / RankBins;
        double highest = Math.Max(2 * even, 108 * shares.Max(chain => chain.Max()));
        var across = Scales.Linear("Percentile among all chains", 0, 100);
        var chart = new Chart($"Ranks of {draws.Name}", across, Scales.Linear("% of a chain's draws", 0, highest))
        {
            IsSmall = true,
            Caption = "In a rank plot every chain should keep near the dashed line, "
                + "as it does when all explore the same distribution.",
        };
        chart.Rule(even, upright: false);
        foreach (var (index, chain) in shares.Index())
        {
            chart.Line(chain.SelectMany(Step), Theme.Colour(index), thickness: 1.4);
        }

        return chart;

        DataPoint[] Step(double share, int bin) => [new(bin * even, 100 * share), new((bin + 1) * even, 100 * share)];
    }

    /// <summary>
    /// Each chain's share of its draws in each bin of the pooled ranks. Ties are spread evenly over the ranks that they
    /// span, so that a count can look flat too.
    /// </summary>
    public static double[][] RankShares(double[][] chains, int bins)
    {
        double[] values = [.. chains.SelectMany(chain => chain)];
        int[] owners = [.. chains.SelectMany((chain, index) => Enumerable.Repeat(index, chain.Length))];
        Array.Sort(values, owners);
        double[][] shares = [.. chains.Select(_ => new double[bins])];
        double width = (double)values.Length / bins;
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            while (end < values.Length && values[end].Equals(values[first]))
            {
                end++;
            }

            for (int bin = (int)(first / width); bin < bins && bin * width < end; bin++)
            {
                double overlap = (Math.Min(end, (bin + 1) * width) - Math.Max(first, bin * width)) / (end - first);
                foreach (int owner in owners.AsSpan(first..end))
                {
                    shares[owner][bin] += overlap / chains[owner].Length;
                }
            }
        }

        return shares;
    }
}
