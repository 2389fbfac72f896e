using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// R-hat and effective sample size of half chains laid end to end, as Vehtari et al. (2021) define them.
/// </summary>
internal sealed class SplitChains
{
    // A chain that mixes needs a handful of lags, each one pass over the draws. Past this many, transforms cost less.
    private const int MaxDirectLags = 1280;

    private readonly double[] centred;
    private readonly int halves;
    private readonly int length;
    private readonly double within;
    private readonly double between;
    private readonly CancellationToken cancellation;
    private double[]? transformed;

    /// <summary>Takes over <paramref name="values"/>, and centres each half in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SplitChains(double[] values, int halves, CancellationToken cancellation)
    {
        centred = values;
        this.halves = halves;
        length = values.Length / halves;
        this.cancellation = cancellation;
        double[] means = new double[halves];
        for (int half = 0; half < halves; half++)
        {
            // Measured from its first value, a half that never moves has a variance of exactly zero.
            var draws = Half(half);
            double first = draws[0];
            double sum = 0;
            foreach (double draw in draws)
            {
                sum += draw - first;
            }

            double mean = first + (sum / length);
            means[half] = mean;
            foreach (ref double draw in draws)
            {
                draw -= mean;
            }
        }

        for (int half = 1; half < halves; half++)
        {
            means[half] -= means[0];
        }

        means[0] = 0;
        double grand = means.Average();
        between = means.Sum(mean => (mean - grand) * (mean - grand)) / (halves - 1);
        within = Autocovariance(0) * length / (length - 1);
    }

    /// <summary>Null when no half varies.</summary>
    public double? Rhat => within > 0 ? Math.Sqrt(PooledVariance / within) : null;

    private double PooledVariance => (within * (length - 1) / length) + between;

    /// <summary>By Geyer's initial monotone sequence; null for constant values or halves of fewer than three.</summary>
    public double? EffectiveSize()
    {
        if (length < 3 || !(PooledVariance > 0))
        {
            return null;
        }

        double even = 1;
        double pair = 1 + Autocorrelation(1);
        double smallest = double.PositiveInfinity;
        double sum = 0;
        int lag = 0;
        while (lag < length - 5 && pair > 0)
        {
            smallest = Math.Min(smallest, pair);
            sum += smallest;
            lag += 2;
            even = Autocorrelation(lag);
            pair = even + Autocorrelation(lag + 1);
        }

        // The last even lag steadies the estimate for antithetic chains. With no pair summed, R's posterior takes 2.
        double lastEven = pair >= 0 || even > 0 ? even : 0;
        double time = lag == 0 ? 2 : (2 * sum) - 1 + lastEven;
        return centred.Length / Math.Max(time, 1 / Math.Log10(centred.Length));
    }

    private Span<double> Half(int half) => centred.AsSpan(half * length, length);

    private double Autocorrelation(int lag) => 1 - ((within - Autocovariance(lag)) / PooledVariance);

    private double Autocovariance(int lag)
    {
        cancellation.ThrowIfCancellationRequested();
        if (lag >= MaxDirectLags)
        {
            transformed ??= AllAutocovariances();
            return transformed[lag];
        }

        double sum = 0;
        for (int half = 0; half < halves; half++)
        {
            sum += Vectors.Dot(Half(half)[lag..], Half(half)[..^lag]);
        }

        return sum / centred.Length;
    }

    // Two halves share one transform, as real and imaginary parts: the real part of the result is the sum of their
    // lagged products.
    private double[] AllAutocovariances()
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length));
        var (signal, power) = (new Complex[size], new Complex[size]);
        for (int half = 0; half < halves; half += 2)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(signal);
            for (int i = 0; i < length; i++)
            {
                signal[i] = new(centred[(half * length) + i], centred[((half + 1) * length) + i]);
            }

            Fourier.Forward(signal, FourierOptions.Matlab);
            for (int i = 0; i < size; i++)
            {
                power[i] += signal[i] * Complex.Conjugate(signal[i]);
            }
        }

        Fourier.Inverse(power, FourierOptions.Matlab);
        return [.. power.Take(length).Select(sum => sum.Real / centred.Length)];
    }
}
