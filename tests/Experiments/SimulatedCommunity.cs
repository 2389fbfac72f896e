#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;

/// <summary>A community of known abundances: samples from it, and the true values of what they estimate.</summary>
public sealed class SimulatedCommunity
{
    // A species' chance of being the next individual or, for incidence data, of being present in the next unit.
    private readonly double[] chances;
    private readonly double[] cumulative;
    private readonly bool incidence;
    private readonly double total;

    /// <summary>With a positive <paramref name="individualsInUnit"/>, the data are presences in such units.</summary>
    public SimulatedCommunity(double[] abundances, int individualsInUnit)
    {
        incidence = individualsInUnit > 0;
        double all = abundances.Sum();
        chances = [.. abundances.Select(each => 1 - Math.Pow(1 - (each / all), Math.Max(1, individualsInUnit)))];
        cumulative = new double[chances.Length];
        for (int species = 0; species < chances.Length; species++)
        {
            total += chances[species];
            cumulative[species] = total;
        }
    }

    public double Shannon => Math.Exp(-chances.Sum(chance => chance / total * Math.Log(chance / total)));

    public double Simpson => total * total / chances.Sum(chance => chance * chance);

    public double SpeciesAt(double size) => chances.Sum(chance => 1 - Math.Pow(1 - chance, size));

    public double CoverageAt(double size) => 1 - (chances.Sum(chance => chance * Math.Pow(1 - chance, size)) / total);

    public double SimpsonAt(double size) => 1 / ((1 / (size * total)) + ((1 - (1 / size)) / Simpson));

    /// <summary>The exponential of the expected entropy, by a binomial sum for each species.</summary>
    public double ShannonAt(int size)
    {
        double entropy = 0;
        foreach (double chance in chances)
        {
            double logMass = size * Math.Log(1 - chance);
            for (int count = 1; count <= size; count++)
            {
                logMass += Math.Log((size - count + 1.0) / count * chance / (1 - chance));
                double share = count / (size * total);
                entropy -= Math.Exp(logMass) * share * Math.Log(share);
            }
        }

        return Math.Exp(entropy);
    }

    /// <summary>Writes the samples' spectra, and gives the new species in as large a sample again after each.</summary>
    public int[] WriteSamples(string path, int replicates, int size, Random random)
    {
        List<string> lines = ["Replicate,Frequency,Species"];
        int[] newSpecies = new int[replicates];
        for (int replicate = 0; replicate < replicates; replicate++)
        {
            int[] first = Sample(size, random);
            newSpecies[replicate] = first.Zip(Sample(size, random)).Count(pair => pair.First == 0 && pair.Second > 0);
            var spectrum = first.Where(count => count > 0).CountBy(count => count);
            lines.AddRange(spectrum.Select(entry => $"{replicate},{entry.Key},{entry.Value}"));
        }

        File.WriteAllLines(path, lines);
        return newSpecies;
    }

    private int[] Sample(int size, Random random)
    {
        if (incidence)
        {
            return [.. chances.Select(chance => Enumerable.Range(0, size).Count(_ => random.NextDouble() < chance))];
        }

        int[] counts = new int[chances.Length];
        for (int individual = 0; individual < size; individual++)
        {
            int place = Array.BinarySearch(cumulative, random.NextDouble() * total);
            counts[place < 0 ? ~place : place]++;
        }

        return counts;
    }
}
