namespace BayesPS.Engine.Directional;

/// <summary>Weighs whether two samples share a mean, under λ₁, λ₂ ~ G and G ~ DP(α, base) (Lin 2010).</summary>
public static class MeanDirectionTest
{
    /// <summary>Compares two samples.</summary>
    public static MeanDirectionResult Compare(
        IReadOnlyList<Direction> reference,
        IReadOnlyList<Direction> difference,
        MeanDirectionOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options.Validate();
        options = options with { Sampler = options.Sampler.WithDefaults(warmup: 500, thin: 4) };
        var prior = options.Base.Natural();
        var first = FisherSummary.Of(reference);
        var second = FisherSummary.Of(difference);
        SampleSum[] samples =
        [
            new(first.Observations, first.Sum, options.ReferenceKappa),
            new(second.Observations, second.Sum, options.DifferenceKappa),
        ];
        List<string> warnings =
        [
            .. MeanDirectionChecks.OfSample(first, options.ReferenceKappa, prior, "reference"),
            .. MeanDirectionChecks.OfSample(second, options.DifferenceKappa, prior, "difference"),
        ];

        double logFactor = LogBayesFactor(samples[0], samples[1], prior, cancellation);
        var result = new MeanDirectionResult
        {
            Options = options,
            Reference = first,
            Difference = second,
            LogBayesFactor = logFactor,
            Odds = [.. options.Alphas.Select(OddsAt)],
            Watson = WatsonTests.Of(first, second, options, cancellation),
            BootstrapP = CommonMeanBootstrap.PValue(first, second, options, cancellation),
        };
        return result with { Warnings = [.. warnings, .. MeanDirectionChecks.OfComparison(result)] };

        CommonMeanOdds OddsAt(double alpha) => options.Method == MeanDirectionMethod.Gibbs
            ? TieSampler.Estimate(samples, prior, alpha, options.Sampler, warnings, progress, cancellation)
            : ExactOdds(logFactor, alpha);
    }

    /// <summary>
    /// The reversal test: splits a collection by its principal axis, and compares the normal directions with the
    /// reversed ones flipped.
    /// </summary>
    /// <remarks>Normal is the polarity nearer the base's direction or, with a uniform base, the northern one.</remarks>
    public static MeanDirectionResult Reversal(
        IReadOnlyList<Direction> directions,
        MeanDirectionOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var sample = Direction.Normalise(directions);
        var (normal, flipped) = Polarities.Split(sample, options.Base.Natural());
        string note = $"The principal axis parts {normal.Length} normal directions from {flipped.Length} reversed.";
        progress?.Report(new(Note: note));

        var result = Compare(normal, flipped, options, progress, cancellation) with { Reversal = true };
        return Polarities.OverlapWarning(sample) is { } overlap
            ? result with { Warnings = [overlap, .. result.Warnings] }
            : result;
    }

    private static CommonMeanOdds ExactOdds(double logBayesFactor, double alpha)
    {
        double logOdds = logBayesFactor - Math.Log(alpha);
        return new() { Alpha = alpha, LogOdds = logOdds, ProbabilitySame = 1 / (1 + Math.Exp(-logOdds)) };
    }

    /// <summary>The marginal likelihood of one mean over that of two.</summary>
    /// <remarks>A sample with sum s gives c(κ)ⁿ c(ν)/c(|νξ + κs|).</remarks>
    private static double LogBayesFactor(
        SampleSum first, SampleSum second, Vector3D prior, CancellationToken cancellation)
    {
        double together = AverageOverKappa(first, prior, natural =>
        {
            cancellation.ThrowIfCancellationRequested();
            return AverageOverKappa(second, natural, LogPartition);
        });
        double firstAlone = AverageOverKappa(first, prior, LogPartition);
        double secondAlone = AverageOverKappa(second, prior, LogPartition);
        return together + LogPartition(prior) - firstAlone - secondAlone;
    }

    private static double LogPartition(Vector3D natural) => VonMisesFisher.LogPartition(natural.Length);

    /// <summary>log E[c(κ)ⁿ exp logFactor(natural + κs)], over the sample's κ.</summary>
    private static double AverageOverKappa(SampleSum sample, Vector3D natural, Func<Vector3D, double> logFactor)
    {
        return KappaIntegral.LogMean(sample.Kappa, sample.Size, LogLikelihood);

        double LogLikelihood(double kappa) =>
            logFactor(natural + (kappa * sample.Sum)) - (sample.Size * VonMisesFisher.LogPartition(kappa));
    }
}
