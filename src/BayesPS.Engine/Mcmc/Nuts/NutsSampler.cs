using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>The settings of NUTS, beside those that every sampler has.</summary>
internal sealed record NutsOptions
{
    /// <summary>The mean acceptance to which the step is tuned. Higher means smaller steps.</summary>
    [JsonPropertyName("TargetAcceptance")]
    public double TargetAcceptance { get; init; } = 0.8;

    /// <summary>A trajectory doubles at most this many times.</summary>
    [JsonPropertyName("MaxTreeDepth")]
    public int MaxTreeDepth { get; init; } = 10;
}

/// <summary>Runs chains of NUTS on any log density, and runs them again with smaller steps if they diverge.</summary>
internal static class NutsSampler
{
    public const int DefaultWarmup = 500;

    private static readonly double[] RetryAcceptances = [0.95, 0.99];

    /// <param name="options">Options from <see cref="SamplerOptions.WithDefaults"/>.</param>
    /// <param name="nuts">The settings of the first attempt.</param>
    /// <param name="valuesPerDraw">How many doubles a chain keeps for each draw.</param>
    /// <param name="createTarget">Gives a chain its own density, and a place for its draws.</param>
    /// <param name="progress">Hears of the work done, and of retries.</param>
    /// <param name="cancellation">Stops the chains.</param>
    public static NutsDiagnostics Run(
        SamplerOptions options,
        NutsOptions nuts,
        int valuesPerDraw,
        Func<Chain, NutsTarget> createTarget,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        if (nuts is not { TargetAcceptance: > 0 and < 1, MaxTreeDepth: >= 1 and <= 20 })
        {
            throw new BayesException(
                "InvalidSamplerOption", "TargetAcceptance must be between 0 and 1, and MaxTreeDepth from 1 to 20.");
        }

        while (true)
        {
            double retry = Array.Find(RetryAcceptances, acceptance => acceptance > nuts.TargetAcceptance);

            // An attempt that diverges is discarded whole, so stopping its other chains early changes no result.
            bool abandoned = false;
            var chains = ChainRunner.Run(options, valuesPerDraw, RunChain, progress, cancellation);
            if (!abandoned)
            {
                return Diagnose(chains!, options, nuts);
            }

            string note = $"A trajectory diverged. Sampling again with smaller steps, for acceptance {retry}.";
            progress?.Report(new(0, note));
            nuts = nuts with { TargetAcceptance = retry };

            NutsChain? RunChain(Chain chain)
            {
                if (Volatile.Read(ref abandoned))
                {
                    return null;
                }

                var sampler = new NutsChain(createTarget(chain), chain, nuts, cancellation);
                sampler.WarmUp(options.Warmup!.Value);
                sampler.Sample(options.Draws, options.Thin!.Value, Abandon);
                return Abandon(sampler) ? null : sampler;
            }

            bool Abandon(NutsChain sampler)
            {
                if (retry > 0 && sampler.Divergences > 0)
                {
                    Volatile.Write(ref abandoned, true);
                }

                return Volatile.Read(ref abandoned);
            }
        }
    }

    private static NutsDiagnostics Diagnose(NutsChain[] chains, SamplerOptions options, NutsOptions nuts)
    {
        double transitions = (double)options.Chains * options.Draws * options.Thin!.Value;
        return new()
        {
            Options = nuts,
            Divergences = chains.Sum(chain => chain.Divergences),
            SaturatedShare = chains.Sum(chain => chain.Saturations) / transitions,
            MeanSteps = chains.Sum(chain => chain.Steps) / transitions,
            MinEnergyFraction = chains.Min(chain => chain.EnergyFraction),
        };
    }
}
