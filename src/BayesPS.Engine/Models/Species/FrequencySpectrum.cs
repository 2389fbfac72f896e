using System.Text.Json.Serialization;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>The number of species that were each seen <paramref name="Frequency"/> times.</summary>
public sealed record FrequencyCount(
    [property: JsonPropertyName("Frequency")] long Frequency,
    [property: JsonPropertyName("Species")] long Species);

/// <summary>How many species were seen once, twice and so on: all that a sample tells an exchangeable model.</summary>
public sealed record FrequencySpectrum
{
    /// <summary>The largest sample: whole numbers are exact in a double well beyond it.</summary>
    public const long MaxObservations = 1_000_000_000_000_000;

    /// <summary>The most species: with more, the log posterior's rounding error would show in the draws.</summary>
    public const long MaxSpecies = 10_000_000_000;

    /// <summary>The frequencies that occur, in rising order.</summary>
    [JsonPropertyName("Counts")]
    public required IReadOnlyList<FrequencyCount> Counts { get; init; }

    [JsonIgnore]
    public long Observations => Counts.Sum(count => count.Frequency * count.Species);

    [JsonIgnore]
    public long Species => Counts.Sum(count => count.Species);

    [JsonIgnore]
    public long Singletons => SpeciesBetween(1, 1);

    /// <summary>The Good–Turing chance that the next observation is new: the singletons' share of the sample.</summary>
    [JsonIgnore]
    public double GoodTuring => (double)Singletons / Observations;

    /// <summary>
    /// Chao's lower bound on the number of species, seen or not: k + m₁²/2m₂, or k + m₁(m₁ − 1)/2 when m₂ = 0.
    /// </summary>
    [JsonIgnore]
    public double Chao1 => Species + ChaoUnseen;

    internal double ChaoUnseen
    {
        get
        {
            double singletons = Singletons;
            double doubletons = SpeciesBetween(2, 2);
            return doubletons > 0
                ? singletons * singletons / (2 * doubletons)
                : singletons * Math.Max(0, singletons - 1) / 2;
        }
    }

    /// <summary>The spectrum of a count for each species. Zero counts are ignored.</summary>
    public static FrequencySpectrum FromAbundances(IEnumerable<long> abundances) =>
        FromCounts(abundances.Select(abundance => new FrequencyCount(abundance, 1)));

    /// <summary>Checks and sorts a spectrum. Zeros are ignored, and counts of one frequency are added up.</summary>
    public static FrequencySpectrum FromCounts(IEnumerable<FrequencyCount> counts)
    {
        var totals = new Dictionary<long, long>();
        double observations = 0;
        double allSpecies = 0;
        foreach (var (frequency, species) in counts)
        {
            if (frequency < 0 || species < 0)
            {
                throw new BayesException(
                    "InvalidCount",
                    $"{Math.Min(frequency, species)} is not a count. Counts are whole numbers from zero.");
            }

            if (frequency == 0 || species == 0)
            {
                continue;
            }

            observations += (double)frequency * species;
            allSpecies += species;
            if (observations > MaxObservations || allSpecies > MaxSpecies)
            {
                throw new BayesException(
                    "SampleTooLarge",
                    "The sample has more than 1e15 observations or 1e10 species. "
                        + "Check that the numbers are counts, or fit a random subsample.");
            }

            totals[frequency] = totals.GetValueOrDefault(frequency) + species;
        }

        if (totals.Count == 0)
        {
            throw new BayesException(
                "NoObservations",
                "There are no observations: no count is above zero. Give at least one species that was seen.");
        }

        var rising = totals.OrderBy(total => total.Key);
        return new() { Counts = [.. rising.Select(total => new FrequencyCount(total.Key, total.Value))] };
    }

    /// <summary>
    /// The expected number of species in <paramref name="size"/> of the observations, drawn without replacement.
    /// </summary>
    public double Rarefy(long size)
    {
        long n = Observations;
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, n);
        return Counts.Sum(count => count.Species * Rarefaction.ChanceOfPresence(count.Frequency, size, n));
    }

    /// <summary>
    /// The new species in further observations if Chao's m₀ unseen ones were all, and equally common: m₀(1 − (1 −
    /// m₁/(n·m₀ + m₁))^m).
    /// </summary>
    internal double ExtrapolateByChao(long additional)
    {
        double unseen = ChaoUnseen;
        if (unseen == 0)
        {
            return 0;
        }

        double rate = NearZero.Log1p(Singletons / (Observations * unseen));
        return -unseen * NearZero.Expm1(-additional * rate);
    }

    internal DataDigest Digest()
    {
        var digest = new DataDigest();
        foreach (var (frequency, species) in Counts)
        {
            digest.AddRow(frequency, species);
        }

        return digest;
    }

    internal long SpeciesBetween(long least, long most) =>
        Counts.Where(count => count.Frequency >= least && count.Frequency <= most).Sum(count => count.Species);
}
