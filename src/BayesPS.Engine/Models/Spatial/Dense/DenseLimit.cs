using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>Refuses dense algebra that would take too long or not fit in memory, before any of it starts.</summary>
internal static class DenseLimit
{
    public const int MaxSites = 10_000;

    // The covariance, its factor and room for one more such matrix.
    private const double BytesPerSquaredSite = 3 * sizeof(double);

    public static void Check(int count, string work, string things, string remedy)
    {
        if (count > MaxSites)
        {
            throw new BayesException(
                "TooManySites", $"{work} takes at most {MaxSites:N0} {things}, and there are {count:N0}. {remedy}");
        }

        double needed = BytesPerSquaredSite * count * count;
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available && available > 0)
        {
            throw new BayesException(
                "NotEnoughMemory",
                $"{work} needs {needed / 1e9:F1} GB for {count:N0} {things}, and there are {available / 1e9:F1} "
                + $"GB. {remedy}");
        }

        MemoryBudget.Reserve(needed);
    }
}
