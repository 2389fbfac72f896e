using System.Text.Json.Serialization;

namespace BayesPS.Engine.Species;

/// <summary>
/// A sample of individuals (abundance data), or of sampling units in which species are present or absent (incidence
/// data). The estimators of Chao et al. (2014) are the same for both, in terms of the size n and the total U.
/// </summary>
/// <param name="Spectrum">The species by their number of individuals, or of units in which they were found.</param>
/// <param name="Units">The number of sampling units; null for abundance data.</param>
internal sealed record DiversitySample(
    [property: JsonPropertyName("Spectrum")] FrequencySpectrum Spectrum,
    [property: JsonPropertyName("Units")] long? Units)
{
    /// <summary>n: the individuals, or the sampling units.</summary>
    [JsonIgnore]
    public long Size => Units ?? Spectrum.Observations;

    /// <summary>What the size counts, in the singular.</summary>
    [JsonIgnore]
    public string SizeNoun => Units is null ? "individual" : "sampling unit";

    public void Validate()
    {
        if (Size is < 2 or > FrequencySpectrum.MaxObservations)
        {
            throw new BayesException(
                Size < 2 ? "TooFewObservations" : "SampleTooLarge",
                $"The sample's size is {Size}. Diversity can be estimated from 2 to 1e15 {SizeNoun}s.");
        }

        long commonest = Spectrum.Counts[^1].Frequency;
        if (commonest > Units)
        {
            throw new BayesException(
                "InvalidUnitCount",
                $"A species was found in {commonest} sampling units, but there are only {Units}. "
                    + "Correct -UnitCount, or leave it out if the counts are of individuals.");
        }
    }
}
