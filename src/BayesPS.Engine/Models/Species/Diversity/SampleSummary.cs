using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// A sample's own Hill numbers and coverage, and the estimates of the whole community's Hill numbers.
/// </summary>
internal sealed class SampleSummary
{
    // Below this rate of decay the entropy's series is slow, and all but its first terms are taken as an integral.
    private const double SlowDecay = 0.05;
    private const int ExplicitTerms = 64;

    public SampleSummary(DiversitySample sample)
    {
        Counts = [.. sample.Spectrum.Counts];
        double sumKLogK = 0;
        foreach (var (frequency, species) in Counts)
        {
            Total += (double)frequency * species;
            Species += species;
            Singletons += frequency == 1 ? species : 0;
            Doubletons += frequency == 2 ? species : 0;
            OrderedPairs += species * (frequency - 1.0) * frequency;
            sumKLogK += species * Rarefaction.KLogK(frequency);
        }

        Size = sample.Units ?? (long)Total;
        Shannon = Math.Max(1, Total * Math.Exp(-sumKLogK / Total));
        double pairsOfSingletons = Doubletons > 0 ? Singletons * Singletons : Singletons * Math.Max(0, Singletons - 1);
        Unseen = (Size - 1.0) / Size * pairsOfSingletons / (2 * Math.Max(1, Doubletons));
        DiscoveryRate = Unseen > 0 ? NearZero.Log1p(Singletons / (Size * Unseen)) : double.PositiveInfinity;
    }

    public FrequencyCount[] Counts { get; }

    /// <summary>n.</summary>
    public long Size { get; }

    /// <summary>U, the sum of the frequencies. For abundance data it is n.</summary>
    public double Total { get; }

    public double Species { get; }

    public double Singletons { get; }

    public double Doubletons { get; }

    /// <summary>Σ x(x − 1) over the species' frequencies.</summary>
    public double OrderedPairs { get; }

    /// <summary>The exponential of the sample's entropy.</summary>
    public double Shannon { get; }

    /// <summary>f₀, by Chao1 or Chao2: (n − 1)/n · f₁²/2f₂, or (n − 1)/n · f₁(f₁ − 1)/2 when f₂ = 0.</summary>
    public double Unseen { get; }

    /// <summary>
    /// −log A, where A = n·f₀/(n·f₀ + f₁) is the chance that one more observation misses an unseen species.
    /// </summary>
    public double DiscoveryRate { get; }

    /// <summary>One less the coverage: A·f₁/U.</summary>
    public double CoverageDeficit => Singletons / Total * Math.Exp(-DiscoveryRate);

    /// <summary>The reciprocal of the unbiased estimate of Σp². It is infinite if no species was seen twice.</summary>
    public double EstimatedSimpson => (1 - (1.0 / Size)) * Total * Total / OrderedPairs;

    /// <summary>
    /// Chao, Wang &amp; Jost's (2013) estimate: Σ (x/n)(ψ(n) − ψ(x)) + (f₁/n) Σⱼ Aʲ/(n − 1 + j), from j = 1.
    /// </summary>
    public double EstimateShannon()
    {
        double entropy = Singletons * UnseenSeries(Size - 1.0, DiscoveryRate);
        foreach (var (frequency, species) in Counts)
        {
            double digammaDifference = RisingFactorial.LogRatioPerShift(frequency, 0, Size - frequency);
            entropy += (double)species * frequency * digammaDifference;
        }

        // For incidence data the frequencies add up to U/n a unit rather than to one.
        return Total / Size * Math.Exp(entropy / Total);
    }

    /// <summary>The entropy less its expectation when one observation is left out.</summary>
    public double LastEntropyGain()
    {
        // With g(x) = x(x − 1) log(x/(x − 1)), it is log(n/(n − 1)) − Σ g(x)/U(n − 1).
        double sum = 0;
        foreach (var (frequency, species) in Counts)
        {
            sum += frequency > 1 ? (double)species * frequency * NearZero.Log1pOverX(1.0 / (frequency - 1)) : 0;
        }

        return (NearZero.Log1pOverX(1.0 / (Size - 1)) - (sum / Total)) / (Size - 1);
    }

    /// <summary>Σⱼ e^(−rate·j)/(start + j), from j = 1.</summary>
    internal static double UnseenSeries(double start, double rate)
    {
        int terms = rate < SlowDecay ? ExplicitTerms : (int)(40 / rate) + 1;
        double ratio = Math.Exp(-rate);
        double power = 1;
        double sum = 0;
        for (int j = 1; j <= terms; j++)
        {
            power *= ratio;
            sum += power / (start + j);
        }

        if (rate >= SlowDecay)
        {
            return sum;
        }

        // Euler–Maclaurin about the midpoint: the integral, plus a 24th of the slope at its start.
        double from = start + terms + 0.5;
        double slope = -(rate + (1 / from)) / from;
        return sum + (Math.Exp(-rate * (terms + 0.5)) * (ScaledExponentialIntegral(rate * from) + (slope / 24)));
    }

    /// <summary>eᶻ E₁(z). MathNet's continued fraction gives up just above z = 1.</summary>
    internal static double ScaledExponentialIntegral(double z)
    {
        const int Terms = 50;
        if (z > 2)
        {
            // 1/(z + 1 − 1²/(z + 3 − 2²/(z + 5 − …))), from its far end.
            double tail = 0;
            for (int k = Terms; k >= 1; k--)
            {
                tail = k * k / (z + (2 * k) + 1 - tail);
            }

            return 1 / (z + 1 - tail);
        }

        // E₁(z) = −γ − log z − Σₖ (−z)ᵏ/(k·k!).
        double sum = -Constants.EulerMascheroni - Math.Log(z);
        double power = 1;
        for (int k = 1; k <= Terms / 2; k++)
        {
            power *= -z / k;
            sum -= power / k;
        }

        return Math.Exp(z) * sum;
    }
}
