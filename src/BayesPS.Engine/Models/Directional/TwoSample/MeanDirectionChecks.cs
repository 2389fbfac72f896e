using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace BayesPS.Engine.Directional;

/// <summary>Warns where a prior or an assumption, more than the data, decides a test of a common mean.</summary>
internal static class MeanDirectionChecks
{
    /// <summary>Below this concentration Watson's F rejects a true common mean in over 6% of samples.</summary>
    private const double MinKappaForF = 2;

    /// <summary>The factor by which unequal precisions may scale Watson's F without a warning.</summary>
    private const double MaxDistortionOfF = 1.25;

    /// <summary>The warnings about one of the two samples, which is called <paramref name="role"/>.</summary>
    public static IEnumerable<string> OfSample(FisherSummary sample, double? givenKappa, Vector3D prior, string role)
    {
        if (sample.Mean is null)
        {
            yield return $"The {role} directions cancel, so there is no Angle and there are no Watson's tests. "
                + "If they hold both polarities, use -Reversal.";
            yield break;
        }

        if (sample.Kappa is not { } kappa)
        {
            yield return NoScatter(sample, givenKappa, role);
            yield break;
        }

        if (Polarities.AreMixed(sample.Directions))
        {
            yield return $"The {role} directions hold two opposite polarities, so their mean describes neither. "
                + "Use -Reversal, or first flip one with Convert-VmfDirection -To CommonPolarity.";
        }
        else if (FisherChecks.RayleighP(sample.Observations, sample.ResultantLength) > 0.05)
        {
            string remedy = givenKappa is null ? " The Bayes factor rests on the prior for Kappa; give -Kappa." : "";
            yield return $"The {role} directions cannot be told from random ones, so the tests cannot show that they "
                + $"share a mean with anything.{remedy}";
        }
        else if (kappa < MinKappaForF)
        {
            yield return Invariant($"The {role} directions are so scattered (Kappa {kappa:F2}) that WatsonP is too ")
                + "small. Go by BootstrapP.";
        }

        if (givenKappa is null && kappa > Concentrations.PriorUpper)
        {
            yield return $"The {role} directions are tighter than the prior for the concentration allows (1e6), "
                + "which pulls the Bayes factor towards one direction. Give -Kappa.";
        }

        double given = givenKappa ?? kappa;
        if (LogEvidence(sample, kappa) - LogEvidence(sample, given) > Concentrations.Conflict)
        {
            yield return Invariant($"-Kappa is {given:G4}, but the {role} directions have a precision of ")
                + Invariant($"{sample.Precision:G3}, and the Bayes factor depends on it. Leave -Kappa out.");
        }

        if (LogBaseFactor(sample, given, prior) < -Concentrations.Conflict)
        {
            yield return $"The {role} directions lie far from where the base expects them, so the base decides the "
                + "Bayes factor. Correct -BaseDirection, or lower -BaseKappa.";
        }
    }

    /// <summary>The warnings about the finished comparison.</summary>
    public static IEnumerable<string> OfComparison(MeanDirectionResult test)
    {
        if (test.Watson is not { } watson)
        {
            yield break;
        }

        if (PrecisionsDistortF(test.Reference, test.Difference))
        {
            yield return Invariant($"The precisions differ ({test.Reference.Precision:G3} and ")
                + Invariant($"{test.Difference.Precision:G3}), and WatsonF and WatsonP assume that they do not. ")
                + "Go by WatsonV and ReversalClass.";
        }

        bool rejected = watson.V > watson.CriticalV;
        if (rejected && test.LogBayesFactor > 0)
        {
            yield return Invariant($"Watson's V rejects a common mean at {test.Angle:F1}° apart, but the Bayes factor ")
                + "favours one, because the base lets two different means lie much farther apart. If they would lie "
                + "in one region, say so with -BaseDirection and -BaseKappa. Quote both results.";
        }
        else if (!rejected && test.LogBayesFactor < 0)
        {
            yield return "The Bayes factor favours two means, but Watson's V does not reject a common one at "
                + Invariant($"{test.Angle:F1}° apart. Evidence so slight depends on -BaseKappa and -Kappa. ")
                + "Quote both results.";
        }
    }

    private static string NoScatter(FisherSummary sample, double? givenKappa, string role)
    {
        string cause = sample.Observations == 1
            ? $"The {role} sample is a single direction"
            : $"The {role} directions are identical";
        string remedy = givenKappa is null
            ? " The Bayes factor rests on the prior for its concentration; give -Kappa."
            : "";
        return $"{cause}, so there are no Watson's tests.{remedy}";
    }

    /// <summary>The log likelihood of κ, up to a constant, with the mean integrated over the sphere.</summary>
    private static double LogEvidence(FisherSummary sample, double kappa) =>
        VonMisesFisher.LogPartition(kappa * sample.ResultantLength)
        - (sample.Observations * VonMisesFisher.LogPartition(kappa));

    /// <summary>The log Bayes factor of the base against a uniform one.</summary>
    private static double LogBaseFactor(FisherSummary sample, double kappa, Vector3D prior)
    {
        var evidence = kappa * sample.Sum;
        double underBase = VonMisesFisher.LogPartition((prior + evidence).Length)
            - VonMisesFisher.LogPartition(prior.Length);
        double underUniform = VonMisesFisher.LogPartition(evidence.Length) - VonMisesFisher.LogPartition(0);
        return underBase - underUniform;
    }

    /// <summary>Whether the precisions differ significantly, and by enough to matter at these sizes.</summary>
    private static bool PrecisionsDistortF(FisherSummary first, FisherSummary second)
    {
        double firstSpread = 1 / first.Precision!.Value;
        double secondSpread = 1 / second.Precision!.Value;
        double firstFreedom = 2.0 * (first.Observations - 1);
        double secondFreedom = 2.0 * (second.Observations - 1);
        double tail = FisherSnedecor.CDF(firstFreedom, secondFreedom, firstSpread / secondSpread);

        // F takes the variance of the means' difference from the pooled spread.
        double pooledSpread = ((firstFreedom * firstSpread) + (secondFreedom * secondSpread))
            / (firstFreedom + secondFreedom);
        double assumedVariance = (pooledSpread / first.Observations) + (pooledSpread / second.Observations);
        double variance = (firstSpread / first.Observations) + (secondSpread / second.Observations);
        double distortion = Math.Max(variance / assumedVariance, assumedVariance / variance);
        return Math.Min(tail, 1 - tail) < 0.025 && distortion > MaxDistortionOfF;
    }
}
