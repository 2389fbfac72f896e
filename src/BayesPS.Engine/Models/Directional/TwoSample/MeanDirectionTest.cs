namespace BayesPS.Engine.Directional;

/// <summary>Weighs whether two samples share a mean direction, under λ₁, λ₂ ~ G and G ~ DP(α, base) (Lin 2010).</summary>
public static class MeanDirectionTest
{
    /// <summary>Compares two samples.</summary>
    public static MeanDirectionResult Compare(IReadOnlyList<Direction> reference, IReadOnlyList<Direction> difference, MeanDirectionOptions options, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        options.Validate();
        var prior = options.Base.Natural();
        options = options with { Sampler = options.Sampler.WithDefaults(warmup: 500, thin: 4) };
        var (first, second) = (FisherSummary.Of(reference), FisherSummary.Of(difference));
        SampleSum[] samples = [new(first.Observations, first.Sum, options.ReferenceKappa), new(second.Observations, second.Sum, options.DifferenceKappa)];
        List<string> warnings = [.. Doubts(first, options.ReferenceKappa, "reference"), .. Doubts(second, options.DifferenceKappa, "difference")];

        double logFactor = LogBayesFactor(samples[0], samples[1], prior, cancellation);
        CommonMeanOdds[] odds = [.. options.Alphas.Select(alpha => options.Method == MeanDirectionMethod.Gibbs
            ? TieSampler.Estimate(samples, prior, alpha, options.Sampler, warnings, progress, cancellation)
            : new() { Alpha = alpha, LogOdds = logFactor - Math.Log(alpha), ProbabilitySame = 1 / (1 + Math.Exp(Math.Log(alpha) - logFactor)) })];
        return new()
        {
            Options = options,
            Reference = first,
            Difference = second,
            LogBayesFactor = logFactor,
            Odds = odds,
            Watson = WatsonTests.Of(first, second, options, cancellation),
            Warnings = warnings,
        };
    }

    /// <summary>The reversal test: splits a collection by its principal axis, and compares the normal directions with the reversed ones flipped.</summary>
    /// <remarks>Normal is the polarity nearer the base's direction or, with a uniform base, the northern one.</remarks>
    public static MeanDirectionResult Reversal(IReadOnlyList<Direction> directions, MeanDirectionOptions options, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var (normal, flipped) = Polarities.Split(Direction.Normalise(directions), options.Base.Natural());
        progress?.Report(new(Note: $"The principal axis parts {normal.Length} normal directions from {flipped.Length} reversed."));
        return Compare(normal, flipped, options, progress, cancellation) with { Reversal = true };
    }

    private static IEnumerable<string> Doubts(FisherSummary sample, double? kappa, string role)
    {
        if (sample.Mean is null)
        {
            yield return $"The {role} directions cancel, so there is no Angle and there are no Watson's tests. If they hold both polarities, use -Reversal.";
        }
        else if (sample.Precision is null)
        {
            string cause = sample.Observations == 1 ? $"The {role} sample is a single direction" : $"The {role} directions are identical";
            yield return $"{cause}, so there are no Watson's tests.{(kappa is null ? " The Bayes factor rests on the prior for its concentration; give -Kappa." : "")}";
        }
        else if (kappa is null && sample.Kappa > Concentrations.PriorUpper)
        {
            yield return $"The {role} directions are tighter than the prior for the concentration allows (1e6), which pulls the Bayes factor towards one direction. Give -Kappa.";
        }
    }

    /// <summary>The marginal likelihood of one mean over that of two. A sample with sum s gives c(κ)ⁿ c(ν)/c(|νξ + κs|).</summary>
    private static double LogBayesFactor(SampleSum first, SampleSum second, Vector3D prior, CancellationToken cancellation)
    {
        double together = Average(first, prior, natural =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Average(second, natural, Partition);
        });
        return together + Partition(prior) - Average(first, prior, Partition) - Average(second, prior, Partition);

        static double Partition(Vector3D natural) => VonMisesFisher.LogPartition(natural.Length);

        // log E[c(κ)ⁿ exp rest(natural + κs)], over the sample's κ.
        static double Average(SampleSum sample, Vector3D natural, Func<Vector3D, double> rest) =>
            KappaIntegral.LogMean(sample.Kappa, sample.Size, kappa => rest(natural + (kappa * sample.Sum)) - (sample.Size * VonMisesFisher.LogPartition(kappa)));
    }
}
