namespace BayesPS.Engine.Species;

/// <summary>Says when estimates of diversity are not to be believed.</summary>
internal static class DiversityChecks
{
    // With this many doubletons, a sample from any community would hold a singleton but for a few chances in 100.
    private const int DoubletonsThatImplySingletons = 5;

    // Below this coverage the interval of EstimatedShannon fell well short of its level in the coverage experiment.
    private const double MinCoverage = 0.8;

    public static IEnumerable<string> OfSample(DiversitySample sample, SampleSummary summary)
    {
        if (summary.Singletons == summary.Species)
        {
            string remedy = sample.Units is null ? " If the data are presences, add -Incidence." : "";
            yield return "No species was seen twice, so the sample sets no upper limit on the diversity, and estimates "
                + $"beyond it are not to be relied on.{remedy}";
        }

        if (summary.Singletons == 0 && summary.Doubletons >= DoubletonsThatImplySingletons)
        {
            yield return $"No species was seen once, though {summary.Doubletons} were seen twice. If singletons were "
                + "filtered out, the coverage of 1 and all estimates beyond the sample are wrong.";
        }
    }

    public static IEnumerable<string> OfAsymptotes(SampleSummary summary)
    {
        double coverage = 1 - summary.CoverageDeficit;
        if (coverage < MinCoverage && summary.Singletons < summary.Species)
        {
            yield return $"The sample covers only {100 * coverage:F0}% of its community, so EstimatedShannon, like "
                + "EstimatedSpecies, is a lower bound, and its interval may lie below the truth. "
                + "Compare samples with Get-SpeciesCurve -EqualCoverage.";
        }
    }

    public static IEnumerable<string> OfExtrapolation(DiversitySample sample, double largestSize)
    {
        // The margin keeps a size that was solved for from passing the limit by its rounding error.
        if (largestSize > 2 * sample.Size * (1 + 1e-6))
        {
            yield return $"A size of {largestSize:N0} is more than twice the sample of {sample.Size:N0} "
                + $"{sample.SizeNoun}s. That far out Species tends to be too low, and its interval too narrow.";
        }
    }
}
