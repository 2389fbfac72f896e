using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Normal;

/// <summary>Samples the mean and standard deviation of a normal population.</summary>
public static class NormalSampler
{
    // Over a stage this long a rate's standard error is under 0.02, so chance does not push a good scale out of the
    // band.
    private const int StageSweeps = 1000;
    private const int DefaultWarmup = 3 * StageSweeps;
    private const int MaxStagesReported = 100;

    // A sweep costs far less than a draw's diagnostics, and ten leave the draws all but independent.
    private const int DefaultThin = 10;

    public static NormalResult Fit(
        SampleMoments sample,
        NormalPriors priors,
        SamplerOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        priors.Validate();
        RequireProper(sample, priors);
        options = options.WithDefaults(DefaultWarmup, DefaultThin);
        var target = NormalTarget.For(sample, priors);
        var runs = ChainRunner.Run(options, 2, chain => Sample(target, options, chain), progress, cancellation);
        foreach (string note in runs.SelectMany(run => run.Notes))
        {
            progress?.Report(new(Note: note));
        }

        ParameterDraws[] draws =
        [
            new("Mu", Support.Real, [.. runs.Select(run => run.Mu)]),
            new("Sigma", Support.Positive, [.. runs.Select(run => run.Sigma)]),
        ];
        var posterior = Posterior.Summarize(options, draws, cancellation);
        string[] heavy = WithoutVariance(sample.Count, priors);
        var estimates = posterior.Estimates.Select(each => heavy.Contains(each.Parameter) ? AsMedian(each) : each);
        return new()
        {
            Observations = sample.Count,
            SampleMean = sample.Mean,
            SampleStdDev = sample.StdDev,
            Priors = priors,
            MuAcceptance = runs.Average(run => run.Rates.Mu),
            SigmaAcceptance = runs.Average(run => run.Rates.Sigma),
            Posterior = posterior with { Estimates = [.. estimates] },
            Warnings = [.. NormalChecks.Warnings(sample, priors, heavy, target), .. posterior.Warnings],
        };
    }

    /// <summary>Runs the stages of warm-up, adapting after each whole one, and returns a line about each.</summary>
    internal static List<string> WarmUp(NormalChain state, int sweeps, Chain chain)
    {
        var notes = new List<string>();
        for (int stage = 1; sweeps > 0; stage++)
        {
            int length = sweeps < 2 * StageSweeps ? sweeps : StageSweeps;
            sweeps -= length;
            state.Sweep(length);
            chain.Advance(length);
            var rates = state.TakeRates();
            if (length >= StageSweeps)
            {
                state.MuScale = NormalChain.Adapt(state.MuScale, rates.Mu);
                state.SigmaScale = NormalChain.Adapt(state.SigmaScale, rates.Sigma);
            }

            if (stage <= MaxStagesReported)
            {
                notes.Add(
                    $"Chain {chain.Index + 1}, stage {stage}: acceptance Mu {rates.Mu:F3}, Sigma {rates.Sigma:F3}; "
                        + $"next scales Mu {state.MuScale:G4}, Sigma {state.SigmaScale:G4}.");
            }
        }

        return notes;
    }

    private static ChainRun Sample(NormalTarget target, SamplerOptions options, Chain chain)
    {
        var state = new NormalChain(target, chain.Random);
        var notes = WarmUp(state, options.Warmup!.Value, chain);
        double[] mu = new double[options.Draws];
        double[] sigma = new double[options.Draws];
        int thin = options.Thin!.Value;
        for (int draw = 0; draw < mu.Length; draw++)
        {
            state.Sweep(thin);
            chain.Advance(thin);
            mu[draw] = state.Mu;
            sigma[draw] = state.Sigma;
        }

        var rates = state.TakeRates();
        notes.Add($"Chain {chain.Index + 1}, scales frozen: acceptance Mu {rates.Mu:F3}, Sigma {rates.Sigma:F3}.");
        return new(mu, sigma, rates, notes);
    }

    private static void RequireProper(SampleMoments sample, NormalPriors priors)
    {
        bool flat = priors is { MuMean: null, SigmaScale: null };
        if (flat && sample.Count < 3)
        {
            throw new BayesException(
                "TooFewValues",
                $"No posterior exists for {sample.Count} {(sample.Count == 1 ? "value" : "values")}: with flat priors, "
                    + "its tail in Sigma has infinite area. Give at least 3 values, or 2 and -SigmaPrior.");
        }

        if (sample.Count < 2)
        {
            throw new BayesException("TooFewValues", "Fewer than 2 values say nothing about Sigma. Give at least 2.");
        }

        if (sample.RootMeanSquare == 0)
        {
            throw new BayesException(
                "NoVariation",
                $"No posterior exists: all {sample.Count} values equal {sample.Mean}, so the likelihood grows without "
                    + "limit as Sigma nears 0. Record them with more digits.");
        }
    }

    /// <summary>
    /// The parameters whose posterior variance is infinite. Under a flat prior σ's tail falls as σ^−(n−1), or as σ^−n
    /// given a prior on μ.
    /// </summary>
    private static string[] WithoutVariance(long count, NormalPriors priors) => priors switch
    {
        { SigmaScale: null, MuMean: null } when count < 5 => ["Mu", "Sigma"],
        { SigmaScale: null } when count < 4 => ["Sigma"],
        _ => [],
    };

    private static ParameterEstimate AsMedian(ParameterEstimate estimate) => estimate with
    {
        Estimate = estimate.Median,
        StdDev = null,
        Mcse = null,
        Note = "The estimate is the median: the posterior variance is infinite.",
    };

    private sealed record ChainRun(double[] Mu, double[] Sigma, (double Mu, double Sigma) Rates, List<string> Notes);
}
