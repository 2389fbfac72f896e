using BayesPS.Engine.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>Simulates Watson's V for pairs of Fisher samples that share a mean.</summary>
internal static class WatsonSimulation
{
    /// <summary>The simulations that share a random stream, so that threads cannot change the result.</summary>
    private const int Block = 500;

    /// <summary>From this size a simulated sample's sum is drawn from its normal limit.</summary>
    private const int LargeSample = 300;

    /// <summary>The quantile of V at the test's level, for samples of these sizes and precisions.</summary>
    public static double CriticalV(
        FisherSummary first, FisherSummary second, MeanDirectionOptions options, CancellationToken cancellation)
    {
        // A fixed order, so that swapping the samples changes nothing.
        (int Size, double Kappa)[] samples =
            [(first.Observations, first.Precision!.Value), (second.Observations, second.Precision!.Value)];
        Array.Sort(samples);
        double[] values = new double[options.Simulations];
        Workers.For((values.Length + Block - 1) / Block, options.Sampler.Threads, SimulateBlock, cancellation);
        return ArrayStatistics.QuantileInplace(values, options.Sampler.Level);

        void SimulateBlock(int block)
        {
            var random = new RandomStream(options.Sampler.Seed, options.Sampler.Stream, -1 - block);
            int end = Math.Min(values.Length, (block + 1) * Block);
            for (int i = block * Block; i < end; i++)
            {
                var one = SimulateSample(samples[0].Size, samples[0].Kappa, random);
                var other = SimulateSample(samples[1].Size, samples[1].Kappa, random);
                double squaredChord = (one.Mean - other.Mean).SquaredLength;
                values[i] = 2 * WatsonTests.ResultantLoss(one.Weight, other.Weight, squaredChord);
            }
        }
    }

    /// <summary>The mean direction and the weight kR of a sample about the z axis.</summary>
    private static (Vector3D Mean, double Weight) SimulateSample(int size, double kappa, RandomStream random)
    {
        var (x, y, versine) = size < LargeSample ? SumOfDraws(size, kappa, random) : NormalSum(size, kappa, random);
        var sum = new Vector3D(x, y, size - versine);
        double length = sum.Length;

        // n − R = (n² − R²)/(n + R), expanded so that the n² cancels exactly.
        double squaredDeficit = (versine * ((2.0 * size) - versine)) - (x * x) - (y * y);
        double deficit = Math.Max(1e-12 * versine, squaredDeficit / (size + length));
        return (1 / length * sum, (size - 1) / deficit * length);
    }

    private static (double X, double Y, double Versine) SumOfDraws(int size, double kappa, RandomStream random)
    {
        (double X, double Y, double Versine) sum = default;
        for (int i = 0; i < size; i++)
        {
            var (x, y, versine) = VonMisesFisher.DrawAboutPole(kappa, random);
            sum.X += x;
            sum.Y += y;
            sum.Versine += versine;
        }

        return sum;
    }

    // With A the mean length, a draw has variance A/κ across the axis and 1 − 2A/κ − A² along it.
    private static (double X, double Y, double Versine) NormalSum(int size, double kappa, RandomStream random)
    {
        double length = VonMisesFisher.MeanLength(kappa);
        bool tight = kappa > VonMisesFisher.LargeKappa;
        double meanVersine = tight ? 1 / kappa : 1 - length;
        double varianceAlong = tight ? 1 / (kappa * kappa) : 1 - (2 * length / kappa) - (length * length);
        double deviationAcross = Math.Sqrt(size * length / kappa);
        double x = deviationAcross * random.NextNormal();
        double y = deviationAcross * random.NextNormal();
        double versine = (size * meanVersine) + (Math.Sqrt(size * varianceAlong) * random.NextNormal());
        return (x, y, versine);
    }
}
