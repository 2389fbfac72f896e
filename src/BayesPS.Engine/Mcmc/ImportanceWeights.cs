namespace BayesPS.Engine.Mcmc;

/// <summary>Summarises draws that have importance weights, by self-normalised importance sampling.</summary>
internal sealed class ImportanceWeights
{
    // By chain and pooled. They sum to 1.
    private readonly double[][] chains;
    private readonly double[] weights;

    /// <param name="logWeights">By chain, up to a constant. Minus infinity is a weight of zero.</param>
    public ImportanceWeights(double[][] logWeights)
    {
        double[] pooled = [.. logWeights.SelectMany(chain => chain)];
        double largest = pooled.Max();
        if (!double.IsFinite(largest) || pooled.Any(double.IsNaN))
        {
            throw new BayesException(
                "InvalidWeights", "Some log weights are missing or infinite, or every weight is zero. Correct them.");
        }

        double total = pooled.Sum(logWeight => Math.Exp(logWeight - largest));
        chains = [.. logWeights.Select(chain => Array.ConvertAll(chain, each => Math.Exp(each - largest) / total))];
        weights = [.. chains.SelectMany(chain => chain)];
        EffectiveSize = 1 / weights.Sum(weight => weight * weight);
    }

    /// <summary>Kish's 1 / Σw²: the number of equally weighted draws that are worth as much.</summary>
    public double EffectiveSize { get; }

    /// <summary>Weights a parameter's summary. R-hat stays that of the chains, which know nothing of weights.</summary>
    public ParameterEstimate Apply(
        ParameterEstimate unweighted,
        ParameterDraws draws,
        double level,
        double? bandwidth,
        CancellationToken cancellation)
    {
        if (unweighted.StdDev is not > 0)
        {
            return unweighted;
        }

        double[] values = draws.Pool();
        double origin = unweighted.Estimate!.Value;
        double mean = origin + values.Zip(weights, (value, weight) => weight * (value - origin)).Sum();

        // Dividing by 1 − Σw² gives the usual n − 1 for equal weights.
        double squares = values.Zip(weights, (value, weight) => weight * Math.Pow(value - mean, 2)).Sum();
        double? deviation = EffectiveSize > 1 ? Math.Sqrt(squares / (1 - (1 / EffectiveSize))) : null;

        // To first order, the error of the weighted mean is the plain mean of n w (x − mean).
        double[][] influence =
        [
            .. draws.Chains.Zip(chains, (chain, chainWeights) =>
                chain.Zip(chainWeights, (value, weight) => values.Length * weight * (value - mean)).ToArray()),
        ];
        double? error = DrawSummary.Of(new(draws.Name, Support.Real, influence), level, null, cancellation).Mcse;
        var resampled = DrawSummary.Of(draws with { Chains = [Resample(values)] }, level, bandwidth, cancellation);
        return resampled with
        {
            Estimate = mean,
            StdDev = deviation,
            Rhat = unweighted.Rhat,
            Mcse = error,
            EssBulk = error > 0 ? deviation * deviation / (error * error) : null,
            EssTail = null,
            Note = unweighted.Note ?? "Weighted draws have no tail effective sample size.",
        };
    }

    /// <summary>The weighted quantiles at (i + ½) / n, which stand for the draws with equal weights.</summary>
    private double[] Resample(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(draw => values[draw])];
        double[] resampled = new double[values.Length];
        int rank = 0;
        double cumulative = weights[order[0]];
        for (int i = 0; i < resampled.Length; i++)
        {
            while (cumulative < (i + 0.5) / resampled.Length && rank < order.Length - 1)
            {
                rank++;
                cumulative += weights[order[rank]];
            }

            resampled[i] = values[order[rank]];
        }

        return resampled;
    }
}
