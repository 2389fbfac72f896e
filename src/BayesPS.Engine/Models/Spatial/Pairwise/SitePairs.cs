using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>
/// The pairs of sites that lie within a radius, found through cells of that width in time proportional to their number.
/// </summary>
internal sealed class SitePairs
{
    public const int MaxPairs = 20_000_000;

    // A pair at exactly the radius belongs, whatever rounding the coordinates have been through.
    private const double RoundingMargin = 1 + 1e-7;

    // On a square grid, this neighbour lies three spacings away.
    private const int DefaultNeighbor = 26;
    private const int RadiusSample = 1000;

    private readonly List<int> first = [], second = [];

    /// <exception cref="BayesException">There are more than <see cref="MaxPairs"/>.</exception>
    public SitePairs(Locations sites, double radius, CancellationToken cancellation)
    {
        // Coordinates lie within ±½, so cells no narrower than this have indices that fit an int.
        double maxDistance = radius * RoundingMargin;
        double width = Math.Max(maxDistance, 1e-9);
        var cells = new Dictionary<(int X, int Y, int Z), List<int>>();
        int depth = sites.Dimensions - 2;
        for (int site = 0; site < sites.Count; site++)
        {
            cancellation.ThrowIfCancellationRequested();
            var home = (X: Cell(sites.X[site]), Y: Cell(sites.Y[site]), Z: Cell(sites.Z[site]));
            int before = Count;
            for (int z = -depth; z <= depth; z++)
            {
                for (int around = 0; around < 9; around++)
                {
                    var cell = (home.X + (around / 3) - 1, home.Y + (around % 3) - 1, home.Z + z);
                    if (cells.TryGetValue(cell, out var earlier))
                    {
                        AddPairs(sites, site, earlier, maxDistance);
                    }
                }
            }

            first.Sort(before, Count - before, null);
            cells.TryAdd(home, []);
            cells[home].Add(site);
        }

        Distances = new double[Count];
        for (int pair = 0; pair < Count; pair++)
        {
            Distances[pair] = sites.Distance(first[pair], second[pair]);
        }

        int Cell(double coordinate) => (int)Math.Floor(coordinate / width);
    }

    public int Count => first.Count;

    /// <summary>Each pair's site of lower index.</summary>
    public ReadOnlySpan<int> First => CollectionsMarshal.AsSpan(first);

    public ReadOnlySpan<int> Second => CollectionsMarshal.AsSpan(second);

    public double[] Distances { get; }

    /// <summary>
    /// The median distance from a site to its 26th nearest neighbour, or to the farthest of the nearest quarter of the
    /// sites.
    /// </summary>
    public static double DefaultRadius(Locations sites, CancellationToken cancellation)
    {
        Point[] points = Point.From(sites);
        var tree = new KdTree(points, cancellation);

        // A site is its own nearest point.
        var found = new int[Math.Clamp(sites.Count / 4, 2, DefaultNeighbor) + 1];
        double[] squares = new double[found.Length];
        double[] farthest = new double[Math.Min(sites.Count, RadiusSample)];
        for (int sample = 0; sample < farthest.Length; sample++)
        {
            tree.Nearest(points[(long)sample * sites.Count / farthest.Length], sites.Count, found, squares);
            farthest[sample] = squares[^1];
        }

        Array.Sort(farthest);
        return Math.Sqrt(farthest[farthest.Length / 2]);
    }

    /// <summary>The number of sites that belong to some pair.</summary>
    public int CountPairedSites() => first.Union(second).Count();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs(Locations sites, int site, List<int> earlier, double maxDistance)
    {
        foreach (int other in earlier)
        {
            if (sites.Distance(other, site) <= maxDistance)
            {
                first.Add(other);
                second.Add(site);
            }
        }

        if (Count > MaxPairs)
        {
            throw new BayesException(
                "TooManyPairs",
                $"More than {MaxPairs:N0} pairs of sites lie within the radius, which is the limit. Give a smaller "
                + "-Radius, or use -Method Vecchia.");
        }
    }
}
