using BayesPS.Cmdlets;
using BayesPS.Engine.Species;

namespace BayesPS;

/// <summary>A contaminated Pitman–Yor model of the species in a sample. Estimates are posterior means.</summary>
public sealed class SpeciesFit : SampledFit
{
    internal SpeciesFit(PitmanYorResult result, FitContext context)
        : base(result, context)
    {
    }

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The number of species seen.</summary>
    public long Species => Model.Spectrum.Species;

    /// <summary>The number of species seen just once.</summary>
    public long Singletons => Model.Spectrum.Singletons;

    /// <summary>From 0 to 1: the number of real species grows as the sample size to this power.</summary>
    public double? Discount => Posterior.Find(PitmanYorResult.Discount)?.Estimate;

    /// <summary>The lower end of the interval for Discount.</summary>
    public double? DiscountLower => Posterior.Find(PitmanYorResult.Discount)?.Lower;

    /// <summary>The upper end of the interval for Discount.</summary>
    public double? DiscountUpper => Posterior.Find(PitmanYorResult.Discount)?.Upper;

    /// <summary>The larger it is, the more evenly the observations are shared among species.</summary>
    public double? Strength => Posterior.Find(PitmanYorResult.Strength)?.Estimate;

    /// <summary>The lower end of the interval for Strength.</summary>
    public double? StrengthLower => Posterior.Find(PitmanYorResult.Strength)?.Lower;

    /// <summary>The upper end of the interval for Strength.</summary>
    public double? StrengthUpper => Posterior.Find(PitmanYorResult.Strength)?.Upper;

    /// <summary>The probability that an observation is not a contaminant; null with <c>-NoContamination</c>.</summary>
    public double? Weight => Posterior.Find(PitmanYorResult.Weight)?.Estimate;

    /// <summary>The lower end of the interval for Weight.</summary>
    public double? WeightLower => Posterior.Find(PitmanYorResult.Weight)?.Lower;

    /// <summary>The upper end of the interval for Weight.</summary>
    public double? WeightUpper => Posterior.Find(PitmanYorResult.Weight)?.Upper;

    /// <summary>How many of the singletons are one-off noise; null with <c>-NoContamination</c>.</summary>
    public double? Contaminants => Posterior.Find(PitmanYorResult.Contaminants)?.Estimate;

    /// <summary>The lower end of the interval for Contaminants.</summary>
    public double? ContaminantsLower => Posterior.Find(PitmanYorResult.Contaminants)?.Lower;

    /// <summary>The upper end of the interval for Contaminants.</summary>
    public double? ContaminantsUpper => Posterior.Find(PitmanYorResult.Contaminants)?.Upper;

    /// <summary>The probability that the next observation is new, whether real or a contaminant.</summary>
    public double? NewSpeciesProbability => Posterior.Find(PitmanYorResult.NewSpeciesProbability)?.Estimate;

    /// <summary>The lower end of the interval for NewSpeciesProbability.</summary>
    public double? NewSpeciesProbabilityLower => Posterior.Find(PitmanYorResult.NewSpeciesProbability)?.Lower;

    /// <summary>The upper end of the interval for NewSpeciesProbability.</summary>
    public double? NewSpeciesProbabilityUpper => Posterior.Find(PitmanYorResult.NewSpeciesProbability)?.Upper;

    /// <summary>The Good–Turing estimate of NewSpeciesProbability: singletons over observations.</summary>
    public double GoodTuring => Model.Spectrum.GoodTuring;

    /// <summary>Chao's lower bound on the number of species, seen or not. It takes every singleton as real.</summary>
    public double Chao1 => Model.Spectrum.Chao1;

    /// <summary>
    /// Whether the forecast of new species can be believed: false if a prior decides the fit, or if the model failed to
    /// forecast one half of the sample from the other. Null for fewer than 100 observations, which are not split.
    /// </summary>
    public bool? Reliable => Checks.Passed;

    /// <summary>The new species in a held-out half of the sample, as the mean of several splits.</summary>
    public double? HeldOutSpecies => Checks.HeldOut?.Found;

    /// <summary>The model's forecast of HeldOutSpecies from the other half.</summary>
    public double? HeldOutPredicted => Checks.HeldOut?.Predicted;

    /// <summary>Chao's extrapolation of HeldOutSpecies from the other half.</summary>
    public double? HeldOutChao => Checks.HeldOut?.Chao;

    internal static ResultKind Kind =>
        ResultKind.OneRow<PitmanYorResult>("Species", (result, context) => new SpeciesFit(result, context));

    internal PitmanYorResult Model => (PitmanYorResult)Result;

    internal ForecastChecks Checks => field ??= Model.Checks;
}
