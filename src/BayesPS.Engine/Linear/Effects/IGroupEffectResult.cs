using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Linear;

/// <summary>A sampled result that keeps each group's own effects apart from its parameters.</summary>
internal interface IGroupEffectResult
{
    /// <summary>The effects are kept at every so many of a chain's draws, beginning with its first.</summary>
    int EffectStride { get; }

    /// <summary>Each effect's name, such as <c>Days|Subject[308]</c>, and a way to get its draws.</summary>
    IEnumerable<(string Name, Func<ParameterDraws> Draws)> ListGroupEffects();
}
