using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>Gamma and binomial variates whose cost hardly grows with their size.</summary>
internal static class CountVariates
{
    /// <summary>With unit rate, by Marsaglia &amp; Tsang (2000); zero for a shape of zero.</summary>
    public static double Gamma(RandomStream random, double shape)
    {
        if (shape < 1)
        {
            return shape > 0 ? Gamma(random, shape + 1) * Math.Exp(-random.NextExponential() / shape) : 0;
        }

        double d = shape - (1.0 / 3), c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = random.NextNormal(), root = 1 + (c * z), v = root * root * root, u = random.NextDouble();
            if (v > 0 && (u < 1 - (0.0331 * z * z * z * z) || Math.Log(u) < (z * z / 2) + (d * (1 - v + Math.Log(v)))))
            {
                return d * v;
            }
        }
    }

    /// <summary>Counts how many of n uniforms lie below p, halving n by drawing their median, which is a Beta variate.</summary>
    public static int Binomial(RandomStream random, int trials, double probability)
    {
        int successes = 0;
        while (trials > 32)
        {
            int rank = (trials + 1) / 2;
            double below = Gamma(random, rank), median = below / (below + Gamma(random, trials + 1 - rank));
            (successes, trials, probability) = median < probability
                ? (successes + rank, trials - rank, (probability - median) / (1 - median))
                : (successes, rank - 1, probability / median);
        }

        for (; trials > 0; trials--)
        {
            successes += random.NextDouble() < probability ? 1 : 0;
        }

        return successes;
    }
}
