using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Changes;

/// <summary>The noise that a partition leaves.</summary>
/// <param name="Prior">The partition's numbers of boundaries and trends.</param>
/// <param name="Inflation">The factor on the variances that gives the mean of many steps its true variance.</param>
/// <param name="Correlation">That of successive residuals.</param>
/// <param name="Score">The log evidence of the partition with such noise, by Schwarz's approximation.</param>
internal sealed record ResidualNoise(PartitionPrior Prior, double Inflation, double Correlation, double Score)
{
    /// <summary>The degrees of freedom that are added where counting or replicates account for the residuals.</summary>
    private const double SamplingFreedom = 10;

    /// <param name="series">The series.</param>
    /// <param name="boundaries">The partition.</param>
    /// <param name="hasTrend">Says whether the segment from one step up to another has a trend.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ResidualNoise Of(ScreenedSeries series, List<int> boundaries, Func<int, int, bool> hasTrend)
    {
        int count = series.Count;
        int[] edges = [0, .. boundaries, count];
        double[] residuals = new double[count];
        double squares = 0;
        double expectedSquares = 0;
        double occam = 0;
        int trends = 0;
        for (int segment = 1; segment < edges.Length; segment++)
        {
            int start = edges[segment - 1];
            int end = edges[segment];
            var moments = SegmentMoments.Of(series.Values, series.Precisions, start, end);
            bool isTrend = hasTrend(start, end);
            trends += isTrend ? 1 : 0;
            occam += (isTrend ? 1 : 0.5) * Math.Log(4 * (end - start));
            for (int step = start; step < end; step++)
            {
                double level = isTrend ? moments.LineAt(step) : moments.MeanY;
                residuals[step] = (series.Values[step] - level) * Math.Sqrt(series.Precisions[step]);
                squares += residuals[step] * residuals[step];
                expectedSquares += SegmentEvidence.VarianceFunction(series.Family, level);
            }
        }

        int parameters = (2 * boundaries.Count) + 1 + trends;
        double negligible = 1e-16 * series.Whole.Syy;
        var (correlation, logFactor, logGain) = Autoregression.Fit(residuals, parameters, negligible);
        double freedom = Math.Max(1, count - parameters);
        double dispersion = squares / Math.Max(expectedSquares, double.Epsilon) * count / freedom;
        if (series.HasSamplingVariance && dispersion < 4 * series.MinDispersion)
        {
            dispersion += (series.MinDispersion - dispersion) * SamplingFreedom / (freedom + SamplingFreedom);
            freedom += SamplingFreedom;
        }

        // The last factor stands for the heavier tails that come of estimating the variance.
        double inflation = Math.Max(dispersion * Math.Exp(logFactor) * (1 + (6 / freedom)), series.MinDispersion);
        var prior = new PartitionPrior(boundaries.Count, trends);
        double logPrior = (boundaries.Count * prior.BoundaryLogOdds(count))
            + (trends > 0 ? PartitionPrior.FirstTrendLogOdds + ((trends - 1) * Math.Min(0, prior.TrendLogOdds)) : 0);
        double logLikelihood = logGain - ((count - 1) / 2.0 * Math.Log(squares + negligible));
        return new(prior, inflation, correlation, logPrior + logLikelihood - occam);
    }
}
