using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>A sampler's draws, with their summaries and the verdict on convergence.</summary>
public sealed record Posterior
{
    [JsonPropertyName("Options")]
    public required SamplerOptions Options { get; init; }

    [JsonPropertyName("Parameters")]
    public required IReadOnlyList<ParameterDraws> Parameters { get; init; }

    [JsonPropertyName("Estimates")]
    public required IReadOnlyList<ParameterEstimate> Estimates { get; init; }

    /// <summary>Whether R-hat ≤ 1.01 and bulk and tail ESS ≥ 400 for every parameter that varies.</summary>
    [JsonPropertyName("Converged")]
    public required bool Converged { get; init; }

    /// <summary>What to change when <see cref="Converged"/> is false.</summary>
    [JsonPropertyName("Warnings")]
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public double? MaxRhat => Estimates.Max(estimate => estimate.Rhat);

    [JsonIgnore]
    public double? MinEss => Estimates.SelectMany(estimate => new[] { estimate.EssBulk, estimate.EssTail }).Min();

    /// <summary>Summarises each parameter and judges convergence.</summary>
    /// <param name="used">The settings that made the draws, with <c>Warmup</c> and <c>Thin</c> filled in.</param>
    /// <param name="parameters">The draws.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Posterior Summarize(
        SamplerOptions used,
        IReadOnlyList<ParameterDraws> parameters,
        CancellationToken cancellation)
    {
        // Long chains are taken one parameter at a time, since each summary holds several copies of its draws.
        const long MaxDrawsInParallel = 4_000_000;
        long draws = (long)used.Chains * used.Draws;
        int threads = draws > MaxDrawsInParallel ? 1 : used.Threads;
        var estimates = DrawSummary.OfEach(
            parameters.Count, index => parameters[index], used.Level, null, threads, null, cancellation);
        string[] warnings = Convergence.Findings(estimates, draws) is { } findings
            ? [$"{findings} {Convergence.Advice(estimates, used)}"]
            : [];
        return new()
        {
            Options = used,
            Parameters = parameters,
            Estimates = estimates,
            Converged = warnings.Length == 0,
            Warnings = warnings,
        };
    }

    /// <summary>The summary of the named parameter, or null if it was not sampled.</summary>
    public ParameterEstimate? Find(string parameter) =>
        Estimates.FirstOrDefault(estimate => estimate.Parameter == parameter);

    /// <summary>Some of <see cref="Estimates"/> again, summarised from their draws as the options ask.</summary>
    internal ParameterEstimate[] Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        var drawsOf = Parameters.ToLookup(draws => draws.Name);
        return [.. estimates.Select(estimate => drawsOf[estimate.Parameter].FirstOrDefault() is { } draws
            ? DrawSummary.Revise(estimate, draws, options, Options.Level)
            : estimate)];
    }
}
