using System.Runtime.CompilerServices;
using BayesPS.Engine;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>A command that reads some or all of the parameters of each fit that it is given.</summary>
public abstract class ParameterCmdlet : FitCmdlet
{
    // The row of each result whose draws were given first.
    private readonly ConditionalWeakTable<IFitResult, StrongBox<int>> firstRows = [];

    /// <summary>The parameters wanted; by default, all. Wildcards are allowed.</summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Parameter { get; set; }

    /// <summary>
    /// For a formula with group terms: each group's own effects too, such as Days|Subject[308]. Where there are very
    /// many, they were kept at evenly spaced draws only.
    /// </summary>
    [Parameter]
    public SwitchParameter IncludeGroupEffect { get; set; }

    /// <summary>Those of the parameters' names that are wanted, and a way to get each wanted group effect.</summary>
    private protected (string[] Parameters, Func<ParameterDraws>[] Effects) Choose(
        IResultRow fit, IEnumerable<string> names)
    {
        var offered = (fit.Result as IGroupEffectResult)?.ListGroupEffects() ?? [];
        var effects = IncludeGroupEffect ? offered : [];
        Func<string[], string>? withHint = !IncludeGroupEffect && offered.Any()
            ? known => $"{TermEncoder.ListLevels(known)}. Each group's own effects come with -IncludeGroupEffect."
            : null;
        (string Name, Func<ParameterDraws>? Draws)[] all =
            [.. names.Select(name => (name, (Func<ParameterDraws>?)null)), .. effects];
        var chosen = ParameterFilter.Choose(all, item => item.Name, Parameter, withHint);
        return (
            [.. chosen.Where(item => item.Draws is null).Select(item => item.Name)],
            [.. chosen.Select(item => item.Draws).OfType<Func<ParameterDraws>>()]);
    }

    /// <summary>
    /// The draws of the wanted parameters, and then effects; an error for a fit that has none. Rows that share a
    /// result, such as categories, give its draws once.
    /// </summary>
    private protected ParameterDraws[] WantedDraws(IResultRow fit)
    {
        if (firstRows.GetValue(fit.Result, _ => new(fit.Index)).Value != fit.Index)
        {
            return [];
        }

        var posterior = fit.Result.Draws ?? Run("Drawing", _ => fit.Result.GetDraws(Cancellation));
        if (posterior is null)
        {
            throw new BayesException(
                "NoDraws", $"This {fit.GetType().Name} keeps no draws. Get-BayesEstimate gives its estimates.");
        }

        var drawsOf = posterior.Parameters.ToLookup(draws => draws.Name);
        var (names, effects) = Choose(fit, drawsOf.Select(same => same.Key));
        return [.. names.SelectMany(name => drawsOf[name]), .. effects.Select(draws => draws())];
    }
}
