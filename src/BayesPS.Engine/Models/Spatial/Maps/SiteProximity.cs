using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>How far places are from the nearest site of a fit, in the units of its range.</summary>
internal sealed class SiteProximity
{
    private const int MaxSitesSampled = 2000;

    private readonly CoordinateFrame frame;
    private readonly KdTree tree;

    public SiteProximity(SglmmData data, CancellationToken cancellation)
    {
        frame = new CoordinateFrame(data.Points, data.Geographic);
        Point[] sites = Point.From(frame.Place(data.Points).Distinct(out _));
        tree = new KdTree(sites, cancellation);
        int stride = 1 + (sites.Length / MaxSitesSampled);
        double[] spacings =
        [
            .. sites.Where((_, site) => site % stride == 0)
                .Select(site => DistanceToNearest(site, rank: Math.Min(2, sites.Length)))
                .Order(),
        ];
        Spacing = spacings[spacings.Length / 2];
    }

    /// <summary>The median distance from a site to the next.</summary>
    public double Spacing { get; }

    public double[] Distances(SglmmPoints places) =>
        Array.ConvertAll(Point.From(frame.Place(places)), place => DistanceToNearest(place, rank: 1));

    private double DistanceToNearest(Point place, int rank)
    {
        Span<int> found = stackalloc int[rank];
        Span<double> squares = stackalloc double[rank];
        tree.Nearest(place, int.MaxValue, found, squares);
        return frame.Scale * Math.Sqrt(squares[^1]);
    }
}
