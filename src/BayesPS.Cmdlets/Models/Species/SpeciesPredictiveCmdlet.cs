using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>A command that simulates from a species fit.</summary>
public abstract class SpeciesPredictiveCmdlet : BayesCmdlet
{
    /// <summary>A fit from Invoke-PitmanYorMcmc.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public SpeciesFit Fit { get; set; } = null!;

    /// <summary>The probability of an interval; by default, the fit's.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    /// <summary>
    /// Fixes the random numbers. By default they follow from the fit's seed, so one fit always gives one answer.
    /// </summary>
    [Parameter]
    public int? Seed { get; set; }

    private protected PredictiveOptions Options => new() { Level = Level, Seed = Seed };
}
