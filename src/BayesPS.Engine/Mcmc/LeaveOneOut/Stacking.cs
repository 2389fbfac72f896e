using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>The weights with which a mixture of fits predicts left-out rows best (Yao et al. 2018).</summary>
internal static class Stacking
{
    private const int MaxSweeps = 200;
    private const int Bisections = 40;

    /// <summary>
    /// The mixture's summed log density is concave, so moving weight between two fits at a time, to the best split of
    /// their total, reaches the maximum.
    /// </summary>
    public static double[] Weights(double[][] logDensities, CancellationToken cancellation)
    {
        int count = logDensities.Length;
        double[] peaks = [.. logDensities[0].Select((_, row) => logDensities.Max(fit => fit[row]))];
        double[][] densities =
            [.. logDensities.Select(fit => fit.Zip(peaks, (own, peak) => Math.Exp(own - peak)).ToArray())];
        double[] weights = [.. Enumerable.Repeat(1.0 / count, count)];
        double[] mixture = [.. peaks.Select((_, row) => densities.Average(fit => fit[row]))];
        double moved = 1;
        for (int sweep = 0; sweep < MaxSweeps && moved > 1e-6; sweep++)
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
                    Vectors.AddScaled(shift, change, mixture);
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
}
