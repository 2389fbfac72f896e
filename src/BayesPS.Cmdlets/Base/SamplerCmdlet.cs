using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Cmdlets;

/// <summary>A command that runs Markov chains.</summary>
public abstract class SamplerCmdlet : InferenceCmdlet
{
    /// <summary>The number of chains: 4 by default.</summary>
    [Parameter]
    [ValidateRange(1, 256)]
    public int Chains { get; set; } = 4;

    /// <summary>The draws kept per chain: 2,500 by default.</summary>
    [Parameter]
    [ValidateRange(1, 10_000_000)]
    public int Draws { get; set; } = 2500;

    /// <summary>The sweeps that each chain makes before it keeps any. The model chooses the default.</summary>
    [Parameter]
    [ValidateRange(0, 100_000_000)]
    public int? Warmup { get; set; }

    /// <summary>The sweeps made for each kept draw. The model chooses the default.</summary>
    [Parameter]
    [ValidateRange(1, 100_000)]
    public int? Thin { get; set; }

    /// <summary>The settings for one group, whose random stream follows from its name and its data.</summary>
    private protected SamplerOptions SamplerOptionsFor(GroupWork work, DataDigest data) => new()
    {
        Chains = Chains,
        Draws = Draws,
        Warmup = Warmup,
        Thin = Thin,
        Level = Level,
        Seed = Seed,
        Stream = data.Stream(work.Group),
        Threads = work.Threads,
    };
}
