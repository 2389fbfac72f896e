using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using MathNet.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// A row's log density ℓ, less its constant, and its derivatives in the latent value: ℓ′, w = −ℓ″ and w′ = −ℓ‴.
/// </summary>
internal readonly record struct RowDensity(double Kernel, double Score, double Weight, double WeightSlope);

/// <summary>
/// The derivatives of ℓ (with its constant), ℓ′ and w in the logarithm of the family's own parameter.
/// </summary>
internal readonly record struct DispersionSlopes(double LogDensity, double Score, double Weight);

/// <summary>The distribution of a response given its size (trials or exposure) and its latent value.</summary>
/// <param name="kind">The family.</param>
/// <param name="dispersion">The negative binomial's size k, or the Gaussian's variance; unused otherwise.</param>
internal readonly struct ResponseFamily(SglmmFamily kind, double dispersion = double.PositiveInfinity)
{
    // Beyond it eˣ would overflow in the products that follow.
    private const double MaxLatent = 200;

    // From here on Stirling's series is exact to rounding, and differences of ψ would cancel.
    private const double StirlingFrom = 30;

    public SglmmFamily Kind => kind;

    public double Dispersion => dispersion;

    /// <summary>The probability, the rate per unit of exposure, or the mean.</summary>
    public double InverseLink(double latent) => kind switch
    {
        SglmmFamily.Binomial => 1 / (1 + Math.Exp(-latent)),
        SglmmFamily.Gaussian => latent,
        _ => Math.Exp(latent),
    };

    /// <summary>Replaces each latent value by its <see cref="InverseLink"/>.</summary>
    public void ToMeans(Span<double> latents)
    {
        if (kind == SglmmFamily.Binomial)
        {
            SpanFunctions.Logistic(latents);
        }
        else if (kind != SglmmFamily.Gaussian)
        {
            SpanFunctions.Exp(latents);
        }
    }

    /// <summary>The mean of <see cref="InverseLink"/> over a normal latent value.</summary>
    public double NormalMean(double latent, double deviation) => kind switch
    {
        SglmmFamily.Binomial => deviation > 0 ? LogitNormalMean(latent, deviation) : InverseLink(latent),
        SglmmFamily.Gaussian => latent,
        _ => Math.Min(Math.Exp(latent + (0.5 * deviation * deviation)), double.MaxValue),
    };

    public double Link(double mean) => kind switch
    {
        SglmmFamily.Binomial => Math.Log(mean / (1 - mean)),
        SglmmFamily.Gaussian => mean,
        _ => Math.Log(mean),
    };

    /// <summary>The latent value that the response alone suggests; always finite.</summary>
    public double EmpiricalLatent(double response, double size) => kind switch
    {
        SglmmFamily.Binomial => Math.Log((response + 0.5) / (size - response + 0.5)),
        SglmmFamily.Gaussian => response,
        _ => Math.Log((response + 0.5) / size),
    };

    public double LogDensity(double response, double size, double latent) =>
        At(response, size, latent).Kernel + Constant(response, size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowDensity At(double response, double size, double latent)
    {
        if (kind == SglmmFamily.Binomial)
        {
            double odds = Math.Exp(-Math.Abs(latent));
            double larger = 1 / (1 + odds);
            double smaller = odds * larger;
            double p = latent > 0 ? larger : smaller;
            double q = latent > 0 ? smaller : larger;
            double kernel = ((latent > 0 ? response - size : response) * latent) - (size * NearZero.Log1p(odds));
            return new(kernel, (response * q) - ((size - response) * p), size * p * q, size * p * q * (q - p));
        }

        if (kind == SglmmFamily.Gaussian)
        {
            double residual = response - latent;
            return new(-0.5 * residual * residual / dispersion, residual / dispersion, 1 / dispersion, 0);
        }

        double capped = Math.Min(latent, MaxLatent);
        double mean = size * Math.Exp(capped);
        if (kind == SglmmFamily.Poisson)
        {
            return new((response * capped) - mean, response - mean, mean, mean);
        }

        double ratio = mean / dispersion;
        double shrink = 1 / (1 + ratio);
        double weight = mean * (1 + (response / dispersion)) * shrink * shrink;
        double logKernel = (response * capped) - ((response + dispersion) * NearZero.Log1p(ratio));
        return new(logKernel, (response - mean) * shrink, weight, weight * (1 - ratio) * shrink);
    }

    /// <summary>The part of the log density that does not depend on the latent value.</summary>
    public double Constant(double response, double size) => kind switch
    {
        SglmmFamily.Binomial when response == 0 || response == size => 0,
        SglmmFamily.Binomial => LogFactorial(size) - LogFactorial(response) - LogFactorial(size - response),
        SglmmFamily.Gaussian => -0.5 * Math.Log(2 * Math.PI * dispersion),
        _ when response == 0 => 0,
        SglmmFamily.Poisson => (response * Math.Log(size)) - LogFactorial(response),
        _ => (response * Math.Log(size)) - LogFactorial(response) + LogRisingRatio(response),
    };

    public DispersionSlopes DispersionSlopesAt(double response, double size, double latent)
    {
        var row = At(response, size, latent);
        if (kind == SglmmFamily.Gaussian)
        {
            return new(-row.Kernel - 0.5, -row.Score, -row.Weight);
        }

        double mean = size * Math.Exp(Math.Min(latent, MaxLatent));
        double share = mean / (mean + dispersion);
        return new(
            (dispersion * (DigammaDifference(response) - NearZero.Log1p(mean / dispersion))) - row.Score,
            row.Score * share,
            row.Weight * ((2 * share) - (response / (response + dispersion))));
    }

    // The trapezoid rule converges geometrically, at a rate set by the logistic function's poles at ±iπ.
    private static double LogitNormalMean(double mean, double deviation)
    {
        double step = Math.Min(0.7, 0.7 / deviation);
        int lastNode = (int)((7 + Math.Min(deviation, 8)) / step);
        double sum = 0;
        for (int node = -lastNode; node <= lastNode; node++)
        {
            double z = node * step;
            sum += Math.Exp(-0.5 * z * z) / (1 + Math.Exp(-mean - (deviation * z)));
        }

        return Math.Min(1, sum * step / Math.Sqrt(2 * Math.PI));
    }

    private static double LogFactorial(double count) =>
        count <= 170 ? SpecialFunctions.FactorialLn((int)count) : SpecialFunctions.GammaLn(count + 1);

    private static double DigammaRemainder(double x) =>
        ((1.0 / 12) - (((1.0 / 120) - (1 / (252 * x * x))) / (x * x))) / (x * x);

    // log Γ(y + k) − log Γ(k) − y log k = log (1 + 1/k)…(1 + (y − 1)/k)
    private double LogRisingRatio(double count) => RisingFactorial.LogProduct(1, 1 / dispersion, count);

    // ψ(y + k) − ψ(k)
    private double DigammaDifference(double count)
    {
        if (count == 0)
        {
            return 0;
        }

        if (dispersion < StirlingFrom)
        {
            return SpecialFunctions.DiGamma(count + dispersion) - SpecialFunctions.DiGamma(dispersion);
        }

        return NearZero.Log1p(count / dispersion)
            + (count / (2 * dispersion * (count + dispersion)))
            + DigammaRemainder(dispersion)
            - DigammaRemainder(count + dispersion);
    }
}
