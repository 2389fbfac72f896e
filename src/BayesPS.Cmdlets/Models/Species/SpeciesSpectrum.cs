using BayesPS.Engine.Species;

namespace BayesPS;

/// <summary>
/// The species in one class of frequencies: those observed, and those that the model predicts for a sample of the same
/// size.
/// </summary>
public sealed class SpeciesSpectrum : IGroupedRow
{
    private readonly SpectrumClass frequencies;

    internal SpeciesSpectrum(string? group, SpectrumClass frequencies)
    {
        this.frequencies = frequencies;
        Group = group;
    }

    /// <inheritdoc/>
    public string? Group { get; }

    /// <summary>The fewest times that a species of this class is seen.</summary>
    public long Frequency => frequencies.MinFrequency;

    /// <summary>The most times that a species of this class is seen; null for the last class, which is open.</summary>
    public long? MaxFrequency => frequencies.MaxFrequency;

    /// <summary>The number of such species in the data.</summary>
    public long Observed => frequencies.Observed;

    /// <summary>Their mean number in fresh samples from the posterior.</summary>
    public double Predicted => frequencies.Predicted.Mean;

    /// <summary>The lower end of the predictive interval.</summary>
    public double Lower => frequencies.Predicted.Lower;

    /// <summary>The upper end of the predictive interval.</summary>
    public double Upper => frequencies.Predicted.Upper;

    /// <summary>Whether Observed lies outside the interval.</summary>
    public bool Outside => Observed < Lower || Observed > Upper;
}
