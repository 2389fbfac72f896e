namespace BayesPS.Engine.Mcmc;

/// <summary>The verdict on a set of chains, and what to change when it is no.</summary>
internal static class Convergence
{
    /// <summary>The largest R-hat that passes.</summary>
    public const double MostRhat = 1.01;

    /// <summary>The smallest bulk or tail effective sample size that passes.</summary>
    public const double LeastEss = 400;

    private const int ParametersNamed = 3;

    /// <summary>One warning that names every check that fails; none when the chains have converged.</summary>
    /// <param name="estimates">The parameters' summaries.</param>
    /// <param name="chains">The number of chains.</param>
    /// <param name="draws">The draws in each.</param>
    public static IReadOnlyList<string> Warnings(IReadOnlyList<ParameterEstimate> estimates, int chains, int draws)
    {
        // A few equal draws do not show that a parameter is constant.
        var judged = estimates.Where(estimate => estimate.StdDev != 0 || (long)chains * draws < LeastEss).ToArray();
        var unknown = judged.Where(estimate => estimate.EssBulk is null).ToArray();
        var unmixed = judged.Where(estimate => estimate.Rhat > MostRhat).OrderByDescending(estimate => estimate.Rhat).ToArray();
        var scarce = judged.Where(estimate => Ess(estimate) < LeastEss).OrderBy(Ess).ToArray();

        var findings = new List<string>();
        if (unknown.Length > 0)
        {
            findings.Add($"{Name(unknown, estimate => estimate.Note?.TrimEnd('.').ToLowerInvariant())} cannot be checked");
        }

        if (unmixed.Length > 0)
        {
            findings.Add($"R-hat is above {MostRhat} for {Name(unmixed, estimate => $"{estimate.Rhat:F3}")}");
        }

        if (scarce.Length > 0)
        {
            findings.Add($"the effective sample size is below {LeastEss} for {Name(scarce, estimate => $"{Math.Floor(Ess(estimate) ?? 0)}")}");
        }

        if (findings.Count == 0)
        {
            return [];
        }

        // R-hat reaches 1.01 at about 100 effective draws a chain; twice the shortfall leaves room for chance.
        double shortfall = Math.Max(2, 2 * Math.Max(LeastEss, 100.0 * chains) / (judged.Min(Ess) ?? 1));
        string advice = $"Try -Draws {Math.Min(10_000_000, RoundUp(draws * shortfall)):F0} or a larger -Thin{(unmixed.Length > 0 ? ", and a longer -Warmup" : "")}.";
        return [$"The chains have not converged: {string.Join("; ", findings)}. {advice}"];
    }

    private static double? Ess(ParameterEstimate estimate) => estimate.EssTail < estimate.EssBulk ? estimate.EssTail : estimate.EssBulk;

    private static double RoundUp(double count)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(count)));
        return Math.Ceiling(count / unit) * unit;
    }

    private static string Name(ParameterEstimate[] estimates, Func<ParameterEstimate, string?> detail) =>
        string.Join(", ", estimates.Take(ParametersNamed).Select(estimate => $"{estimate.Parameter} ({detail(estimate)})"))
        + (estimates.Length > ParametersNamed ? $" and {estimates.Length - ParametersNamed} more" : "");
}
