namespace BayesPS.Engine.Mcmc;

/// <summary>One fit in a comparison.</summary>
/// <param name="Index">Its place among the fits given.</param>
/// <param name="Elpd">The expected log predictive density, summed over the rows.</param>
/// <param name="ElpdError">Its standard error.</param>
/// <param name="Difference">Its elpd less the best fit's.</param>
/// <param name="DifferenceError">The standard error of that, from the rows' paired differences.</param>
/// <param name="EffectiveParameters">The in-sample log predictive density less the elpd.</param>
/// <param name="Weight">Its share in the mixture of the fits that predicts best.</param>
internal sealed record LooRank(
    int Index, double Elpd, double ElpdError, double Difference, double DifferenceError, double EffectiveParameters, double Weight);

/// <summary>Ranks fits to the same rows by their leave-one-out figures.</summary>
internal static class LooComparison
{
    private const int MaxStackingSweeps = 200;
    private const int Bisections = 40;

    /// <summary>The fits, best first.</summary>
    public static LooRank[] Rank(IReadOnlyList<PointwiseLoo> fits, CancellationToken cancellation)
    {
        double[] weights = StackingWeights([.. fits.Select(fit => fit.Elpd)], cancellation);
        double[] best = fits.MaxBy(fit => fit.Elpd.Sum())!.Elpd;
        var ranks = fits.Select((fit, index) =>
        {
            double elpd = fit.Elpd.Sum();
            double[] differences = [.. fit.Elpd.Zip(best, (own, other) => own - other)];
            return new LooRank(
                index, elpd, ErrorOfSum(fit.Elpd), differences.Sum(), ErrorOfSum(differences), fit.InSample.Sum() - elpd, weights[index]);
        });
        return [.. ranks.OrderByDescending(rank => rank.Elpd)];
    }

    /// <summary>
    /// The weights that maximise the mixture's summed log density (Yao et al. 2018). The objective is concave, so moving
    /// weight between two fits at a time, to the best split of their total, reaches the maximum.
    /// </summary>
    public static double[] StackingWeights(double[][] logDensities, CancellationToken cancellation)
    {
        int count = logDensities.Length;
        double[] peaks = [.. logDensities[0].Select((_, row) => logDensities.Max(fit => fit[row]))];
        double[][] densities = [.. logDensities.Select(fit => fit.Zip(peaks, (own, peak) => Math.Exp(own - peak)).ToArray())];
        double[] weights = [.. Enumerable.Repeat(1.0 / count, count)];
        double[] mixture = [.. peaks.Select((_, row) => densities.Average(fit => fit[row]))];
        double moved = 1;
        for (int sweep = 0; sweep < MaxStackingSweeps && moved > 1e-6; sweep++)
        {
            moved = 0;
            for (int gainer = 0; gainer < count; gainer++)
            {
                for (int loser = 0; loser < gainer; loser++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    double[] change = [.. densities[gainer].Zip(densities[loser], (gain, loss) => gain - loss)];
                    double shift = BestShift(mixture, change, -weights[gainer], weights[loser]);
                    weights[gainer] += shift;
                    weights[loser] -= shift;
                    Numerics.Vectors.AddScaled(shift, change, mixture);
                    moved += Math.Abs(shift);
                }
            }
        }

        return weights;
    }

    private static double BestShift(double[] mixture, double[] change, double low, double high)
    {
        double atZero = Slope(0);
        if (atZero == 0)
        {
            return 0;
        }

        double near = 0;
        double far = atZero > 0 ? high : low;
        if (Slope(far) * atZero > 0)
        {
            return far;
        }

        for (int step = 0; step < Bisections && near != far; step++)
        {
            double middle = (near + far) / 2;
            (near, far) = Slope(middle) * atZero > 0 ? (middle, far) : (near, middle);
        }

        return near;

        double Slope(double shift)
        {
            double sum = 0;
            for (int row = 0; row < mixture.Length; row++)
            {
                sum += change[row] / Math.Max(mixture[row] + (shift * change[row]), 1e-100);
            }

            return sum;
        }
    }

    private static double ErrorOfSum(double[] values)
    {
        double mean = values.Average();
        double squares = values.Sum(value => (value - mean) * (value - mean));
        return Math.Sqrt(squares * values.Length / Math.Max(1, values.Length - 1));
    }
}
