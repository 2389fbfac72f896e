using BayesPS.Engine;
using BayesPS.Engine.Linear;

namespace BayesPS.Cmdlets;

/// <summary>Gives what each variable does to the expected response, averaged over the fitted rows.</summary>
/// <remarks>
/// <para>
/// A number rises by 1, or by -Change, from each row's own value. A factor goes from its baseline to each other level,
/// and a column of zeros and ones from 0 to 1. Every term that uses the variable takes part, so the answer holds for
/// interactions, transforms and varying slopes too. Rows count by their trials.
/// </para>
/// <para>
/// Estimate is on the response's scale: its own units, a probability, a rate per unit of exposure, or for an ordinal
/// response a number of levels. Ratio is the ratio of odds under a logit link, and of rates or means under a log link.
/// </para>
/// <para>
/// Each row keeps its own group's effects, so the answer is about the groups in the data. -NoGroupEffect gives it for a
/// typical group of the population that they came from, which is less certain where the slope varies.
/// </para>
/// </remarks>
/// <example>
/// <summary>Find what a week of short sleep does to reaction time</summary>
/// <code>
/// Get-BayesDataSet sleep-study | Invoke-BayesRegression 'Reaction ~ Days + (Days | Subject)' -Seed 1 |
///     Get-RegressionEffect -Change 7
/// </code>
/// </example>
/// <example>
/// <summary>Give the change in a count, and the ratio of rates, for each level of a factor</summary>
/// <code>
/// Get-BayesDataSet warp-breaks | Invoke-BayesRegression 'Breaks ~ Wool * Tension' -Family NegativeBinomial -Seed 1 |
///     Get-RegressionEffect -Term Tension
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "RegressionEffect")]
[OutputType(typeof(RegressionEffect))]
public sealed class GetRegressionEffectCommand : FitCmdlet
{
    /// <summary>
    /// The variables or levels wanted, such as Days or Tension[M]; by default, all. Wildcards are allowed.
    /// </summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Term { get; set; }

    /// <summary>How much each number rises: 1 by default. It may be negative.</summary>
    [Parameter]
    [ValidateRange(-1e100, 1e100)]
    public double Change { get; set; } = 1;

    /// <summary>Sets every group effect to zero, which gives the effect in a typical group.</summary>
    [Parameter]
    public SwitchParameter NoGroupEffect { get; set; }

    /// <summary>The probability of the intervals; by default, the fit's.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    private protected override void Read(IResultRow row)
    {
        var fit = row.Result as ILinearFit ?? throw new BayesException(
            "NotARegression", $"This {row.GetType().Name} has no predictors. Get-BayesEstimate gives its estimates.");
        var contrasts = Wanted([.. Contrast.AllOf(fit.Design, fit.Frame, _ => Change)]);
        if (contrasts.Length == 0)
        {
            Warn("The formula has no predictor, so there is no effect to give. Get-BayesEstimate gives the intercept.");
            return;
        }

        if (!row.Result.Converged)
        {
            Warn("The fit did not converge, so its effects are doubtful.");
        }

        var effects = Run("Averaging", progress =>
            AverageEffects.Estimate(
                fit, contrasts, Level ?? fit.Level, new(0, Cancellation), progress, withGroups: !NoGroupEffect));
        foreach (var effect in effects)
        {
            if (Doubt(effect, fit) is { } doubt)
            {
                Warn(doubt);
            }

            string? view = fit.Link == Link.Identity ? null : nameof(RegressionEffect.Ratio);
            Emit(new RegressionEffect(row.Group, effect), view);
        }

        void Warn(string warning) => WriteWarning(row.Group is null ? warning : $"Group '{row.Group}': {warning}");
    }

    private static string? Doubt(AverageEffect effect, ILinearFit fit)
    {
        var contrast = effect.Contrast;
        if (effect.Problem is not null)
        {
            return $"The effect of {contrast.Term} is null: {effect.Problem}";
        }

        if (contrast.Change is not { } change)
        {
            return null;
        }

        double[] values = fit.Frame.Require(contrast.Variable).Numbers!;
        return Math.Abs(change) > values.Max() - values.Min()
            ? $"{contrast.Term} runs only from {values.Min():G4} to {values.Max():G4}, "
                + $"so a change of {change:G4} takes "
                + "every row outside the data. Give a smaller -Change."
            : null;
    }

    // A factor's name stands for all its levels.
    private Contrast[] Wanted(Contrast[] all)
    {
        string[]? patterns = Term?.SelectMany(pattern => all
            .Where(contrast => contrast.Variable.Equals(pattern.Trim(), StringComparison.OrdinalIgnoreCase))
            .Select(contrast => contrast.Term)
            .DefaultIfEmpty(pattern)).ToArray();
        return ParameterFilter.Choose(all, contrast => contrast.Term, patterns);
    }
}
