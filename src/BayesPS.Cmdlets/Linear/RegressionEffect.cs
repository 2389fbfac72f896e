using BayesPS.Engine.Linear;

namespace BayesPS;

/// <summary>The average change in the expected response when one variable changes.</summary>
public sealed class RegressionEffect : IGroupedRow
{
    private readonly AverageEffect effect;

    internal RegressionEffect(string? group, AverageEffect effect)
    {
        Group = group;
        this.effect = effect;
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group { get; }

    /// <summary>The variable, with the level for a factor.</summary>
    public string Term => effect.Contrast.Term;

    /// <summary>How much a number rose; null for a change of level.</summary>
    public double? Change => effect.Contrast.Change;

    /// <summary>The level that was left; null for a number.</summary>
    public string? Baseline => effect.Contrast.From;

    /// <summary>The posterior mean of the change in the expected response.</summary>
    public double? Estimate => effect.Difference?.Mean;

    /// <summary>Its posterior standard deviation.</summary>
    public double? StdDev => effect.StdDev;

    /// <summary>The lower end of its interval.</summary>
    public double? Lower => effect.Difference?.Lower;

    /// <summary>The upper end of its interval.</summary>
    public double? Upper => effect.Difference?.Upper;

    /// <summary>The probability that the change is above zero.</summary>
    public double? ProbabilityPositive => effect.ProbabilityPositive;

    /// <summary>
    /// The posterior median of the ratio of odds, rates or means. Where rows differ in it, it is their geometric mean.
    /// </summary>
    public double? Ratio => effect.Ratio?.Mean;

    /// <summary>The lower end of the ratio's interval.</summary>
    public double? RatioLower => effect.Ratio?.Lower;

    /// <summary>The upper end of the ratio's interval.</summary>
    public double? RatioUpper => effect.Ratio?.Upper;
}
