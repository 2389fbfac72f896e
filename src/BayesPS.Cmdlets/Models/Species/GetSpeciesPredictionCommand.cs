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
/// ChaoNewSpecies is the classical extrapolation, for a community with a finite number of species. Reliable says which
/// to go by: it is false, with a warning, if the fit failed its check on held-out data or against its priors. It
/// is null beyond twice the sample, which no check can reach.
/// </para>
/// </remarks>
/// <example>
/// <summary>Ask what more fieldwork would find</summary>
/// <code>
/// Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -CountProperty Trees -Seed 1 |
///     Get-SpeciesPrediction -Additional 1000, 10000, 100000
/// </code>
/// </example>
/// <example>
/// <summary>Count only the real species in as many observations again</summary>
/// <code>
/// Invoke-PitmanYorMcmc -Spectrum @{ 1 = 120; 2 = 18; 3 = 9; 5 = 4; 12 = 2 } -Seed 1 | Get-SpeciesPrediction |
///     Select-Object Additional, RealSpecies*
/// </code>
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
        var predictions = Run(
            "Predicting new species",
            progress => SpeciesForecast.Predict(Fit.Model, sizes, Options, progress, Cancellation));
        SpeciesPrediction[] rows = [.. predictions.Select(prediction => new SpeciesPrediction(Fit, prediction))];
        if (Doubt(rows) is { } doubt)
        {
            WriteWarning(Fit.Group is null ? doubt : $"Group '{Fit.Group}': {doubt}");
        }

        Array.ForEach(rows, Emit);
    }

    private string? Doubt(SpeciesPrediction[] rows)
    {
        if (Fit.Reliable == false)
        {
            string cause = Fit.Checks.PriorWarning is null
                ? $"the model failed on held-out data, by forecasting {Fit.HeldOutPredicted:N0} new species where "
                    + $"there were {Fit.HeldOutSpecies:N0}"
                : "the priors decide this fit";
            return $"Do not rely on NewSpecies: {cause}. ChaoNewSpecies is a lower bound.";
        }

        var disputed = rows.FirstOrDefault(row => row.Additional > Fit.Observations && row.ChaoNewSpecies < row.Lower);
        return disputed is null
            ? null
            : $"The data cannot check a forecast beyond twice the sample. In {disputed.Additional:N0} more "
                + $"observations, expect {disputed.NewSpecies:N0} new species if the pool is endless, but as few as "
                + $"{disputed.ChaoNewSpecies:N0} (ChaoNewSpecies) if it is finite.";
    }

    // Bound as a long, 2.5 would silently become 2.
    private static long ToSize(double size)
    {
        if (size is >= 0 and <= FrequencySpectrum.MaxObservations && double.IsInteger(size))
        {
            return (long)size;
        }

        throw new BayesException(
            "InvalidSampleSize", $"-Additional is {size}. Give a whole number of observations from 0 to 1e15.");
    }
}
