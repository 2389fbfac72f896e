using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine;

/// <summary>What every result tells, whether it was sampled, computed exactly or maximised.</summary>
/// <remarks>
/// A result is immutable plain data that survives System.Text.Json whole. Each saved property has a
/// <c>[JsonPropertyName]</c>, and each one that is derived from those has <c>[JsonIgnore]</c>.
/// </remarks>
public interface IFitResult
{
    long Observations { get; }

    bool Converged { get; }

    /// <summary>Sentences that name what is doubtful about the fit and what to change.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>One for each parameter, with intervals at the level of the fit.</summary>
    IReadOnlyList<ParameterEstimate> Estimates { get; }

    /// <summary>The draws that the result keeps; null if it keeps none.</summary>
    Posterior? Draws => null;

    /// <summary>Its draws, which a result that keeps none may make on demand; null if it cannot.</summary>
    Posterior? GetDraws(CancellationToken cancellation) => Draws;

    /// <summary>
    /// Some of <see cref="Estimates"/> again, in their order, as the options ask for them. Commands and reports show
    /// what this gives, even at the fit's own level, so a result may leave a costly interval until it is wanted.
    /// </summary>
    IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        if (Draws is { } posterior)
        {
            return posterior.Revise(estimates, options);
        }

        if (options.Level is not null && estimates.FirstOrDefault(HasInterval) is { } bounded)
        {
            throw EstimateOptions.NeedsRefit(bounded);
        }

        return estimates;

        static bool HasInterval(ParameterEstimate estimate) => estimate.Lower is not null || estimate.Upper is not null;
    }
}
