using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Species;

/// <summary>Confidence intervals for coverage and Hill numbers.</summary>
internal static class DiversityIntervals
{
    /// <summary>Estimate ± z·error, cut off at the ends of the parameter's range.</summary>
    public static ParameterEstimate Bound(ParameterEstimate estimate, double level, bool isCoverage)
    {
        if (estimate is not { Estimate: { } value, StdDev: { } error })
        {
            return estimate;
        }

        double margin = Quantile(level) * error;
        return estimate with
        {
            Lower = Math.Max(0, value - margin),
            Upper = isCoverage ? Math.Min(1, value + margin) : value + margin,
        };
    }

    /// <summary>Chao1 or Chao2, with Chao's (1987) variance and an interval that is normal in log f₀.</summary>
    public static ParameterEstimate Richness(string name, SampleSummary sample, double level)
    {
        if (sample.Unseen == 0)
        {
            return RichnessWithoutUnseen(name, sample, level);
        }

        double variance = UnseenVariance(sample);
        double logVariance = Math.Log(1 + (variance / (sample.Unseen * sample.Unseen)));
        double factor = Math.Exp(Quantile(level) * Math.Sqrt(logVariance));
        return new()
        {
            Parameter = name,
            Estimate = sample.Species + sample.Unseen,
            StdDev = Math.Sqrt(variance),
            Lower = sample.Species + (sample.Unseen / factor),
            Upper = sample.Species + (sample.Unseen * factor),
        };
    }

    private static double UnseenVariance(SampleSummary sample)
    {
        double k = (sample.Size - 1.0) / sample.Size;
        double f1 = sample.Singletons;
        if (sample.Doubletons > 0)
        {
            double ratio = f1 / sample.Doubletons;
            return sample.Doubletons * ratio * ratio * ((k / 2) + (k * k * ratio) + (k * k * ratio * ratio / 4));
        }

        double slope = (2 * f1) - 1;
        double richness = sample.Species + sample.Unseen;
        return sample.Unseen + (k * k * f1 * slope * slope / 4) - (k * k * Math.Pow(f1, 4) / (4 * richness));
    }

    /// <summary>
    /// The estimate is the species seen. A species seen x times might have been missed with chance e⁻ˣ.
    /// </summary>
    private static ParameterEstimate RichnessWithoutUnseen(string name, SampleSummary sample, double level)
    {
        double missed = 0;
        double variance = 0;
        double covariance = 0;
        foreach (var (frequency, species) in sample.Counts)
        {
            double chance = Math.Exp(-frequency);
            missed += species * chance;
            variance += species * chance * (1 - chance);
            covariance += species * chance * frequency;
        }

        double error = Math.Sqrt(Math.Max(0, variance - (covariance * covariance / sample.Size)));
        return new()
        {
            Parameter = name,
            Estimate = sample.Species,
            StdDev = error,
            Lower = sample.Species,
            Upper = (sample.Species + (Quantile(level) * error)) / (1 - (missed / sample.Species)),
        };
    }

    private static double Quantile(double level)
    {
        SamplerOptions.RequireLevel(level);
        return MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + level) / 2);
    }
}
