namespace BayesPS.Engine.Changes;

/// <summary>
/// Estimates the noise, which depends on the partition as the partition does on it. Steps look like correlated noise
/// and correlated noise like steps, so partitions from fine to coarse are tried, and weighed by their evidence.
/// </summary>
internal static class NoiseSearch
{
    private const int MaxPasses = 10;
    private const double FirstInflation = 0.8;

    /// <summary>Once the inflation grows by less than this factor, it has settled.</summary>
    private const double Settled = 1.2;

    /// <summary>The factor by which it is then raised, to see whether a coarser partition does better.</summary>
    private const double Probe = 2.5;

    /// <summary>The first pass is generous, since later ones only look for coarser partitions.</summary>
    private static readonly PartitionPrior FirstPrior = new(3, 0);

    public static ResidualNoise Estimate(ScreenedSeries series, Action<double> report, CancellationToken cancellation)
    {
        List<ResidualNoise> tried =
            [ResidualNoise.Of(series, [], (_, _) => false), ResidualNoise.Of(series, [], (_, _) => true)];
        double inflation = FirstInflation;
        ResidualNoise? previous = null;
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            var model = series.ToModel(inflation, previous?.Prior ?? FirstPrior);
            var boundaries = new PartitionPosterior(model, cancellation).MedianBoundaries;
            report((pass + 1.0) / (pass + 3));
            if (boundaries.Count == 0)
            {
                break;
            }

            var noise = ResidualNoise.Of(
                series, boundaries, (start, end) => model.Evidence.FavoursTrend(model.MomentsOf(start, end)));
            tried.Add(noise);
            bool hasSettled = noise.Inflation < Settled * inflation;
            if (hasSettled && previous is not null && noise.Score < previous.Score + 1)
            {
                break;
            }

            inflation = hasSettled ? Probe * inflation : noise.Inflation;
            previous = noise;
        }

        return Average([.. tried.GroupBy(noise => noise.Prior).Select(alike => alike.MaxBy(noise => noise.Score)!)]);
    }

    private static ResidualNoise Average(ResidualNoise[] tried)
    {
        var best = tried.MaxBy(noise => noise.Score)!;
        double total = tried.Sum(noise => Math.Exp(noise.Score - best.Score));
        double sum = tried.Sum(noise => Math.Exp(noise.Score - best.Score) * Math.Log(noise.Inflation));
        return best with { Inflation = Math.Exp(sum / total) };
    }
}
