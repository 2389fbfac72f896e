namespace BayesPS.Engine;

/// <summary>The summary of one parameter. A figure that does not apply is null.</summary>
public sealed record ParameterEstimate
{
    public required string Parameter { get; init; }

    /// <summary>The posterior mean, or the maximum of a likelihood.</summary>
    public double? Estimate { get; init; }

    /// <summary>The posterior standard deviation, or the standard error.</summary>
    public double? StdDev { get; init; }

    public double? Lower { get; init; }

    public double? Q1 { get; init; }

    public double? Median { get; init; }

    public double? Q3 { get; init; }

    public double? Upper { get; init; }

    public double? Mode { get; init; }

    public double? Rhat { get; init; }

    public double? EssBulk { get; init; }

    public double? EssTail { get; init; }

    public double? Mcse { get; init; }

    /// <summary>Why figures are absent: the parameter is constant, or on its boundary, for example.</summary>
    public string? Note { get; init; }
}
