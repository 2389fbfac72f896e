namespace BayesPS.Engine.Spatial.Em;

/// <summary>The warning of AEMG and APEM, which take each posterior to be the Gaussian at its mode.</summary>
internal static class GaussianCaution
{
    /// <summary>
    /// If most sites hold one outcome only, their posteriors are far from Gaussian, and the method can lose most of the
    /// variance whether or not it converges. Otherwise the measured error decides.
    /// </summary>
    public static string[] For(PooledRows rows, SglmmMethod method, SglmmMethod better, double? error)
    {
        bool binomial = rows.Family == SglmmFamily.Binomial;
        int extreme = Enumerable.Range(0, rows.SiteCount).Count(HoldsOneOutcome);
        if (2 * extreme <= rows.SiteCount)
        {
            return LaplaceCheck.Warning(method, error ?? 0, $"{better} or EP");
        }

        string outcome = binomial ? "only successes or only failures" : "only zeros";
        return
        [
            $"{extreme} of the {rows.SiteCount} sites hold {outcome}, so {method} is likely to understate the "
            + $"variance badly. Use -Method {better} or EP.",
        ];

        bool HoldsOneOutcome(int site)
        {
            Range pools = rows.First[site]..rows.First[site + 1];
            double total = rows.Response[pools].Sum();
            return total == 0 || (binomial && total == rows.Size[pools].Sum());
        }
    }
}
