using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>A spatial fit's covariates in plain sentences.</summary>
/// <param name="fit">The fit.</param>
/// <param name="intervalOf">A coefficient's estimate and interval, by its name.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class SpatialEffects(SglmmResult fit, Func<string, Interval> intervalOf, CancellationToken cancellation)
{
    private const int MaxDescribed = 3;

    private string Scale => fit.Options.Family == SglmmFamily.Binomial ? "odds" : "rate";

    /// <summary>The coefficients but the intercept.</summary>
    public static IEnumerable<string> Names(SglmmResult fit) =>
        fit.Estimates.Take(fit.Parameters.Coefficients.Length).Skip(1).Select(estimate => estimate.Parameter);

    /// <summary>
    /// The effects whose intervals leave out "no effect", then the rest by name. It starts with a space.
    /// </summary>
    public string Describe()
    {
        // Under an interaction or a transform, no one coefficient is a variable's effect.
        var terms = fit.Data.Design?.Formula.Fixed.Terms ?? [];
        Effect[] effects = terms.All(term => term.Parts is [NameSyntax])
            ? [.. Names(fit).Select(OfCoefficient)]
            : Averaged();
        Effect[] clear = Array.FindAll(effects, effect => effect.Size is { Lower: > 0 } or { Upper: < 0 });
        string[] described = [.. clear.Take(MaxDescribed).Select(Phrase)];
        string[] further = [.. clear.Skip(MaxDescribed).Select(effect => effect.Name)];
        string[] unclear = [.. effects.Except(clear).Where(each => each.Size.HasBounds).Select(each => each.Name)];
        string verb = further.Length == 1 ? "has" : "have";
        return (described.Length > 0 ? $" Allowing for place, {string.Join("; ", described)}." : "")
            + (further.Length > 0 ? $" {Wording.List(further)} also {verb} a clear effect." : "")
            + (unclear.Length > 0 ? $" The data show no clear effect of {Wording.List(unclear)}." : "");
    }

    private Effect OfCoefficient(string name)
    {
        bool isNumber = fit.Data.Points.Covariates.Any(covariate => covariate.Name == name);
        return new(name, isNumber ? $"each unit of {name}" : $"{name}, against its baseline,", intervalOf(name));
    }

    private Effect[] Averaged()
    {
        ILinearFit linear = fit;
        ModelFrame frame = linear.Frame;
        var contrasts = Contrast.AllOf(linear.Design, frame, name => RoundUnit.Of(frame.Require(name).Numbers!));
        var averages = AverageEffects.Estimate(linear, [.. contrasts], linear.Level, new(0, cancellation), null);
        return [.. averages.Select(OfAverage)];
    }

    private Effect OfAverage(AverageEffect average)
    {
        Contrast contrast = average.Contrast;
        string cause = contrast.Change is { } change
            ? $"on average a rise of {Wording.Exact(change)} in {contrast.Variable}"
            : $"on average {contrast.Variable} being {contrast.To} rather than {contrast.From}";
        Interval size = average.Ratio is { } ratio
            ? new(Math.Log(ratio.Mean), Math.Log(ratio.Lower), Math.Log(ratio.Upper))
            : new(average.Difference?.Mean, average.Difference?.Lower, average.Difference?.Upper);
        return new(contrast.Term, cause, size);
    }

    private string Phrase(Effect effect)
    {
        double level = fit.Options.Level;
        if (fit.Options.Family == SglmmFamily.Gaussian)
        {
            return $"{effect.Cause} changes the mean by {effect.Size.At(level)}";
        }

        // A covariate in tiny units has a factor too extreme to read, so its effect stays a logarithm.
        if (effect.Size is not { Estimate: { } centre, Lower: > -12 and double lower, Upper: < 12 and double upper })
        {
            return $"{effect.Cause} changes the log {Scale} by {effect.Size.At(level)}";
        }

        var factor = new Interval(Math.Exp(centre), Math.Exp(lower), Math.Exp(upper));
        return $"{effect.Cause} multiplies the {Scale} by {factor.At(level)}";
    }

    // The size is on the link's scale.
    private sealed record Effect(string Name, string Cause, Interval Size);
}
