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
/// Weighted sums of a predicted surface over several regions, by the rules of <see cref="SglmmPredictor.Sum"/>. A
/// region's sum needs joint draws of its own points alone, so a few regions are drawn at a time. Each draw is summed
/// and dropped, so memory does not grow with points × draws.
/// </summary>
internal sealed class RegionalSums(SglmmPredictor predictor, SglmmResult fit, int draws, int seed)
{
    // Dense draws cost the cube of the points in a batch, and each batch pays again for the sites.
    private const int MinBatchPoints = 256;
    private const int MaxBatchSums = 5_000_000;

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

        // A nugget raises the mean of a count, so a sum of counts or proportions always includes it.
        var pointwise = options with
        {
            Threshold = null,
            IncludeNugget = options.IncludeNugget || fit.Options.Family != SglmmFamily.Gaussian,
        };
        double[] means = Array.ConvertAll(predictor.Predict(points, pointwise), prediction => prediction.Mean);
        var results = new SglmmSum?[regions.Count];
        double work = (double)draws * regions.Sum(region => region.Points.Length);
        double done = 0;
        foreach (int[] batch in Batches(regions))
        {
            double[][] sums = [.. batch.Select(_ => new double[draws])];
            var members = points.Take([.. batch.SelectMany(region => regions[region].Points)]);
            foreach (var (draw, latent) in predictor.Draw(members, pointwise, draws, seed).Index())
            {
                cancellation.ThrowIfCancellationRequested();
                done += members.Count;
                progress?.Report(new(Fraction: done / work));
                int first = 0;
                foreach (var (index, region) in batch.Index())
                {
                    sums[index][draw] = Sum(regions[region].Weights, latent.AsSpan(first));
                    first += regions[region].Weights.Length;
                }
            }

            foreach (var (region, drawn) in batch.Zip(sums))
            {
                results[region] = Describe(regions[region].Sum(means), drawn, options);
            }
        }

        return results;
    }

    private double Sum(double[] weights, ReadOnlySpan<double> latent)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * predictor.ToResponse(latent[i]);
        }

        return sum;
    }

    /// <summary>The regions that have points, in runs that together have about as many as the fit has sites.</summary>
    private IEnumerable<int[]> Batches(IReadOnlyList<RegionMembers> regions)
    {
        int maxPoints = Math.Max(MinBatchPoints, fit.Sites);
        List<int> batch = [];
        int points = 0;
        foreach (var (index, region) in regions.Index().Where(region => region.Item.Points.Length > 0))
        {
            bool isFull = points + region.Points.Length > maxPoints || (long)batch.Count * draws > MaxBatchSums;
            if (isFull && batch.Count > 0)
            {
                yield return [.. batch];
                batch.Clear();
                points = 0;
            }

            batch.Add(index);
            points += region.Points.Length;
        }

        if (batch.Count > 0)
        {
            yield return [.. batch];
        }
    }

    private static SglmmSum Describe(double mean, double[] drawn, SglmmPredictionOptions options)
    {
        Array.Sort(drawn);
        double deviation = ArrayStatistics.StandardDeviation(drawn);
        if (!double.IsFinite(deviation) || !double.IsFinite(mean))
        {
            throw new BayesException(
                "TotalNotFinite",
                "A total is too large to compute. "
                + "Check that the rows' covariates are in the units of the fitted ones.");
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
