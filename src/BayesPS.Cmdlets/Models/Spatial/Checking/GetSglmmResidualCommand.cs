using BayesPS.Engine.Spatial.Checking;

namespace BayesPS.Cmdlets;

/// <summary>Gives a spatial fit's randomised quantile residuals, which are uniform when the model is true.</summary>
/// <remarks>
/// <para>
/// Each fitted row comes back with its place in the distribution that all the other rows predict for it. Residual is
/// that quantile, from 0 to 1, and NormalScore is the same as a standard normal deviate. Expected is the predictive
/// mean, in the response's own units, and LogScore is minus the log predictive probability or density.
/// </para>
/// <para>
/// Residuals that crowd towards 0 and 1 call for -Nugget or -Family NegativeBinomial; a trend against a column calls
/// for that covariate. The fitted parameters are taken as known. A row without trials or exposure has null results.
/// </para>
/// </remarks>
/// <example>
/// <summary>Find the counties that their neighbours do not explain</summary>
/// <code>
/// $fit = Get-BayesDataSet nc-sids | Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Smoothness 0.5
/// $fit | Get-SglmmResidual | Where-Object { [math]::Abs($_.NormalScore) -gt 2 }
/// </code>
/// </example>
/// <example>
/// <summary>Check that each fifth of the range holds about a fifth of the residuals</summary>
/// <code>
/// $fit = Get-BayesDataSet grid-1.5 | Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials
/// $fit | Get-SglmmResidual | Group-Object { [math]::Floor(5 * $_.Residual) } -NoElement
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "SglmmResidual")]
[OutputType(typeof(PSObject))]
public sealed class GetSglmmResidualCommand : SglmmCheckCmdlet
{
    private static readonly string[] Names = ["Observed", "Expected", "Residual", "NormalScore", "LogScore"];

    /// <summary>
    /// Breaks the ties among counts. It is 0 by default rather than drawn, so that two models' residuals differ only as
    /// the models do.
    /// </summary>
    [Parameter]
    public int Seed { get; set; }

    private protected override void Check(SglmmFit fit)
    {
        var residuals = Run(
            "Finding residuals",
            progress => QuantileResiduals.Of(fit.Model, Seed, ThrottleLimit, progress, Cancellation));
        var cells = PredictionTargets.Fitted(fit, outline: null).Cells(fit.Group, Names);
        foreach (var (row, found) in residuals.Index())
        {
            double observed = fit.Model.Data.Response[row];
            object?[] values = [observed, found?.Expected, found?.Residual, found?.NormalScore, found?.LogScore];
            Emit(OpenRow.Create("BayesPS.SglmmResidual", cells(row).Concat(Names.Zip(values))));
        }
    }
}
