using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Where each direction was measured, and the half-angle of its confidence cone if that is known.</summary>
internal sealed class SiteColumns(AngleSource latitudes, AngleSource longitudes, AngleSource? cones)
{
    private static readonly string[] LatitudeNames =
        ["SiteLatitude", "site_lat", "SiteLat", "slat", "lat", "Latitude", "sample_lat", "average_lat"];

    private static readonly string[] LongitudeNames =
    [
        "SiteLongitude", "site_lon", "SiteLon", "SiteLong", "slon", "slong", "lon", "Longitude", "Long", "Lng",
        "sample_lon", "average_lon",
    ];

    private static readonly string[] ConeNames =
        ["Alpha95", "dir_alpha95", "site_alpha95", "sample_alpha95", "average_alpha95", "a95", "α95"];

    private static readonly AngleSource.Bounds Latitudes =
        new("InvalidLatitude", "Are the site's latitude and longitude swapped?", "a latitude", -90, 90);

    private static readonly AngleSource.Bounds Longitudes =
        new("InvalidLongitude", "Give it in degrees east.", "a longitude", -360, 360);

    private static readonly AngleSource.Bounds Cones =
        new("InvalidAlpha95", "Correct it, or leave the cell empty.", "the half-angle of a cone", 0, 180);

    /// <summary>The input columns that the results SiteLatitude and SiteLongitude would repeat by name.</summary>
    public string?[] Replaced => [.. new[] { latitudes.Name, longitudes.Name }.Where(IsResultName)];

    public static SiteColumns Find(Cmdlet cmdlet, Table table, string? latitude, string? longitude, string? alpha95)
    {
        var latitudes = AngleSource.Find(cmdlet, table, "SiteLatitude", latitude, AngleKind.Latitude, LatitudeNames);
        var longitudes = AngleSource.Find(
            cmdlet, table, "SiteLongitude", longitude, AngleKind.Longitude, LongitudeNames);
        if (latitudes is null || longitudes is null)
        {
            throw new DataException(
                "SiteNotFound",
                $"No column has values for the site's {(latitudes is null ? "latitude" : "longitude")}. Give "
                + $"-SiteLatitude and -SiteLongitude, each as a column or a number. {table.ListColumns()}");
        }

        // A cone belongs to one direction, and another row of the site may hold another component's.
        var cones = AngleSource.Find(cmdlet, table, "Alpha95", alpha95, AngleKind.Plain, ConeNames);
        return new(latitudes.SharedWithinSites(table), longitudes.SharedWithinSites(table), cones);
    }

    /// <summary>Leaves out the rows with a direction but no site, and tells of sites at a geographic pole.</summary>
    public Table DropMissing(Table table, DirectionColumns columns, Action<string> warn)
    {
        var used = columns.In(table);
        var sites = Read(table);
        bool[] atPole = [.. sites.Select(site => site?.Latitude is 90 or -90)];
        if (atPole.Contains(true))
        {
            warn($"North is undefined in {RowExclusion.Describe(table, atPole, "at a geographic pole")}. It was taken "
                + "along the meridian of the site's longitude, on which the pole's Longitude therefore depends.");
        }

        bool[] missing = [.. sites.Select((site, row) => site is null && !used.Any(each => each.IsMissing(row)))];
        const string Remedy = "Fill them in, or give -SiteLatitude and -SiteLongitude as numbers.";
        return RowExclusion.Apply(table, missing, "with no site latitude or longitude", Remedy, warn);
    }

    /// <summary>Each row's site, or null where it is missing.</summary>
    public Site?[] Read(Table rows)
    {
        double[] north = latitudes.Read(rows, Latitudes);
        double[] east = longitudes.Read(rows, Longitudes);
        double[]? halfAngles = cones?.Read(rows, Cones);
        var sites = new Site?[rows.RowCount];
        for (int row = 0; row < sites.Length; row++)
        {
            double? cone = halfAngles is null || double.IsNaN(halfAngles[row]) ? null : halfAngles[row];
            bool located = !double.IsNaN(north[row]) && !double.IsNaN(east[row]);
            sites[row] = located ? new(north[row], east[row], cone) : null;
        }

        return sites;
    }

    private static bool IsResultName(string? name) =>
        name?.ToUpperInvariant() is "LATITUDE" or "LONGITUDE" or "SITELATITUDE" or "SITELONGITUDE";

    internal readonly record struct Site(double Latitude, double Longitude, double? Alpha95);
}
