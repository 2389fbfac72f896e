using System.Text.Json.Serialization;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>Watson's F (1956) and V (1983), with McFadden and McElhinny's (1990) critical angle and class.</summary>
public sealed record WatsonTests
{
    private const int Block = 500;

    /// <summary>From this size a simulated sample's sum is drawn from its normal limit.</summary>
    private const int LargeSample = 300;

    /// <summary>Watson's F, on 2 and 2(n − 2) degrees of freedom. It assumes one κ.</summary>
    [JsonPropertyName("F")]
    public required double F { get; init; }

    /// <summary>The upper tail probability of <see cref="F"/>.</summary>
    [JsonPropertyName("P")]
    public required double P { get; init; }

    /// <summary>Watson's V, which lets the κs differ.</summary>
    [JsonPropertyName("V")]
    public required double V { get; init; }

    /// <summary>The simulated value above which V rejects a common mean.</summary>
    [JsonPropertyName("CriticalV")]
    public required double CriticalV { get; init; }

    /// <summary>The degrees between the means at which V would reach its critical value.</summary>
    [JsonPropertyName("CriticalAngle")]
    public required double CriticalAngle { get; init; }

    /// <summary>A, B, C, Indeterminate or Negative.</summary>
    [JsonPropertyName("Class")]
    public required string Class { get; init; }

    internal static WatsonTests? Of(FisherSummary first, FisherSummary second, MeanDirectionOptions options, CancellationToken cancellation)
    {
        if (first is not { Mean: { } firstMean, Precision: { } k1 } || second is not { Mean: { } secondMean, Precision: { } k2 })
        {
            return null;
        }

        double chord = ((Vector3D)firstMean - secondMean).SquaredLength;
        double freedom = first.Observations + second.Observations - 2;
        double within = ((first.Observations - 1) / k1) + ((second.Observations - 1) / k2);
        double f = freedom * ResultantLoss(first.ResultantLength, second.ResultantLength, chord) / within;

        double a = k1 * first.ResultantLength, b = k2 * second.ResultantLength;
        double v = 2 * ResultantLoss(a, b, chord);
        double critical = SimulateCriticalV(first, second, options, cancellation);

        // ResultantLoss solved for the angle. Beyond 2·min(a, b), not even opposite means reach the critical value.
        double angle = critical >= 4 * Math.Min(a, b) ? 180 : VonMisesFisher.AngleOfDrop(critical * (a + b - (critical / 4)) / (2 * a * b));
        return new()
        {
            F = f,
            P = Math.Exp(-freedom * SpecialFunctions.Log1p(f / freedom)),
            V = v,
            CriticalV = critical,
            CriticalAngle = angle,
            Class = v > critical ? "Negative" : angle switch { <= 5 => "A", <= 10 => "B", <= 20 => "C", _ => "Indeterminate" },
        };
    }

    /// <summary>a + b − |a·u + b·v| for unit vectors with |u − v|² = <paramref name="chord"/>, without cancellation.</summary>
    private static double ResultantLoss(double a, double b, double chord) =>
        a * b * chord / (a + b + Math.Sqrt(Math.Max(0, ((a + b) * (a + b)) - (a * b * chord))));

    private static double SimulateCriticalV(FisherSummary first, FisherSummary second, MeanDirectionOptions options, CancellationToken cancellation)
    {
        // A fixed order, so that swapping the samples changes nothing.
        var samples = new[] { first, second }.Select(sample => (Size: sample.Observations, Kappa: sample.Precision!.Value)).Order().ToArray();
        double[] values = new double[options.Simulations];
        Workers.For((values.Length + Block - 1) / Block, options.Sampler.Threads, SimulateBlock, cancellation);
        return ArrayStatistics.QuantileInplace(values, options.Sampler.Level);

        void SimulateBlock(int block)
        {
            var random = new RandomStream(options.Sampler.Seed, options.Sampler.Stream, -1 - block);
            for (int i = block * Block; i < Math.Min(values.Length, (block + 1) * Block); i++)
            {
                var (u, a) = SimulateSample(samples[0].Size, samples[0].Kappa, random);
                var (v, b) = SimulateSample(samples[1].Size, samples[1].Kappa, random);
                values[i] = 2 * ResultantLoss(a, b, (u - v).SquaredLength);
            }
        }
    }

    /// <summary>The mean direction and the weight kR of a sample about the z axis.</summary>
    private static (Vector3D Mean, double Weight) SimulateSample(int size, double kappa, RandomStream random)
    {
        var (x, y, drop) = size < LargeSample ? SumOfDraws(size, kappa, random) : NormalSum(size, kappa, random);
        var sum = new Vector3D(x, y, size - drop);
        double length = sum.Length;

        // n − R = (n² − R²)/(n + R), expanded so that the n² cancels exactly.
        double deficit = Math.Max(1e-12 * drop, ((drop * ((2.0 * size) - drop)) - (x * x) - (y * y)) / (size + length));
        return (1 / length * sum, (size - 1) / deficit * length);
    }

    private static (double X, double Y, double Drop) SumOfDraws(int size, double kappa, RandomStream random)
    {
        (double X, double Y, double Drop) sum = default;
        for (int i = 0; i < size; i++)
        {
            var (x, y, drop) = VonMisesFisher.DrawAboutPole(kappa, random);
            sum = (sum.X + x, sum.Y + y, sum.Drop + drop);
        }

        return sum;
    }

    // With A the mean length, a draw has variance A/κ across the axis and 1 − 2A/κ − A² along it.
    private static (double X, double Y, double Drop) NormalSum(int size, double kappa, RandomStream random)
    {
        double length = VonMisesFisher.MeanLength(kappa), across = Math.Sqrt(size * length / kappa);
        var (mean, variance) = kappa > VonMisesFisher.LargeKappa ? (1 / kappa, 1 / (kappa * kappa)) : (1 - length, 1 - (2 * length / kappa) - (length * length));
        return (across * random.NextNormal(), across * random.NextNormal(), (size * mean) + (Math.Sqrt(size * variance) * random.NextNormal()));
    }
}
