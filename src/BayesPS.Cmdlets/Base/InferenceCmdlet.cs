namespace BayesPS.Cmdlets;

/// <summary>A command that gives intervals and may draw random numbers.</summary>
public abstract class InferenceCmdlet : GroupedCmdlet
{
    /// <summary>Fixes the random numbers, and so the result. Without it a seed is drawn and reported.</summary>
    [Parameter]
    public int Seed { get; set; } = Random.Shared.Next();

    /// <summary>The probability of an interval: 0.95 by default.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double Level { get; set; } = 0.95;
}
