using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Species;

/// <summary>
/// Remembers <see cref="Rarefaction"/>'s terms for samples of one size. A sample's resamples all have its size and
/// much the same frequencies, so nearly every term that they need has been computed before.
/// </summary>
internal sealed class RarefactionCache(long total)
{
    // Larger frequencies seldom recur, and so many sizes take 16 MB.
    private const int MaxFrequency = 256;
    private const int MaxSizes = 4096;

    private readonly Dictionary<long, double[]> absence = [];
    private readonly Dictionary<long, double[]> kLogK = [];

    /// <summary>The expected number of species that a subsample misses, and the sum of their frequencies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Species, double Frequencies) Missed(FrequencyCount[] counts, long size)
    {
        double[] known = RowOf(absence, size);
        double species = 0;
        double frequencies = 0;
        foreach (var count in counts)
        {
            double uncached = double.NaN;
            ref double chance = ref count.Frequency < known.Length ? ref known[count.Frequency] : ref uncached;
            if (double.IsNaN(chance))
            {
                chance = Rarefaction.ChanceOfAbsence(count.Frequency, size, total);
            }

            species += chance * count.Species;
            frequencies += chance * count.Species * count.Frequency;
        }

        return (species, frequencies);
    }

    /// <summary>The expected sum over the species of K log K.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SumKLogK(FrequencyCount[] counts, long size)
    {
        double[] known = RowOf(kLogK, size);
        double sum = 0;
        foreach (var count in counts)
        {
            double uncached = double.NaN;
            ref double term = ref count.Frequency < known.Length ? ref known[count.Frequency] : ref uncached;
            if (double.IsNaN(term))
            {
                term = Rarefaction.ExpectedKLogK(count.Frequency, size, total);
            }

            sum += term * count.Species;
        }

        return sum;
    }

    private static double[] RowOf(Dictionary<long, double[]> rows, long size)
    {
        if (rows.TryGetValue(size, out double[]? row))
        {
            return row;
        }

        if (rows.Count == MaxSizes)
        {
            return [];
        }

        row = new double[MaxFrequency];
        Array.Fill(row, double.NaN);
        rows[size] = row;
        return row;
    }
}
