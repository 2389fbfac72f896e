using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>Checks a species fit: the observed frequency spectrum beside the posterior predictive one.</summary>
/// <remarks>
/// <para>
/// Each row counts the species seen a given number of times, in the data and in 2,000 fresh samples of the same size
/// from the fitted model. Frequencies above 10 are pooled as 11 to 20, 21 to 40 and so on; the last class is open.
/// </para>
/// <para>If the model suits the data, few rows are Outside their interval, and those follow no pattern.</para>
/// </remarks>
/// <example>
/// <summary>Check the model of a forest plot</summary>
/// <code>
/// Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -CountProperty Trees -Seed 1 | Get-SpeciesSpectrum
/// </code>
/// </example>
/// <example>
/// <summary>See where the plain process fails on noisy data</summary>
/// <code>
/// Invoke-PitmanYorMcmc -Spectrum @{ 1 = 400; 2 = 9; 3 = 7; 8 = 12; 30 = 15; 60 = 8 } -NoContamination -Seed 1 |
///     Get-SpeciesSpectrum | Where-Object Outside
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "SpeciesSpectrum")]
[OutputType(typeof(SpeciesSpectrum))]
public sealed class GetSpeciesSpectrumCommand : SpeciesPredictiveCmdlet
{
    private protected override void Process()
    {
        var classes = Run(
            "Simulating spectra", progress => SpectrumCheck.Compare(Fit.Model, Options, progress, Cancellation));
        foreach (var frequencies in classes)
        {
            Emit(new SpeciesSpectrum(Fit.Group, frequencies));
        }
    }
}
