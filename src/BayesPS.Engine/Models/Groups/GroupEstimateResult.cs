using System.Text.Json.Serialization;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>One group's mean, quantile, proportion or rate.</summary>
internal sealed record GroupEstimateResult : IFitResult
{
    [JsonPropertyName("Measurand")]
    public required Measurand Measurand { get; init; }

    [JsonPropertyName("Summary")]
    public required GroupSummary Summary { get; init; }

    [JsonPropertyName("Level")]
    public double Level { get; init; }

    [JsonPropertyName("Threshold")]
    public double? Threshold { get; init; }

    /// <summary>The probability that the quantity is above <see cref="Threshold"/>.</summary>
    [JsonPropertyName("Exceedance")]
    public double? Exceedance { get; init; }

    /// <summary>Among the groups that were measured together; null for a group alone.</summary>
    [JsonPropertyName("ProbabilityHighest")]
    public double? ProbabilityHighest { get; init; }

    [JsonPropertyName("ProbabilityLowest")]
    public double? ProbabilityLowest { get; init; }

    [JsonIgnore]
    public long Observations => Summary.Count;

    [JsonIgnore]
    public bool Converged => true;

    [JsonIgnore]
    public IReadOnlyList<string> Warnings => Summary.Warnings;

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => [Summary.Interval.ToEstimate(Measurand.Statistic)];

    /// <summary>The results of groups that were summarised together.</summary>
    public static GroupEstimateResult[] Of(
        IReadOnlyList<GroupSummary> groups, GroupEstimator estimator, double? threshold, CancellationToken cancellation)
    {
        Distribution[] posteriors = [.. groups.Select(group => group.Posterior.ToDistribution())];
        double[]? highest = groups.Count > 1 ? Ranking.Highest(posteriors, cancellation) : null;
        double[]? lowest = groups.Count > 1 ? Ranking.Lowest(posteriors, cancellation) : null;
        return
        [
            .. groups.Select((group, index) => new GroupEstimateResult
            {
                Measurand = estimator.Measurand,
                Summary = group,
                Level = estimator.Level,
                Threshold = threshold,
                Exceedance = threshold is { } limit ? posteriors[index].Above(limit) : null,
                ProbabilityHighest = highest?[index],
                ProbabilityLowest = lowest?[index],
            }),
        ];
    }

    public IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        var posterior = Summary.Posterior.ToDistribution();
        return [.. estimates.Select(estimate => CredibleInterval.Revise(estimate, posterior.Quantile, options.Level))];
    }
}
