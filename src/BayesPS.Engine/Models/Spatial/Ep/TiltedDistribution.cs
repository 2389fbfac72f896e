using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// What a response says of a latent value whose distribution is N(μ, s²), with Z = ∫ exp ℓ(η) N(η; μ, s²) dη.
/// </summary>
/// <param name="LogMass">log Z, without the constant of ℓ.</param>
/// <param name="Slope">∂ log Z/∂μ.</param>
/// <param name="Curvature">−∂² log Z/∂μ², which is never negative.</param>
/// <param name="Shrinkage">The variance of η given the response, as a share of s².</param>
/// <param name="DispersionSlope">
/// The derivative of log Z, with its constant, in the log of a negative binomial's dispersion.
/// </param>
internal readonly record struct TiltedMoments(
    double LogMass, double Slope, double Curvature, double Shrinkage, double DispersionSlope);

/// <summary>
/// Integrates a row's likelihood against a normal by the trapezoid rule, outwards from the mode until the integrand is
/// negligible. The integrand is log-concave and analytic in a strip, so the moments are good to about 10⁻⁷ at any
/// count.
/// </summary>
internal static class TiltedDistribution
{
    // The spacing of the nodes is a share of the width at the mode, and never more than the scale on which eᶯ changes.
    private const double SpacingInWidths = 0.85;
    private const double MaxSpacing = 0.55;
    private const double NegligibleLogWeight = -20;
    private const double MinLogWeight = -300;
    private const double MaxLatent = 200;
    private const int MaxNewtonSteps = 1000;
    private const int MaxBlocks = 2000;

    // Above this weight the integrand is normal to the rule's accuracy, and differences of ℓ would lose their digits.
    private const double NormalWeight = 1e7;

