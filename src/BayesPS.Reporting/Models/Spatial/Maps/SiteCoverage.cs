using BayesPS.Engine.Spatial;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>A fit's sites, and how remote from them each place of a map is.</summary>
internal sealed class SiteCoverage
{
    // A site is near within the distance of this correlation, or within the sites' own spacing if that is more.
    private const double NearCorrelation = 0.5;

    public SiteCoverage(SglmmResult fit, MapPlaces places, CancellationToken cancellation)
    {
        var sites = MapPlaces.Of(fit.Data);
        Sites = [.. sites.X.Zip(sites.Y).Distinct().Select(site => new DataPoint(site.First, site.Second))];
        var proximity = new SiteProximity(fit.Data, cancellation);
        double reach = SpatialMaps.HasField(fit) ? FieldCharts.DistanceAt(fit, NearCorrelation) : 0;
        double near = Math.Max(reach, proximity.Spacing);
        Remoteness = Array.ConvertAll(
            proximity.Distances(new() { X = places.X, Y = places.Y }),
            distance => Math.Clamp((distance / near) - 1, 0, 1));
        Note = $"Colours fade where no site is within {Wording.Roughly(near)}{(sites.Geographic ? " km" : "")}.";
    }

    public IReadOnlyList<DataPoint> Sites { get; }

    /// <summary>For each place: 0 if a site is near, rising to 1 at twice that distance.</summary>
    public double[] Remoteness { get; }

    public string Note { get; }
}
