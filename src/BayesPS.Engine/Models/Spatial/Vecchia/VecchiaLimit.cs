using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Refuses work that would not fit in memory, or that dense algebra does better, before any of its arithmetic starts.
/// </summary>
internal static class VecchiaLimit
{
    // Each site past the first few factors a matrix of its neighbours; this bounds sites × neighbours³.
    private const double MaxWork = 2e12;

    // A member of a clique has three indices, and up to four numbers: c, two derivatives and A⁻¹c.
    private const int BytesPerMember = (3 * sizeof(int)) + (4 * sizeof(double));

    // The vectors of the mode, the gradient and the rows.
    private const int BytesPerSite = 40 * sizeof(double);

    /// <summary>What can be told from the counts alone, before the neighbours are found.</summary>
    public static void CheckCounts(int sites, int neighbors)
    {
        if ((sites - neighbors) * Math.Pow(neighbors, 3) > MaxWork || neighbors > DenseLimit.MaxSites / 4)
        {
            int maxNeighbors = (int)Math.Min(Math.Cbrt(MaxWork / sites), DenseLimit.MaxSites / 4);
            throw new BayesException(
                "TooManyNeighbors",
                $"{neighbors:N0} neighbours for each of {sites:N0} sites would take too long, as the work grows "
                + $"with their cube. Give -Neighbors at most {maxNeighbors:N0} (20 to 40 is usual), or use "
                + "-Method Laplace for the exact prior.");
        }

        double members = sites * (neighbors + 1.0);
        Require((members * BytesPerMember) + ((double)sites * BytesPerSite), members, sites, neighbors);
    }

    /// <summary>The whole need, once the factor's shape is known and before its memory is taken.</summary>
    public static void CheckFactor(SparseCholesky factor, int neighbors)
    {
        Cliques cliques = factor.Tree.Cliques;
        double memberBytes = (double)cliques.Members.Length * BytesPerMember;
        double siteBytes = (double)cliques.Vertices * BytesPerSite;
        Require(factor.Bytes + memberBytes + siteBytes, factor.Schedule.LargestBuffer, cliques.Vertices, neighbors);
    }

    /// <summary>Drawing a field needs only the cliques, their vectors and the ordering.</summary>
    public static void CheckDraw(int places, int neighbors)
    {
        double members = places * (neighbors + 1.0);
        double bytes = (members * (sizeof(int) + sizeof(double))) + ((double)places * BytesPerSite);
        Require(bytes, members, $"Drawing a field at {places:N0} places", "Use fewer places.");
    }

    private static void Require(double bytes, double longestArray, int sites, int neighbors) => Require(
        bytes,
        longestArray,
        $"-Method Vecchia, for {sites:N0} sites with {neighbors:N0} neighbours each,",
        "Lower -Neighbors, pool the rows into larger cells, or use -Method QPEM.");

    private static void Require(double bytes, double longestArray, string work, string remedy)
    {
        MemoryBudget.Reserve(bytes);

        // Garbage counts as used until it is collected, which is worth the wait only when it decides the matter.
        long total = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        long free = total - GC.GetTotalMemory(forceFullCollection: false);
        if (bytes > free)
        {
            free = total - GC.GetTotalMemory(forceFullCollection: true);
        }

        if (bytes > free)
        {
            throw new BayesException(
                "NotEnoughMemory",
                $"{work} needs at least {bytes / 1e9:F2} GB of memory, and {free / 1e9:F2} GB is left. {remedy}");
        }

        if (longestArray > Array.MaxLength)
        {
            throw new BayesException(
                "TooManySites",
                $"{work} needs an array of more than {Array.MaxLength:N0} numbers, which is the most that "
                + $".NET allows. {remedy}");
        }
    }
}
