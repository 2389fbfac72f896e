namespace BayesPS.Engine.Mcmc;

/// <summary>The verdict on a set of chains, and what to change when it is no.</summary>
public static class Convergence
{
    /// <summary>The largest R-hat that passes.</summary>
    public const double MostRhat = 1.01;

    /// <summary>The smallest bulk or tail effective sample size that passes.</summary>
    public const double LeastEss = 400;

    private const int ParametersNamed = 3;

    /// <summary>A sentence that names every check that fails; null when the chains have converged.</summary>
    /// <param name="estimates">The parameters' summaries.</param>
    /// <param name="draws">The draws of each, in all chains together.</param>
    public static string? Findings(IReadOnlyList<ParameterEstimate> estimates, long draws)
    {
        // A few equal draws do not show that a parameter is constant.
        var judged = estimates.Where(estimate => estimate.StdDev != 0 || draws < LeastEss).ToArray();
        var highRhat = judged.Where(estimate => estimate.Rhat > MostRhat).OrderByDescending(estimate => estimate.Rhat);
        var lowEss = judged.Where(estimate => Ess(estimate) < LeastEss).OrderBy(Ess);
        var undiagnosed = judged.Where(estimate => estimate.EssBulk is null);
        string?[] findings =
        [
            Name($"R-hat is above {MostRhat} for", highRhat, estimate => $"{estimate.Rhat:F3}"),
            Name($"the effective sample size is below {LeastEss} for", lowEss, WholeEss),
            Name("there are no diagnostics for", undiagnosed, Reason),
        ];
        string failed = string.Join("; ", findings.OfType<string>());
        return failed.Length > 0 ? $"The chains have not converged: {failed}." : null;

        static string WholeEss(ParameterEstimate estimate) => $"{Math.Floor(Ess(estimate) ?? 0)}";

        static string? Reason(ParameterEstimate estimate) => estimate.Note?.TrimEnd('.').ToLowerInvariant();
    }

    /// <summary>What to change in a sampler's settings, given that its chains have not converged.</summary>
    internal static string Advice(
        IReadOnlyList<ParameterEstimate> estimates, SamplerOptions used, bool suggestThinning = true)
    {
        // R-hat reaches 1.01 at about 100 effective draws a chain; twice the shortfall leaves room for chance.
        double wanted = Math.Max(LeastEss, 100.0 * used.Chains);
        double reached = estimates.Min(Ess) ?? ((double)used.Chains * used.Draws);
        double shortfall = Math.Max(2, 2 * wanted / reached);
        string warmup = estimates.Any(estimate => estimate.Rhat > MostRhat) ? ", and a longer -Warmup" : "";
        string thin = suggestThinning ? " or a larger -Thin" : "";
        return $"Try -Draws {Math.Min(10_000_000, RoundUp(used.Draws * shortfall)):F0}{thin}{warmup}.";
    }

    private static double? Ess(ParameterEstimate estimate) =>
        estimate.EssTail < estimate.EssBulk ? estimate.EssTail : estimate.EssBulk;

    private static double RoundUp(double count)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(count)));
        return Math.Ceiling(count / unit) * unit;
    }

    private static string? Name(
        string finding,
        IEnumerable<ParameterEstimate> failing,
        Func<ParameterEstimate, string?> detail)
    {
        var estimates = failing.ToArray();
        string more = estimates.Length > ParametersNamed ? $" and {estimates.Length - ParametersNamed} more" : "";
        var named = estimates.Take(ParametersNamed).Select(estimate => $"{estimate.Parameter} ({detail(estimate)})");
        return estimates.Length == 0 ? null : $"{finding} {string.Join(", ", named)}{more}";
    }
}