    /// <param name="family">The distribution of the response.</param>
    /// <param name="response">The response.</param>
    /// <param name="size">Its trials or exposure.</param>
    /// <param name="mean">μ.</param>
    /// <param name="variance">s², which is positive.</param>
    /// <param name="guess">A guess at the mode, less μ.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TiltedMoments Moments(
        in ResponseFamily family, double response, double size, double mean, double variance, double guess)
    {
        double offset = FindMode(family, response, size, mean, variance, guess, out RowDensity density);
        double centre = mean + offset;
        double precision = density.Weight + (1 / variance);
        double logPeak = density.Kernel - (0.5 * offset * offset / variance);
        double dispersionSlope = family.Kind == SglmmFamily.NegativeBinomial
            ? family.DispersionSlopesAt(response, size, centre).LogDensity
            : 0;
        if (family.Kind == SglmmFamily.Gaussian || density.Weight > NormalWeight)
        {
            double step = (density.Score - (offset / variance)) / precision;
            double share = 1 / (precision * variance);
            double logMass = logPeak + (0.5 * step * step * precision) + (0.5 * Math.Log(share));
            return new(logMass, (offset + step) / variance, density.Weight * share, share, dispersionSlope);
        }

        double spacing =
            1 / Math.Sqrt((precision / (SpacingInWidths * SpacingInWidths)) + (1 / (MaxSpacing * MaxSpacing)));
        Sums sums = Integrate(new Integrand(family, response, size, centre, density), offset, variance, spacing);
        double shift = sums.First / sums.Mass;
        double scoreChange = sums.Score / sums.Mass;

        // The slope is both E ℓ′ and (E η − μ)/s². Each form loses digits where the other keeps them.
        double slope = density.Weight * variance > 1 ? (offset + shift) / variance : density.Score + scoreChange;

        // The curvature is −cov(ℓ′, η)/s² by Stein's identity; (s² − var η)/s⁴ would cancel for a row that says little.
        double covariance = (sums.Product / sums.Mass) - (scoreChange * shift);
        return new(
            logPeak + Math.Log(sums.Mass * spacing / Math.Sqrt(2 * Math.PI * variance)),
            slope,
            Math.Max(0, -covariance / variance),
            ((sums.Second / sums.Mass) - (shift * shift)) / variance,
            dispersionSlope + (sums.Dispersion / sums.Mass));
    }

    // Newton's method, to a fraction of the width. In every family |ℓ‴| ≤ |ℓ″|, so a step of at most 1 always climbs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FindMode(
        in ResponseFamily family,
        double response,
        double size,
        double mean,
        double variance,
        double offset,
        out RowDensity density)
    {
        for (int iteration = 0; ; iteration++)
        {
            density = family.At(response, size, mean + offset);
            double precision = density.Weight + (1 / variance);
            double step = (density.Score - (offset / variance)) / precision;
            bool near = step * step * precision < 0.25 && Math.Abs(step) < 1;
            if (near || family.Kind == SglmmFamily.Gaussian || iteration == MaxNewtonSteps || double.IsNaN(step))
            {
                return offset;
            }

            offset += Math.Clamp(step, -1, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sums Integrate(in Integrand integrand, double offset, double variance, double spacing)
    {
        Vector<double> mass = default, first = default, second = default;
        Vector<double> score = default, product = default, dispersion = default;
        double halfPrecision = 0.5 / variance;
        for (int side = -1; side <= 1; side += 2)
        {
            Vector<double> nodes = (Vector<double>.Indices + new Vector<double>(0.5)) * (side * spacing);
            var stride = new Vector<double>(side * spacing * Vector<double>.Count);
            for (int block = 0; block < MaxBlocks; block++, nodes += stride)
            {
                Vector<double> logWeight = integrand.At(nodes, out var scoreChange, out var dispersionChange);
                logWeight -= nodes * (nodes + new Vector<double>(2 * offset)) * halfPrecision;
                Vector<double> weight =
                    VectorFunctions.Exp(Vector.MaxNative(logWeight, new Vector<double>(MinLogWeight)));
                Vector<double> moment = weight * nodes;
                mass += weight;
                first += moment;
                second += moment * nodes;
                score += weight * scoreChange;
                product += moment * scoreChange;
                dispersion += weight * dispersionChange;
                if (!Vector.GreaterThanAll(logWeight, new Vector<double>(NegligibleLogWeight)))
                {
                    break;
                }
            }
        }

        return new(
            Vector.Sum(mass),
            Vector.Sum(first),
            Vector.Sum(second),
            Vector.Sum(score),
            Vector.Sum(product),
            Vector.Sum(dispersion));
    }

    // The weighted sums of 1, d, d², the change of ℓ′, its product with d, and the change of ∂ℓ/∂ log k, for d = η −
    // centre.
    private readonly record struct Sums(
        double Mass, double First, double Second, double Score, double Product, double Dispersion);

    // ℓ and its derivatives at a vector of nodes, less their values at the centre.
    private readonly struct Integrand(
        ResponseFamily family, double response, double size, double centre, RowDensity density)
    {
        private readonly double centreLog = family.Kind == SglmmFamily.NegativeBinomial
            ? NearZero.Log1p(size * Math.Exp(Math.Min(centre, MaxLatent)) / family.Dispersion)
            : 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> At(
            Vector<double> nodes, out Vector<double> scoreChange, out Vector<double> dispersionChange)
        {
            Vector<double> one = Vector<double>.One, latent = nodes + new Vector<double>(centre);
            var limit = new Vector<double>(MaxLatent);
            dispersionChange = default;
            if (family.Kind == SglmmFamily.Binomial)
            {
                Vector<double> odds = VectorFunctions.Exp(-Vector.MinNative(Vector.Abs(latent), limit));
                Vector<double> smaller = odds / (one + odds);
                Vector<long> positive = Vector.GreaterThan(latent, Vector<double>.Zero);
                Vector<double> linear =
                    Vector.ConditionalSelect(positive, new(response - size), new Vector<double>(response));
                scoreChange = linear - new Vector<double>(density.Score)
                    + (size * Vector.ConditionalSelect(positive, smaller, -smaller));
                return (linear * latent) - (size * VectorFunctions.Log(one + odds))
                    - new Vector<double>(density.Kernel);
            }

            Vector<double> mean = size * VectorFunctions.Exp(Vector.MinNative(Vector.MaxNative(latent, -limit), limit));
            if (family.Kind == SglmmFamily.Poisson)
            {
                scoreChange = new Vector<double>(density.Weight) - mean;
                return (response * nodes) + scoreChange;
            }

            // The second term restores the digits of a small ratio that 1 + ratio rounds away.
            Vector<double> ratio = mean / family.Dispersion, sum = one + ratio, shrink = one / sum;
            Vector<double> logChange =
                VectorFunctions.Log(sum) - ((sum - one - ratio) * shrink) - new Vector<double>(centreLog);
            scoreChange = ((new Vector<double>(response) - mean) * shrink) - new Vector<double>(density.Score);
            dispersionChange = (-family.Dispersion * logChange) - scoreChange;
            return (response * nodes) - ((response + family.Dispersion) * logChange);
        }
    }
}
