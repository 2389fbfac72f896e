using System.Text.Json.Serialization;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

internal enum Verdict
{
    Undecided,
    Higher,
    Lower,
    Equivalent,
}

/// <summary>One group against the baseline, or the geometric mean of several such ratios.</summary>
internal sealed record GroupComparisonResult : IFitResult
{
    private const string RatioName = "Ratio";

    [JsonPropertyName("Measurand")]
    public required Measurand Measurand { get; init; }

    [JsonPropertyName("GroupName")]
    public required string GroupName { get; init; }

    [JsonPropertyName("BaselineName")]
    public required string BaselineName { get; init; }

    /// <summary>The value of -Within to which the comparison is confined.</summary>
    [JsonPropertyName("Within")]
    public string? Within { get; init; }

    /// <summary>Null for an average of ratios, as is <see cref="Baseline"/>.</summary>
    [JsonPropertyName("Group")]
    public GroupSummary? Group { get; init; }

    [JsonPropertyName("Baseline")]
    public GroupSummary? Baseline { get; init; }

    [JsonPropertyName("Pairs")]
    public PairedSummary? Pairs { get; init; }

    /// <summary>The posterior of an average of ratios.</summary>
    [JsonPropertyName("Average")]
    public ExactPosterior? Average { get; init; }

    /// <summary>The number of ratios in <see cref="Average"/>.</summary>
    [JsonPropertyName("Averaged")]
    public int Averaged { get; init; }

    [JsonPropertyName("Tolerance")]
    public required Tolerance Tolerance { get; init; }

    /// <summary>The probability of this comparison's intervals.</summary>
    [JsonPropertyName("Level")]
    public double Level { get; init; }

    /// <summary>The probability that all the run's intervals hold at once, if they were widened to give one.</summary>
    [JsonPropertyName("JointLevel")]
    public double? JointLevel { get; init; }

    [JsonPropertyName("Difference")]
    public CredibleInterval? Difference { get; init; }

    [JsonPropertyName("Ratio")]
    public CredibleInterval? Ratio { get; init; }

    /// <summary>Null for an average of ratios under an absolute tolerance, as is the next.</summary>
    [JsonPropertyName("ProbabilityHigher")]
    public double? ProbabilityHigher { get; init; }

    [JsonPropertyName("ProbabilityLower")]
    public double? ProbabilityLower { get; init; }

    /// <summary>Whether the samples are too small for the quantile to bear out a verdict of Higher or Lower.</summary>
    [JsonPropertyName("IsWithheld")]
    public bool IsWithheld { get; init; }

    [JsonPropertyName("Observations")]
    public long Observations { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Sentences on what the whole run could not compare.</summary>
    [JsonPropertyName("Omissions")]
    public IReadOnlyList<string> Omissions { get; init; } = [];

    [JsonIgnore]
    public bool Converged => true;

    [JsonIgnore]
    public double? ProbabilityEquivalent
    {
        get
        {
            bool isImpossible = Tolerance is { Absolute: 0, Relative: 0 } && Measurand.Quantile is null;
            double? rest = 1 - ProbabilityHigher - ProbabilityLower;
            return rest < 0 || (isImpossible && rest is not null) ? 0 : rest;
        }
    }

    [JsonIgnore]
    public Verdict? Verdict => ProbabilityHigher switch
    {
        null => null,
        _ when IsWithheld => Groups.Verdict.Undecided,
        _ when ProbabilityHigher >= (1 + Level) / 2 => Groups.Verdict.Higher,
        _ when ProbabilityLower >= (1 + Level) / 2 => Groups.Verdict.Lower,
        _ when ProbabilityEquivalent >= (JointLevel ?? Level) => Groups.Verdict.Equivalent,
        _ => Groups.Verdict.Undecided,
    };

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates
    {
        get
        {
            string suffix = Within is null ? "" : $"[{Within}]";
            ParameterEstimate?[] both =
                [Difference?.ToEstimate("Difference" + suffix), Ratio?.ToEstimate(RatioName + suffix)];
            return [.. both.OfType<ParameterEstimate>()];
        }
    }

    public IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        var contrast = ToContrast();
        return [.. estimates.Select(ReviseOne)];

        ParameterEstimate ReviseOne(ParameterEstimate estimate)
        {
            if (!estimate.Parameter.StartsWith(RatioName, StringComparison.Ordinal))
            {
                return CredibleInterval.Revise(estimate, contrast.Difference, options.Level);
            }

            return contrast.HasRatio(options.Level ?? Level)
                ? CredibleInterval.Revise(estimate, contrast.Ratio, options.Level)
                : estimate with { Lower = null, Upper = null, Note = "At this level a quantity may not be positive." };
        }
    }

    /// <summary>The result with its intervals and probabilities, from its posteriors.</summary>
    public GroupComparisonResult Complete()
    {
        var contrast = ToContrast();
        var completed = this with
        {
            Difference = Average is null ? CredibleInterval.Of(contrast.Difference, Level) : null,
            Ratio = contrast.HasRatio(Level) ? CredibleInterval.Of(contrast.Ratio, Level) : null,
        };
        if (Average is not null && Tolerance.Absolute > 0)
        {
            return completed;
        }

        var (higher, lower) = contrast.Chances(Tolerance);
        return completed with { ProbabilityHigher = higher, ProbabilityLower = lower };
    }

    private Contrast ToContrast()
    {
        if (Average is not null)
        {
            return new AverageContrast((DiscreteDistribution)Average.ToDistribution());
        }

        return Pairs?.ToContrast() ?? Contrast.Between(Group!.Posterior, Baseline!.Posterior);
    }
}
