namespace BayesPS.Engine;

/// <summary>
/// What every fitted model tells. A result is immutable plain data that survives System.Text.Json whole:
/// its public settable properties are the saved format, and anything derived from them is marked <c>[JsonIgnore]</c>.
/// </summary>
public interface IFitResult
{
    long Observations { get; }

    bool Converged { get; }

    /// <summary>Sentences that name what is doubtful about the fit and what to change.</summary>
    IReadOnlyList<string> Warnings { get; }

    IReadOnlyList<ParameterEstimate> Estimates { get; }
}
