using System.Runtime.InteropServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>Collects the frequencies of a simulated sample. Species that were not seen are left out.</summary>
internal sealed class SpectrumBuilder(RandomStream random)
{
    // A binomial has under 1e-15 of its mass beyond this many standard deviations, plus twice as many counts.
    private const double Reach = 8;

    private readonly Dictionary<long, long> speciesByFrequency = [];

    public bool IsEmpty => speciesByFrequency.Count == 0;

    public void Add(long frequency, long species = 1)
    {
        if (frequency > 0 && species > 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(speciesByFrequency, frequency, out _) += species;
        }
    }

    /// <summary>
    /// Adds species whose frequencies are independent binomials, in a time that does not grow with them.
    /// </summary>
    public void AddBinomials(long species, long trials, double probability)
    {
        if (probability >= 1)
        {
            Add(trials, species);
            return;
        }

        double mean = trials * probability;
        double reach = Reach * (Math.Sqrt(mean * (1 - probability)) + 2);
        long least = (long)Math.Max(0, mean - reach);
        long most = (long)Math.Min(trials, mean + reach);
        if (species > most - least)
        {
            AddMultinomial(species, trials, probability, least, most);
            return;
        }

        for (long each = 0; each < species; each++)
        {
            Add(CountVariates.Binomial(random, trials, probability));
        }
    }

    /// <summary>Shares out observations at random among species that are equally common.</summary>
    public void AddEvenly(long species, long observations)
    {
        if (observations > 4 * species || species == 1)
        {
            for (long left = species; left > 0; left--)
            {
                long count = left == 1 ? observations : CountVariates.Binomial(random, observations, 1.0 / left);
                Add(count);
                observations -= count;
            }

            return;
        }

        // The species are alike, so those already seen may be taken to be the first ones.
        var seen = new List<int>();
        for (long each = 0; each < observations; each++)
        {
            double chosen = random.NextDouble() * species;
            if (chosen < seen.Count)
            {
                seen[(int)chosen]++;
            }
            else
            {
                seen.Add(1);
            }
        }

        foreach (int count in seen)
        {
            Add(count);
        }
    }

    public FrequencySpectrum ToSpectrum()
    {
        long[] frequencies = [.. speciesByFrequency.Keys];
        Array.Sort(frequencies);
        var counts = Array.ConvertAll(frequencies, each => new FrequencyCount(each, speciesByFrequency[each]));
        return new() { Counts = counts };
    }

    /// <summary>The number of species at each frequency is multinomial, and is drawn as a binomial for each.</summary>
    private void AddMultinomial(long species, long trials, double probability, long least, long most)
    {
        double odds = probability / (1 - probability);
        double[] masses = new double[most - least + 1];
        double[] massUpTo = new double[masses.Length];
        masses[0] = 1;
        massUpTo[0] = 1;
        for (long i = 1; i < masses.Length; i++)
        {
            masses[i] = masses[i - 1] * odds * (trials - least - i + 1) / (least + i);
            massUpTo[i] = massUpTo[i - 1] + masses[i];
        }

        for (long i = masses.Length - 1; i >= 0 && species > 0; i--)
        {
            long count = i == 0 ? species : CountVariates.Binomial(random, species, masses[i] / massUpTo[i]);
            Add(least + i, count);
            species -= count;
        }
    }
}
