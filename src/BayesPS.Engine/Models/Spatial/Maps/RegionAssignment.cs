namespace BayesPS.Engine.Spatial;

/// <summary>Points sorted into the regions of an outline.</summary>
internal sealed class RegionAssignment
{
    private readonly Outline outline;
    private readonly RegionMembers[] members;

    /// <param name="regionsOf">The regions that a point counts in, by its index.</param>
    public RegionAssignment(
        Outline outline,
        SglmmPoints points,
        double[] weights,
        Func<int, List<int>> regionsOf,
        CancellationToken cancellation)
    {
        this.outline = outline;
        Points = points;
        List<int>[] pointsOf = [.. outline.Regions.Select(_ => new List<int>())];
        for (int point = 0; point < points.Count; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            var regions = regionsOf(point);
            SharedPoints += regions.Count > 1 ? 1 : 0;
            foreach (int region in regions)
            {
                pointsOf[region].Add(point);
            }
        }

        members = Array.ConvertAll(pointsOf, own => new RegionMembers([.. own], [.. own.Select(i => weights[i])]));
    }

    public SglmmPoints Points { get; private set; }

    /// <summary>One for each of the outline's regions.</summary>
    public IReadOnlyList<RegionMembers> Members => members;

    /// <summary>The number of points that count in more than one region.</summary>
    public int SharedPoints { get; }

    public IEnumerable<int> EmptyRegions =>
        Enumerable.Range(0, members.Length).Where(region => members[region].Points.Length == 0);

    /// <summary>Gives each region that fell between the points of a grid one point in its interior.</summary>
    public void FillEmptyRegions(SglmmData data)
    {
        List<double> x = [.. Points.X];
        List<double> y = [.. Points.Y];
        foreach (int region in EmptyRegions)
        {
            var interior = Polygons.InteriorPoint(outline.Regions[region]);
            members[region] = new([x.Count], [1]);
            x.Add(interior.X);
            y.Add(interior.Y);
        }

        Points = GridPoints.At(data, [.. x], [.. y]);
    }
}
