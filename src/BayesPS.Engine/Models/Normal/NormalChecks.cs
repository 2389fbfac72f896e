using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Normal;

/// <summary>Finds a normal fit that a prior or the rounding of the values decides.</summary>
internal static class NormalChecks
{
    // A conflict is data that the prior would give less than once in a thousand samples.
    private const double ConflictQuantile = 0.9995;
    private const double ConflictDeviations = 3.29;

    // This far out a prior is a slip of units, even if a large sample overcomes it.
    private const double GrossConflictDeviations = 6;

    // With two or three values, Sigma's mean grows without limit with the scale of its prior.
    private const int MaxValuesWithoutMean = 3;
    private const double VagueScaleRatio = 30;

    // Rounding to a step biases a normal mean by 0.002 steps when σ is half a step, and by 0.14 when it is a fifth.
    private const double MinStdDevInSteps = 0.45;

    public static IEnumerable<string> Warnings(
        SampleMoments sample, NormalPriors priors, string[] withoutVariance, NormalTarget target)
    {
        string?[] warnings =
        [
            InfiniteVariance(sample, withoutVariance),
            LostDigits(target),
            MuPriorConflict(sample, priors, target),
            SigmaPriorConflict(sample, priors),
            SigmaPriorTail(sample, priors),
            CoarseValues(sample),
        ];
        return warnings.OfType<string>();
    }

    private static string? InfiniteVariance(SampleMoments sample, string[] parameters) => parameters.Length == 0
        ? null
        : $"With {sample.Count} values the posterior of {string.Join(" and ", parameters)} has no finite variance, "
            + "so medians are reported in place of means. Add values, or give -SigmaPrior.";

    private static string? LostDigits(NormalTarget target)
    {
        double size = Math.Abs(target.Centre);
        double spacing = Math.BitIncrement(size) - size;
        return target.Unit * target.MuSpread(1) >= 4 * spacing
            ? null
            : $"Mu is known more finely than a double can show near {target.Centre:G6}, so its draws and interval are "
                + "rounded. Subtract that offset from the values.";
    }

    private static string? MuPriorConflict(SampleMoments sample, NormalPriors priors, NormalTarget target)
    {
        if (priors is not { MuMean: { } mean, MuStdDev: { } deviation })
        {
            return null;
        }

        // The sample mean's own error is Student's, which is wide for few values.
        double studentQuantile = StudentT.InvCDF(0, 1, Math.Min(sample.Count - 1, 1000), ConflictQuantile);
        double samplingMargin = studentQuantile * sample.StdDev / Math.Sqrt(sample.Count);
        if (Math.Abs(mean - sample.Mean) <= double.Hypot(ConflictDeviations * deviation, samplingMargin))
        {
            return null;
        }

        string peaks = target.SecondPeak is null ? "" : ", and the posterior has two peaks";
        return $"-MuPrior ({mean}, {deviation}) conflicts with the data, whose mean is {sample.Mean:G10}{peaks}. "
            + "Check its units.";
    }

    private static string? SigmaPriorConflict(SampleMoments sample, NormalPriors priors)
    {
        if (priors.SigmaScale is not { } scale)
        {
            return null;
        }

        // The prior lowers log σ by about z²/2(n − 1), and the standard deviation of log σ is 1/√(2(n − 1)).
        double z = sample.RootMeanSquare / scale;
        double shiftInStdDevs = z * z / Math.Sqrt(2 * (sample.Count - 1.0));
        bool conflicts = z > GrossConflictDeviations || (z > ConflictDeviations && shiftInStdDevs > 0.5);
        return conflicts
            ? $"-SigmaPrior ({scale}) conflicts with the data, whose spread is {sample.RootMeanSquare:G4}. "
                + "Check its units."
            : null;
    }

    private static string? SigmaPriorTail(SampleMoments sample, NormalPriors priors) =>
        sample.Count <= MaxValuesWithoutMean && priors.SigmaScale > VagueScaleRatio * sample.StdDev
            ? $"With {sample.Count} values, -SigmaPrior ({priors.SigmaScale}) decides the estimate of Sigma, for it is "
                + $"far wider than their spread of {sample.StdDev:G4}. Check its units, or add values."
            : null;

    private static string? CoarseValues(SampleMoments sample)
    {
        double[] levels = sample.FewLevels;
        if (levels.Length < 2)
        {
            return null;
        }

        double step = levels.Zip(levels.Skip(1), (lower, higher) => higher - lower).Min();
        return sample.StdDev >= MinStdDevInSteps * step
            ? null
            : $"The {sample.Count} values take only {levels.Length} levels, and their spread ({sample.StdDev:G3}) is "
                + $"less than half the step between levels ({step:G3}). If they are rounded, the rounding decides "
                + "Sigma and the interval for Mu is too narrow: record more digits. If they are categories, "
                + "use Get-DirichletPosteriorMean.";
    }
}
