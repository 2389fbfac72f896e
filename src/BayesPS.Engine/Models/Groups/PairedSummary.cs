using System.Text.Json.Serialization;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>What a result keeps of the differences within pairs.</summary>
internal sealed record PairedSummary
{
    /// <summary>The posterior of the mean or the quantile of the differences; null for log ratios.</summary>
    [JsonPropertyName("Difference")]
    public ExactPosterior? Difference { get; init; }

    /// <summary>The posterior of the geometric mean or the quantile of the ratios, where there is one.</summary>
    [JsonPropertyName("Ratio")]
    public ExactPosterior? Ratio { get; init; }

    /// <summary>The baseline's mean or geometric mean.</summary>
    [JsonPropertyName("BaselineMean")]
    public double BaselineMean { get; init; }

    /// <summary>The standard error of the baseline's mean.</summary>
    [JsonPropertyName("BaselineError")]
    public double BaselineError { get; init; }

    /// <summary>The covariance of the mean difference and the baseline's mean.</summary>
    [JsonPropertyName("Covariance")]
    public double Covariance { get; init; }

    /// <summary>Analyses two samples whose rows match one for one.</summary>
    public static PairedSummary Of(
        GroupSample group, GroupSample baseline, GroupEstimator estimator, List<string> warnings)
    {
        int count = group.Values.Count;
        GroupEstimator.RequireTwo(count, "pair");
        double[] baselines = PerUnit(baseline);
        double[] values = PerUnit(group);
        double[] differences = [.. values.Zip(baselines, (value, other) => value - other)];
        double[] ratios = [.. values.Zip(baselines, (value, other) => value / other)];
        if (estimator.Measurand.Quantile is { } probability)
        {
            if (probability != 0.5)
            {
                warnings.Add(
                    "Their quantile is not the difference of the groups' quantiles, and is not zero even between "
                    + "equal groups. To compare those, leave out -PairBy.");
            }

            bool arePositive = values.Min() > 0 && baselines.Min() > 0;
            return new()
            {
                Difference = estimator.OfQuantile(differences, warnings),
                Ratio = arePositive ? QuantileBootstrap.Posterior(ratios, probability) : null,
            };
        }

        if (estimator.Measurand.Family == ValueFamily.LogNormal)
        {
            double typical = Math.Exp(baselines.Average(Math.Log));
            var ratio = estimator.OfMean(Array.ConvertAll(ratios, Math.Log), onLogs: true, 1 / typical, warnings);
            return new() { Ratio = ratio, BaselineMean = typical };
        }

        double perUnit = 1 / (baseline.Sizes?.Average() ?? 1);
        var (mean, deviation) = GroupEstimator.Moments(baselines);
        double meanDifference = differences.Average();
        var products = differences.Zip(baselines, (change, value) => (change - meanDifference) * (value - mean));
        return new()
        {
            Difference = estimator.OfMean(differences, onLogs: false, perUnit, warnings),
            BaselineMean = mean,
            BaselineError = deviation / Math.Sqrt(count),
            Covariance = products.Sum() / (count - 1) / count,
        };
    }

    public Contrast ToContrast() => Difference?.Form switch
    {
        null => new PairedLogContrast(Ratio!.ToDistribution(), BaselineMean),
        PosteriorForm.Discrete => new PairedQuantileContrast(Difference.ToDistribution(), Ratio?.ToDistribution()),
        _ => new PairedMeanContrast(this),
    };

    private static double[] PerUnit(GroupSample sample) =>
        [.. sample.Values.Select((value, row) => value / sample.SizeOf(row))];
}
