using Ring = (double X, double Y)[];

namespace BayesPS.Engine.Spatial;

/// <summary>The features of a file of borders as they were read, before they are set against a survey.</summary>
/// <param name="name">The file's name.</param>
internal sealed class OutlineSource(string name, IReadOnlyList<OutlineRegion> features)
{
    private const int MaxSitesChecked = 2000;

    // Metres against kilometres give a ratio of about 1,000.
    private const double MaxSizeRatio = 300;

    private const string Remedy = "It must be in the same coordinates: reproject it, for instance with ogr2ogr -t_srs.";

    // The groups of one survey share the repaired and indexed polygons.
    private (bool Geographic, double Centre, Outline Outline)? prepared;

    /// <summary>The outline for a map of these sites; an error if it cannot be in their coordinates.</summary>
    public Outline Around(MapPlaces sites, Action<string> warn, CancellationToken cancellation)
    {
        var written = Extent.Of(features.SelectMany(feature => feature.Vertices));
        if (sites.Geographic && double.IsFinite(written.Left) && !written.MayBeDegrees)
        {
            bool mayBeSwapped = new Extent(written.Bottom, written.Top, written.Left, written.Right).MayBeDegrees;
            string cause = mayBeSwapped
                ? "It seems to give the latitude first; swap its coordinates."
                : $"Those are not longitudes and latitudes. {Remedy}";
            throw Mismatch(written, sites, cause);
        }

        double centre = sites.Geographic ? sites.Extent.MiddleX : 0;
        if (prepared is not { } last || last.Geographic != sites.Geographic || Math.Abs(last.Centre - centre) > 45)
        {
            prepared = (sites.Geographic, centre, Prepare(sites.Geographic, centre, warn, cancellation));
        }

        CheckPlace(prepared.Value.Outline, written, sites, warn);
        return prepared.Value.Outline;
    }

    private Outline Prepare(bool geographic, double centre, Action<string> warn, CancellationToken cancellation)
    {
        var polygonsByName = new OrderedDictionary<string, List<Ring[]>>();
        var faults = new List<string>();
        foreach (var feature in features)
        {
            polygonsByName.TryAdd(feature.Name, []);
            foreach (Ring[] rings in feature.Polygons.Where(rings => rings[0].Length > 0))
            {
                cancellation.ThrowIfCancellationRequested();
                Ring[] placed = geographic ? Polygons.TurnToward(rings, centre) : rings;
                polygonsByName[feature.Name].AddRange(Polygons.Repair(placed, out string? fault));
                if (fault is not null)
                {
                    faults.Add($"in '{feature.Name}', {fault}");
                }
            }
        }

        OutlineRegion[] regions =
        [
            .. polygonsByName.Where(pair => pair.Value.Count > 0)
                .Select(pair => new OutlineRegion(pair.Key, pair.Value)),
        ];
        if (regions.Length == 0)
        {
            throw new BayesException("NoPolygons", $"The polygons of {name} enclose no area.");
        }

        if (faults.Count > 0)
        {
            string others = faults.Count > 1 ? $", and {faults.Count - 1:N0} more polygons have faults" : "";
            warn($"{name}: {faults[0]}{others}. All that the rings enclose is kept; check the map there.");
        }

        var repeated = features.CountBy(feature => feature.Name).Where(pair => pair.Value > 1).ToArray();
        if (repeated.Length > 0)
        {
            warn($"{name}: features with one name make one region, so {features.Count:N0} features are "
                + $"{polygonsByName.Count:N0} regions. The first such name is '{repeated[0].Key}'. "
                + "To keep them apart, add a second property to -RegionProperty.");
        }

        return new Outline(name, regions, geographic);
    }

    /// <summary>
    /// An outline may be one district of the survey, even one without a site, but not somewhere else.
    /// </summary>
    private void CheckPlace(Outline outline, Extent written, MapPlaces sites, Action<string> warn)
    {
        int stride = 1 + (sites.Count / MaxSitesChecked);
        int[] sample = [.. Enumerable.Range(0, sites.Count).Where(site => site % stride == 0)];
        int inside = sample.Count(site => outline.Covers(sites.X[site], sites.Y[site]));
        int swapped = sample.Count(site => outline.Covers(sites.Y[site], sites.X[site]));
        bool seemsSwapped = swapped > sample.Length / 2 && swapped > 2 * inside;
        if (inside == 0 && seemsSwapped)
        {
            throw Mismatch(written, sites, "It fits them only with its two coordinates swapped; swap them.");
        }

        if (inside == 0 && !sites.Geographic && written.MayBeDegrees && IsTinyBeside(written, sites.Extent))
        {
            throw Mismatch(written, sites, $"It seems to be in degrees, and the sites are not. {Remedy}");
        }

        if (inside == 0 && outline.Extent.DistanceTo(sites.Extent) > sites.Extent.Diagonal / 2)
        {
            throw Mismatch(written, sites, $"It is nowhere near them. {Remedy}");
        }

        string spans =
            $"It spans {written}, and the sites {sites.Extent}. Check that both are in the same coordinates.";
        if (inside == 0)
        {
            warn($"{name} holds none of the sites. {spans}");
        }
        else if (seemsSwapped)
        {
            warn($"{name} would hold far more of the sites with its two coordinates swapped. {spans}");
        }
        else if (sites.Extent.Diagonal > 0 && outline.Extent.Diagonal > MaxSizeRatio * sites.Extent.Diagonal)
        {
            warn($"{name} is hundreds of times as wide as the survey. {spans}");
        }
    }

    // A degree is about 100 km, so borders in degrees are small beside a survey in kilometres or metres.
    private static bool IsTinyBeside(Extent outline, Extent sites) =>
        !sites.MayBeDegrees && outline.Diagonal < sites.Diagonal / 20;

    private BayesException Mismatch(Extent written, MapPlaces sites, string cause) =>
        new("OutlineMismatch", $"{name} spans {written}, but the sites span {sites.Extent}. {cause}");
}
