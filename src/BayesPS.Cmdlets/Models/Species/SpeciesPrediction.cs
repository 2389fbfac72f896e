using BayesPS.Engine.Species;

namespace BayesPS;

/// <summary>The new species that further observations are expected to bring, with predictive intervals.</summary>
public sealed class SpeciesPrediction : IGroupedRow
{
    private readonly NewSpecies prediction;
    private readonly long seen;

    internal SpeciesPrediction(SpeciesFit fit, NewSpecies prediction)
    {
        this.prediction = prediction;
        seen = fit.Species;
        Group = fit.Group;

        // The held-out check doubles half of the sample, so passing it vouches for a doubling and no more.
        bool isUnchecked = fit.Reliable == true && prediction.Additional > fit.Observations;
        Reliable = isUnchecked ? null : fit.Reliable;
    }

    /// <inheritdoc/>
    public string? Group { get; }

    /// <summary>The number of further observations.</summary>
    public long Additional => prediction.Additional;

    /// <summary>The expected number of new species, real ones and contaminants together.</summary>
    public double NewSpecies => prediction.Total.Mean;

    /// <summary>The lower end of the interval for NewSpecies.</summary>
    public double Lower => prediction.Total.Lower;

    /// <summary>The upper end of the interval for NewSpecies.</summary>
    public double Upper => prediction.Total.Upper;

    /// <summary>The expected number of new species that are real.</summary>
    public double RealSpecies => prediction.Real.Mean;

    /// <summary>The lower end of the interval for RealSpecies.</summary>
    public double RealSpeciesLower => prediction.Real.Lower;

    /// <summary>The upper end of the interval for RealSpecies.</summary>
    public double RealSpeciesUpper => prediction.Real.Upper;

    /// <summary>The expected number of new contaminants; null for a fit with <c>-NoContamination</c>.</summary>
    public double? Contaminants => prediction.Contaminants?.Mean;

    /// <summary>The lower end of the interval for Contaminants.</summary>
    public double? ContaminantsLower => prediction.Contaminants?.Lower;

    /// <summary>The upper end of the interval for Contaminants.</summary>
    public double? ContaminantsUpper => prediction.Contaminants?.Upper;

    /// <summary>The species seen so far and NewSpecies together.</summary>
    public double TotalSpecies => seen + NewSpecies;

    /// <summary>
    /// The classical figure for NewSpecies, which levels off at the unseen species that Chao1 allows.
    /// </summary>
    public double ChaoNewSpecies => prediction.Chao;

    /// <summary>
    /// The fit's verdict on NewSpecies. If it is false, go by ChaoNewSpecies, which is a lower bound. It is null if
    /// the forecast could not be checked: for a small sample, or beyond twice the sample.
    /// </summary>
    public bool? Reliable { get; }
}
