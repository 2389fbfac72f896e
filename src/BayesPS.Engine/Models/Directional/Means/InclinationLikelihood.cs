using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>The likelihood of inclinations from a Fisher distribution whose declinations are unknown.</summary>
/// <remarks>
/// An inclination I has the density κ/(2 sinh κ) · exp(κ sin I sin Ī) · I₀(κ cos I cos Ī) · cos I, for the mean Ī.
/// </remarks>
internal sealed class InclinationLikelihood
{
    public const double MinKappa = 1e-4;
    private const double MaxKappa = 1e12;

    /// <summary>More different inclinations than this are gathered in bins, each of which stands at its mean.</summary>
    private const int MaxDistinct = 2000;

    /// <summary>Bins this narrow lose two millionths of the variance.</summary>
    private const double BinsPerDeviation = 200;

    private readonly (double Degrees, double Cosine, int Count)[] values;
    private readonly CancellationToken cancellation;

    public InclinationLikelihood(double[] inclinations, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        var bins = inclinations.ToLookup(inclination => inclination);
        if (bins.Count > MaxDistinct)
        {
            double width = inclinations.StandardDeviation() / BinsPerDeviation;
            bins = inclinations.ToLookup(inclination => Math.Floor(inclination / width));
        }

        var means = bins.OrderBy(bin => bin.Key).Select(bin => (Degrees: bin.Average(), Count: bin.Count()));
        values = [.. means.Select(bin => (bin.Degrees, double.CosPi(bin.Degrees / 180), bin.Count))];
    }

    /// <summary>The density, per degree, of an inclination.</summary>
    public static double Density(double inclination, double mean, double kappa)
    {
        double cosine = double.CosPi(inclination / 180);
        double logKernel = LogKernel(inclination - mean, cosine * double.CosPi(mean / 180), kappa);
        return double.DegreesToRadians(cosine * Math.Exp(logKernel) / VonMisesFisher.ScaledPartition(kappa));
    }

    /// <summary>The best κ for this mean inclination, and the log likelihood there, up to a constant.</summary>
    public (double Kappa, double LogLikelihood) Profile(double mean)
    {
        cancellation.ThrowIfCancellationRequested();
        var best = Maximum.Unimodal(log => At(mean, Math.Exp(log)), Math.Log(MinKappa), Math.Log(MaxKappa), 1e-7);
        return (Math.Exp(best.At), best.Value);
    }

    /// <summary>κ(cos Δ − 1) + log(e^(−x) I₀(x)) at x = κ cos I cos Ī, which cannot overflow.</summary>
    private static double LogKernel(double difference, double cosineProduct, double kappa)
    {
        double halfSine = double.SinPi(difference / 360);
        return LogScaledBessel(kappa * cosineProduct) - (2 * kappa * halfSine * halfSine);
    }

    private static double LogScaledBessel(double x)
    {
        if (x < 600)
        {
            return Math.Log(SpecialFunctions.BesselI0(x)) - x;
        }

        // The first terms of the asymptotic series.
        double small = 1 / (8 * x);
        return (small * (1 + (small * (4 + (small * 100 / 3))))) - (Math.Log(2 * Math.PI * x) / 2);
    }

    private double At(double mean, double kappa)
    {
        double meanCosine = double.CosPi(mean / 180);
        double logPartition = Math.Log(VonMisesFisher.ScaledPartition(kappa));
        double sum = 0;
        foreach (var (degrees, cosine, count) in values)
        {
            sum += count * (LogKernel(degrees - mean, cosine * meanCosine, kappa) - logPartition);
        }

        return sum;
    }
}
