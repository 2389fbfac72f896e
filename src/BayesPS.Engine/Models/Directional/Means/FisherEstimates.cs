using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Directional;

/// <summary>Fisher's statistics as estimates. The two angles are bounded by the mean's confidence cone.</summary>
internal static class FisherEstimates
{
    public static ParameterEstimate[] At(FisherSummary sample, double level)
    {
        SamplerOptions.RequireLevel(level);
        double? cone = sample.Precision is { } precision
            ? sample.Cone(sample.Freedom / precision, 1 / (1 - level))
            : null;
        return
        [
            .. DirectionEstimates.Angles(sample.Mean, cone),
            new() { Parameter = nameof(sample.Precision), Estimate = sample.Precision },
            new() { Parameter = nameof(sample.Kappa), Estimate = sample.Kappa },
        ];
    }
}
