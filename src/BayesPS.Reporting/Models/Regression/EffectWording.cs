using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;

namespace BayesPS.Reporting;

/// <summary>A regression's effects in plain words.</summary>
internal static class EffectWording
{
    public static Interval ToInterval(DrawInterval? draws, double factor = 1) =>
        new(factor * draws?.Mean, factor * draws?.Lower, factor * draws?.Upper);

    /// <summary>What the expected response is, without an article: "probability that Switched is 1".</summary>
    public static string Quantity(RegressionModel model)
    {
        string response = model.Design.Formula.Response.Label;
        return model switch
        {
            { IsOrdinal: true } => $"mean level of {response}",
            { Coding.Levels: [var @event] } => $"probability that {response} is {@event}",
            { Data.Trials: not null } => $"probability of {response}",
            { Data.Exposure: { } exposure } => $"rate of {response} per unit of {exposure.Name}",
            { IsRate: true, Design.Formula.Offsets.Count: > 0 } => $"rate of {response}",
            _ => $"mean of {response}",
        };
    }

    /// <summary>"+1", or "from H".</summary>
    public static string Step(Contrast contrast) =>
        contrast.Change is { } change ? $"+{Wording.Exact(change)}" : $"from {contrast.From}";

    /// <summary>"When Days rises by 1".</summary>
    public static string Cause(Contrast contrast) => contrast.Change is { } change
        ? $"When {contrast.Variable} rises by {Wording.Exact(change)}"
        : $"When {contrast.Variable} is {contrast.To} rather than {contrast.From}";

    public static string Sentence(RegressionModel model, AverageEffect effect, double level)
    {
        if (effect.Difference is not { } difference)
        {
            return $"The effect of {effect.Contrast.Term} cannot be given: {effect.Problem}";
        }

        bool isProbability = model.Family is BinomialFamily;
        double factor = isProbability ? 100 : 1;
        var (verb, size) = difference switch
        {
            { Lower: > 0 } => ("rises", ToInterval(difference, factor)),
            { Upper: < 0 } => ("falls", ToInterval(new(difference.Mean, difference.Upper, difference.Lower), -factor)),
            _ => ("changes", ToInterval(difference, factor)),
        };
        string doubt = verb == "changes"
            ? $"; the probability of a rise is {Wording.Chance(effect.ProbabilityPositive!.Value)}"
            : "";
        string unit = isProbability ? " percentage points" : "";
        return $"{Cause(effect.Contrast)}, the {Quantity(model)} {verb} by {size.Centre}{unit} "
            + $"({Wording.Level(level)} interval {size.Bounds}){doubt}.";
    }

    /// <summary>What follows <see cref="Sentence"/> for a variable whose slope varies by these groupings.</summary>
    public static string InTypicalGroup(RegressionModel model, AverageEffect typical, string[] groupings)
    {
        var change = ToInterval(typical.Difference, model.Family is BinomialFamily ? 100 : 1);
        return $"That is for the groups in the data; for a typical {Wording.List(groupings)} of the wider population, "
            + $"the change is {change.Centre} ({change.Bounds}).";
    }
}
