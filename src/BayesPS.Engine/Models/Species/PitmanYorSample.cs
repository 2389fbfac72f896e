using BayesPS.Engine.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace BayesPS.Engine.Species;

/// <summary>A sample of <paramref name="Size"/> observations, yet to be drawn, from a Pitman–Yor process.</summary>
internal readonly record struct PitmanYorSample(double Discount, double Strength, long Size)
{
    private const int ExactSpecies = 500;
    private const double NormalFrom = 30;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    /// <summary>
    /// Draws the frequency of the first observation's species, and gives the sample that the other species form.
    /// </summary>
    public (long Frequency, PitmanYorSample Others) DrawSpecies(RandomStream random)
    {
        // Stick-breaking: that species' share is Beta(1 − σ, θ + σ).
        double share = Discount < 1 ? Beta.Sample(random, 1 - Discount, Math.Max(Strength + Discount, 1e-300)) : 0;
        long frequency = 1 + CountVariates.Binomial(random, Size - 1, share);
        return (frequency, Without(frequency));
    }

    /// <summary>
    /// Draws the number of species in each class of frequencies, in a time that does not grow with the sample. The
    /// first species, which hold most of the variation, are drawn exactly; the rest add to each class by its mean and
    /// variance.
    /// </summary>
    public double[] DrawSpectrum(long[] classStarts, RandomStream random)
    {
        var counts = new double[classStarts.Length];
        var rest = this;
        for (int species = 0; species < ExactSpecies && rest.Size > 0; species++)
        {
            (long frequency, rest) = rest.DrawSpecies(random);
            int found = Array.BinarySearch(classStarts, frequency);
            counts[found < 0 ? ~found - 1 : found]++;
        }

        for (int i = 0; i < classStarts.Length && classStarts[i] <= rest.Size; i++)
        {
            long classEnd = i + 1 < classStarts.Length ? Math.Min(classStarts[i + 1] - 1, rest.Size) : rest.Size;
            counts[i] += rest.DrawClass(classStarts[i], classEnd, random);
        }

        return counts;
    }

    /// <summary>The expected number of species seen r times: C(n, r) (1 − σ)ᵣ₋₁ (θ + σ)ₙ₋ᵣ/(θ + 1)ₙ₋₁.</summary>
    public double ExpectedSpecies(double frequency)
    {
        double others = Size - frequency;
        if (others < 0 || Discount >= 1)
        {
            return frequency == 1 ? Size : 0;
        }

        // Γ(n + 1)/Γ(n − r + 1) · Γ(θ + n − r + σ)/Γ(θ + n), paired whichever way keeps the logarithms small.
        double sampling;
        if (frequency < Strength)
        {
            sampling = RisingFactorial.Log(others + 1, frequency);
            sampling -= RisingFactorial.Log(Strength + others + Discount, frequency - Discount);
        }
        else
        {
            sampling = RisingFactorial.Log(others + 1, Strength + Discount - 1);
            sampling -= RisingFactorial.Log(Size + 1, Strength - 1);
        }

        double repeats = -RisingFactorial.Log(frequency - Discount, 1 + Discount);
        repeats -= SpecialFunctions.GammaLn(1 - Discount);
        return Math.Exp(sampling + repeats + RisingFactorial.Log(Strength + Discount, 1 - Discount));
    }

    private PitmanYorSample Without(long frequency) => new(Discount, Strength + Discount, Size - frequency);

    private double DrawClass(long least, long most, RandomStream random)
    {
        // An open class is summed a doubling at a time, the span over which the rule is accurate.
        double mean = 0;
        for (long from = least; from <= most; from *= 2)
        {
            mean += ExpectedSpecies(from, Math.Min((2 * from) - 1, most));
        }

        if (mean < NormalFrom)
        {
            return Math.Min(CountVariates.Poisson(random, mean), Size / least);
        }

        // Given one species of frequency r the others form a sample of their own, so E M(M − 1) = E M · E M′.
        long typical = least + ((Math.Min(most, 2 * least) - least) / 3);
        double expected = ExpectedSpecies(typical);
        double ratio = expected > 0 ? Without(typical).ExpectedSpecies(typical) / expected : 1;
        double variance = Math.Max(0, mean * (1 + (mean * (ratio - 1))));
        return Math.Clamp(Math.Round(mean + (Math.Sqrt(variance) * random.NextNormal())), 0, Size / least);
    }

    private double ExpectedSpecies(long least, long most)
    {
        long width = most - least + 1;
        double sum = 0;
        for (int i = 0; i < Math.Min(width, Rule.Order); i++)
        {
            if (width <= Rule.Order)
            {
                sum += ExpectedSpecies(least + i);
            }
            else
            {
                double node = Math.Min(least - 0.5 + (width * Rule.GetAbscissa(i)), Size);
                sum += width * Rule.GetWeight(i) * ExpectedSpecies(node);
            }
        }

        return sum;
    }
}
