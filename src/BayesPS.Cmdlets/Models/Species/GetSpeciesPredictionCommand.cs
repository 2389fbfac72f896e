using BayesPS.Engine;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>Predicts the new species that further observations will bring.</summary>
/// <remarks>
/// <para>
/// Each row gives the expected number of new species, split into real ones and contaminants. The intervals are
/// predictive: they allow for the luck of the further sample as well as for doubt about the parameters.
/// </para>
/// <para>
/// The time does not grow with the sample size. Far beyond the data, though, the answer rests on the model's power law;
/// check that with Get-SpeciesSpectrum.
/// </para>
/// </remarks>
/// <example>
/// <summary>Ask what more fieldwork would find</summary>
/// <code>Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -CountProperty Trees -Seed 1 | Get-SpeciesPrediction -Additional 1000, 10000, 100000</code>
/// </example>
/// <example>
/// <summary>Count only the real species in as many observations again</summary>
/// <code>Invoke-PitmanYorMcmc -Spectrum @{ 1 = 120; 2 = 18; 3 = 9; 5 = 4; 12 = 2 } -Seed 1 | Get-SpeciesPrediction | Select-Object Additional, RealSpecies*</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "SpeciesPrediction")]
[OutputType(typeof(SpeciesPrediction))]
public sealed class GetSpeciesPredictionCommand : SpeciesPredictiveCmdlet
{
    /// <summary>One or more numbers of further observations, up to 1e15. By default, as many as the fit has.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public double[]? Additional { get; set; }

    private protected override void Process()
    {
        long[] sizes = Additional is null ? [Fit.Observations] : [.. Additional.Select(ToSize)];
        foreach (var prediction in Run("Predicting new species", progress => SpeciesForecast.Predict(Fit.Model, sizes, Options, progress, Cancellation)))
        {
            Emit(new SpeciesPrediction(Fit, prediction));
        }
    }

    // Bound as a long, 2.5 would silently become 2.
    private static long ToSize(double size) => size is >= 0 and <= FrequencySpectrum.MaxObservations && double.IsInteger(size)
        ? (long)size
        : throw new BayesException("InvalidSampleSize", $"-Additional is {size}. Give a whole number of observations from 0 to 1e15.");
}
