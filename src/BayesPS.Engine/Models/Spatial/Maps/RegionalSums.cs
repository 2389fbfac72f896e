using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Spatial;

/// <summary>The points of one region, by their index, and the weight with which each counts.</summary>
internal sealed record RegionMembers(int[] Points, double[] Weights)
{
    /// <summary>The same with weights that add up to one; no points if there is no weight.</summary>
    public RegionMembers Normalized()
    {
        double total = Weights.Sum();
        return total > 0 ? new(Points, Array.ConvertAll(Weights, weight => weight / total)) : new([], []);
    }

    public double Sum(double[] values)
    {
        double sum = 0;
        for (int i = 0; i < Points.Length; i++)
        {
            sum += Weights[i] * values[Points[i]];
        }

        return sum;
    }
}

/// <summary>
/// Weighted sums of a predicted surface over several regions, from one set of joint draws and by the rules of
/// <see cref="SglmmPredictor.Sum"/>. Each draw is summed and dropped, so memory is points plus regions × draws.
/// </summary>
internal sealed class RegionalSums(SglmmPredictor predictor, SglmmFamily family, int draws, int seed)
{
    public const long MaxKeptSums = 50_000_000;

    /// <summary>The distribution of each region's sum; null for a region without points.</summary>
    /// <param name="options">Its threshold applies to the sums.</param>
    public SglmmSum?[] Compute(
        SglmmPoints points,
        IReadOnlyList<RegionMembers> regions,
        SglmmPredictionOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        SglmmOptions.Require(draws > 1, "A total needs -Count of at least 2, and its interval some thousands.");
        if ((long)regions.Count * draws > MaxKeptSums)
        {
            throw new BayesException(
                "TooManyDraws",
                $"{regions.Count:N0} regions with {draws:N0} draws each are more than the {MaxKeptSums:N0} sums that "
                + $"can be kept. Give -Count at most {MaxKeptSums / regions.Count:N0}.");
        }

        // A nugget raises the mean of a count, so a sum of counts or proportions always includes it.
        var pointwise = options with
        {
            Threshold = null,
            IncludeNugget = options.IncludeNugget || family != SglmmFamily.Gaussian,
        };
        double[][] sums = [.. regions.Select(_ => new double[draws])];
        double[] values = new double[points.Count];
        foreach (var (draw, latent) in predictor.Draw(points, pointwise, draws, seed).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new(Fraction: (double)draw / draws));
            for (int point = 0; point < values.Length; point++)
            {
                values[point] = predictor.ToResponse(latent[point]);
            }

            for (int region = 0; region < sums.Length; region++)
            {
                sums[region][draw] = regions[region].Sum(values);
            }
        }

        double[] means = Array.ConvertAll(predictor.Predict(points, pointwise), prediction => prediction.Mean);
        return [.. regions.Zip(sums, Summarize)];

        SglmmSum? Summarize(RegionMembers region, double[] drawn) =>
            region.Points.Length == 0 ? null : Describe(region.Sum(means), drawn, options);
    }

    private static SglmmSum Describe(double mean, double[] drawn, SglmmPredictionOptions options)
    {
        Array.Sort(drawn);
        double deviation = ArrayStatistics.StandardDeviation(drawn);
        if (!double.IsFinite(deviation) || !double.IsFinite(mean))
        {
            throw new BayesException(
                "TotalNotFinite",
                "A total is too large to compute. Check that the rows' covariates are in the units of the fitted ones.");
        }

        double tail = (1 - options.Level) / 2;
        double? exceedance = options.Threshold is { } threshold
            ? drawn.Count(sum => sum > threshold) / (double)drawn.Length
            : null;
        double lower = SortedArrayStatistics.Quantile(drawn, tail);
        double upper = SortedArrayStatistics.Quantile(drawn, 1 - tail);
        return new(mean, deviation, lower, upper, exceedance);
    }
}
