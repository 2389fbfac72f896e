using System.Diagnostics;
using BayesPS.Engine.Spatial.Checking;

namespace BayesPS.Cmdlets;

/// <summary>Cross-validates spatial fits, one row a model, so that Sort-Object compares them.</summary>
/// <remarks>
/// <para>
/// The sites are dealt into folds. Each fold in turn is held out, the model is fitted to the rest, and the held-out
/// responses are predicted. Lower is better for LogScore and Rmse, and Coverage should be near -Level. Rows at one
/// place stay together.
/// </para>
/// <para>
/// Random folds test the filling of gaps among the data. -Blocked and -BlockSize hold out whole areas, which tests
/// prediction far from any data.
/// </para>
/// <para>
/// The folds follow from the coordinates and -Seed alone, so every model of one data set meets the same folds, in this
/// call or another. Difference is a model's LogScore less that of the first such model in the call.
/// </para>
/// </remarks>
/// <example>
/// <summary>Ask whether a covariate helps to predict whole regions</summary>
/// <code>
/// $counties = Get-BayesDataSet nc-sids
/// $plain = $counties | Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Smoothness 0.5
/// $fuller = $counties |
///     Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Smoothness 0.5 -Covariate NonWhite
/// $plain, $fuller | Measure-SglmmFit -Blocked | Sort-Object LogScore
/// </code>
/// </example>
/// <example>
/// <summary>Hold out blocks of five by five sites, keeping the fitted parameters</summary>
/// <code>
/// Get-BayesDataSet grid-1.5 | Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials |
///     Measure-SglmmFit -BlockSize 5 -Folds 4 -NoRefit
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "SglmmFit")]
[OutputType(typeof(SglmmValidation))]
public sealed class MeasureSglmmFitCommand : SglmmCheckCmdlet
{
    // The first model of each data set, with which the later ones are compared.
    private readonly List<(int Number, string? Group, CrossValidationResult Result)> baselines = [];
    private CrossValidationOptions options = new();

    /// <summary>The number of folds: 5 by default. As many as there are sites leaves out one at a time.</summary>
    [Parameter]
    [ValidateRange(2, int.MaxValue)]
    public int Folds { get; set; } = 5;

    /// <summary>Makes each fold one compact region, with an equal share of the sites.</summary>
    [Parameter]
    public SwitchParameter Blocked { get; set; }

    /// <summary>
    /// Deals out square blocks of this side instead, in the coordinates' units or in kilometres. Twice the fitted Range
    /// or more is usual.
    /// </summary>
    [Parameter]
    public double? BlockSize { get; set; }

    /// <summary>
    /// Keeps the parameters of the whole fit and refits only the field. It is much faster, but flatters models with
    /// many parameters.
    /// </summary>
    [Parameter]
    public SwitchParameter NoRefit { get; set; }

    /// <summary>The probability of the intervals whose Coverage is measured: 0.95 by default.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double Level { get; set; } = 0.95;

    /// <summary>
    /// Chooses other folds. It is 0 by default rather than drawn, so that separate calls can be compared.
    /// </summary>
    [Parameter]
    public int Seed { get; set; }

    private protected override void Begin()
    {
        options = new()
        {
            Folds = Folds,
            Scheme = ChooseScheme(),
            BlockSize = BlockSize,
            Refit = !NoRefit,
            Level = Level,
            Seed = Seed,
            Threads = ThrottleLimit,
        };
        options.Validate();
    }

    private protected override void Check(SglmmFit fit)
    {
        long started = Stopwatch.GetTimestamp();
        var result = Run(
            $"Cross-validating fit {FitNumber}",
            progress => CrossValidation.Run(fit.Model, options, progress, Cancellation));
        if (!NoRefit && result.Warnings.Count > 0)
        {
            Warn(
                fit,
                $"{result.Warnings.Count} of the {Folds} refits did not converge, and are scored as they ended. "
                + $"More -Folds leave each more data; -NoRefit keeps the whole fit's parameters. {result.Warnings[0]}");
        }

        var baseline = baselines.Find(earlier => earlier.Result.IsComparableTo(result)).Result;
        if (baseline is null)
        {
            if (baselines.Find(earlier => earlier.Group == fit.Group) is { Number: > 0 } other)
            {
                Warn(
                    fit,
                    $"Its scores cannot be compared with those of fit {other.Number}: their rows, coordinates or "
                    + "responses differ, or only one is Gaussian.");
            }

            baselines.Add((FitNumber, fit.Group, result));
        }

        Emit(new SglmmValidation(fit, FitNumber, result, baseline, Stopwatch.GetElapsedTime(started).TotalSeconds));
    }

    private FoldScheme ChooseScheme()
    {
        if (BlockSize is not null)
        {
            return FoldScheme.Blocks;
        }

        return Blocked ? FoldScheme.Regions : FoldScheme.Random;
    }
}
