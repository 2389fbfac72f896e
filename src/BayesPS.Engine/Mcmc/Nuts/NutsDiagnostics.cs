using System.Text.Json.Serialization;

namespace BayesPS.Engine.Mcmc;

/// <summary>What NUTS itself can tell of its kept transitions, over all chains.</summary>
internal sealed record NutsDiagnostics
{
    private const double MaxSaturatedShare = 0.05;
    private const double MinPassingEnergyFraction = 0.3;

    /// <summary>The settings of the attempt that was kept.</summary>
    [JsonPropertyName("Options")]
    public required NutsOptions Options { get; init; }

    [JsonPropertyName("Divergences")]
    public required int Divergences { get; init; }

    /// <summary>The share of trajectories that the limit on their depth cut short.</summary>
    [JsonPropertyName("SaturatedShare")]
    public required double SaturatedShare { get; init; }

    /// <summary>Leapfrog steps a transition.</summary>
    [JsonPropertyName("MeanSteps")]
    public required double MeanSteps { get; init; }

    /// <summary>The least E-BFMI of any chain (Betancourt 2017); null with too few draws.</summary>
    [JsonPropertyName("MinEnergyFraction")]
    public required double? MinEnergyFraction { get; init; }

    /// <summary>The posterior, with these checks joined to its verdict and advice that suits NUTS.</summary>
    public Posterior Judge(Posterior posterior)
    {
        List<string> warnings = [];
        var used = posterior.Options;
        if (Convergence.Findings(posterior.Estimates, (long)used.Chains * used.Draws) is { } findings)
        {
            warnings.Add($"{findings} {Convergence.Advice(posterior.Estimates, used, suggestThinning: false)}");
        }

        if (Divergences > 0)
        {
            warnings.Add(
                $"{Divergences:N0} of the trajectories diverged, even with steps tuned to acceptance "
                + $"{Options.TargetAcceptance}, so part of the posterior may have been missed. Give the scales tighter "
                + "priors with -Prior, drop group terms that have few groups, or raise -TargetAcceptance.");
        }

        if (SaturatedShare > MaxSaturatedShare)
        {
            warnings.Add(
                $"{SaturatedShare:P0} of the trajectories reached the tree depth of {Options.MaxTreeDepth} before they "
                + "turned. Look for parameters that the data cannot tell apart, or raise -MaxTreeDepth and -Warmup.");
        }

        if (MinEnergyFraction < MinPassingEnergyFraction)
        {
            warnings.Add(
                $"A chain explored the energy levels poorly (E-BFMI {MinEnergyFraction:F2}, below "
                + $"{MinPassingEnergyFraction}), so the posterior's tails may be wrong. "
                + "Give priors with lighter tails.");
        }

        return posterior with { Converged = warnings.Count == 0, Warnings = warnings };
    }
}
