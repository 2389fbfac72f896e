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
        int length = draws.Chains[0].Length, kept = Math.Min(length, Math.Max(100, TracePoints / draws.Chains.Length));
        var chart = new Chart($"Trace of {draws.Name}", Scales.Whole("Draw", 0, length + 1), draws.Support == Support.Count ? Scales.Whole(draws.Name) : Scales.Linear(draws.Name))
        {
            IsSmall = true,
            Caption = "Traces have a colour a chain, and should overlap without drifting."
                + (kept < length ? $" They show {Wording.Whole(kept)} of each chain's {Wording.Whole(length)} draws, evenly spaced." : ""),
        };
        var shown = Thinning.Evenly([.. Enumerable.Range(0, length)], kept);
        foreach (var (index, chain) in draws.Chains.Index())
        {
            chart.Line(shown.Select(draw => new DataPoint(draw + 1, chain[draw])), OxyColor.FromAColor(150, Theme.Colour(index)), draws.Chains.Length > Theme.Distinct ? null : index == 0 ? "Chain 1" : $"{index + 1}", 0.7);
        }

        return chart;
    }

    public static Chart Ranks(ParameterDraws draws)
    {
        double[][] shares = RankShares(draws.Chains, RankBins);
        double even = 100.0 / RankBins;
        var chart = new Chart($"Ranks of {draws.Name}", Scales.Linear("Percentile among all chains", 0, 100), Scales.Linear("% of a chain's draws", 0, Math.Max(2 * even, 108 * shares.Max(chain => chain.Max()))))
        {
            IsSmall = true,
            Caption = "In a rank plot every chain should keep near the dashed line, as it does when all explore the same distribution.",
        };
        chart.Rule(even, upright: false);
        foreach (var (index, chain) in shares.Index())
        {
            chart.Line(chain.SelectMany((share, bin) => new DataPoint[] { new(bin * even, 100 * share), new((bin + 1) * even, 100 * share) }), Theme.Colour(index), thickness: 1.4);
        }

        return chart;
    }

    /// <summary>Each chain's share of its draws in each bin of the pooled ranks. Ties are spread evenly over the ranks that they span, so that a count can look flat too.</summary>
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
