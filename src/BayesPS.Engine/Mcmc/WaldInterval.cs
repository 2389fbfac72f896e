using System.ComponentModel;

namespace BayesPS.Engine.Mcmc;

/// <summary>The intervals of a likelihood fit that come from a standard error.</summary>
public static class WaldInterval
{
    /// <summary>
    /// Moves an interval to another level on the scale where it is symmetric: the parameter's own, or its logarithm.
    /// It serves programs that hold an estimate alone. A result knows its scales: use <see cref="IFitResult.Revise"/>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ParameterEstimate AtLevel(ParameterEstimate estimate, double level)
    {
        if (estimate is not { Estimate: { } value, StdDev: not null, Lower: { } lower, Upper: { } upper })
        {
            return OnOwnScale(estimate, level);
        }

        if (Math.Abs(lower + upper - (2 * value)) <= 1e-14 * (Math.Abs(lower) + Math.Abs(upper)))
        {
            return OnOwnScale(estimate, level);
        }

        bool symmetricInLogs = Math.Abs((lower / value * (upper / value)) - 1) <= 1e-12;
        return symmetricInLogs ? OnLogScale(estimate, level) : throw EstimateOptions.NeedsRefit(estimate);
    }

    /// <summary>The interval estimate ± z·error. An estimate that had no interval gets none.</summary>
    internal static ParameterEstimate OnOwnScale(ParameterEstimate estimate, double level)
    {
        double? halfWidth = HalfWidth(estimate, level);
        return estimate with { Lower = estimate.Estimate - halfWidth, Upper = estimate.Estimate + halfWidth };
    }

    /// <summary>The interval estimate · exp(± z·error / estimate), for a positive parameter.</summary>
    internal static ParameterEstimate OnLogScale(ParameterEstimate estimate, double level)
    {
        if (HalfWidth(estimate, level) is not { } halfWidth || estimate.Estimate is not { } value)
        {
            return estimate with { Lower = null, Upper = null };
        }

        double factor = Math.Exp(halfWidth / value);
        double upper = value * factor;
        return estimate with { Lower = value / factor, Upper = double.IsFinite(upper) ? upper : null };
    }

    private static double? HalfWidth(ParameterEstimate estimate, double level)
    {
        SamplerOptions.RequireLevel(level);
        double quantile = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + level) / 2);
        return estimate is { Lower: not null, Upper: not null } ? estimate.StdDev * quantile : null;
    }
}
