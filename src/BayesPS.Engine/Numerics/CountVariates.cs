using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Exact binomial and Poisson draws of any size. MathNet's binomial sampler makes every trial, and both of its samplers
/// stop at 2³¹.
/// </summary>
internal static class CountVariates
{
    private const double InversionBelow = 24;

    public static long Binomial(RandomStream random, long trials, double probability)
    {
        if (probability > 0.5)
        {
            return trials - Binomial(random, trials, 1 - probability);
        }

        double mean = trials * probability;
        if (mean >= InversionBelow)
        {
            // Successes are the uniforms below p. The one whose rank is the mean is a Beta, and leaves only
            // a standard deviation's worth of them undecided, so the recursion is log log n deep.
            long rank = (long)mean;
            double pivot = Beta.Sample(random, rank, trials - rank + 1);
            return pivot <= probability
                ? rank + Binomial(random, trials - rank, (probability - pivot) / (1 - pivot))
                : rank - 1 - Binomial(random, rank - 1, (pivot - probability) / pivot);
        }

        double odds = probability / (1 - probability);
        double logFailure = probability < 1e-5 ? -probability * (1 + (probability / 2)) : Math.Log(1 - probability);
        double mass = Math.Exp(trials * logFailure);
        long count = 0;
        for (double left = random.NextDouble(); left > mass && mass > 0 && count < trials; count++)
        {
            left -= mass;
            mass *= odds * (trials - count) / (count + 1);
        }

        // Rounding may leave the uniform beyond the sum of the masses.
        return mass == 0 ? Binomial(random, trials, probability) : count;
    }

    public static long Poisson(RandomStream random, double mean)
    {
        if (mean >= InversionBelow)
        {
            // The time of the event whose rank is the mean is a Gamma; earlier events are uniform before it.
            long rank = (long)mean;
            double time = Gamma.Sample(random, rank, 1);
            return time <= mean ? rank + Poisson(random, mean - time) : Binomial(random, rank - 1, mean / time);
        }

        long count = 0;
        double limit = Math.Exp(-mean);
        for (double product = random.NextDouble(); product > limit; product *= random.NextDouble())
        {
            count++;
        }

        return count;
    }
}
