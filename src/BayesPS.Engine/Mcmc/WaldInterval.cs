namespace BayesPS.Engine.Mcmc;

/// <summary>The intervals of a likelihood fit, which come from a standard error rather than from draws.</summary>
public static class WaldInterval
{
    /// <summary>The same estimate with its interval at another level, on the scale where the present one is symmetric: the parameter's own, or its logarithm.</summary>
    public static ParameterEstimate AtLevel(ParameterEstimate estimate, double level)
    {
        SamplerOptions.RequireLevel(level);
        if (estimate is not { Estimate: { } value, StdDev: { } error, Lower: { } lower, Upper: { } upper })
        {
            return estimate with { Lower = null, Upper = null };
        }

        double reach = error * MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + level) / 2);
        if (Math.Abs(lower + upper - (2 * value)) <= 1e-14 * (Math.Abs(lower) + Math.Abs(upper)))
        {
            return estimate with { Lower = value - reach, Upper = value + reach };
        }

        double factor = Math.Exp(reach / value);
        return Math.Abs((lower / value * (upper / value)) - 1) <= 1e-12
            ? estimate with { Lower = value / factor, Upper = double.IsFinite(value * factor) ? value * factor : null }
            : throw new BayesException("LevelNeedsRefit", $"The interval of {estimate.Parameter} does not follow from its standard error. Give -Level to the command that made the fit.");
    }
}
