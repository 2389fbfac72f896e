using System.Globalization;

namespace BayesPS.Data.Maps;

/// <summary>A coordinate reference system, known by its EPSG code.</summary>
internal sealed record ReferenceSystem(int Epsg, bool IsGeographic)
{
    public const int Wgs84 = 4326;

    private const string Wgs84Text = "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\","
        + "SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],PRIMEM[\"Greenwich\",0.0],"
        + "UNIT[\"Degree\",0.0174532925199433]]";

    // No place in a UTM zone has an easting near this, in metres.
    private const double MinUtmEasting = 2000;

    /// <summary>The text of a .prj file. Only WGS 84 and its UTM zones can be spelled without a database.</summary>
    public string? ProjectionText
    {
        get
        {
            if (!IsUtm(Epsg))
            {
                return Epsg == Wgs84 ? Wgs84Text : null;
            }

            int zone = Epsg % 100;
            bool isSouth = Epsg > 32700;
            return string.Create(
                CultureInfo.InvariantCulture,
                $"PROJCS[\"WGS_1984_UTM_Zone_{zone}{(isSouth ? 'S' : 'N')}\",{Wgs84Text},"
                + $"PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"False_Easting\",500000.0],"
                + $"PARAMETER[\"False_Northing\",{(isSouth ? 10_000_000 : 0)}.0],"
                + $"PARAMETER[\"Central_Meridian\",{(6 * zone) - 183}.0],PARAMETER[\"Scale_Factor\",0.9996],"
                + $"PARAMETER[\"Latitude_Of_Origin\",0.0],UNIT[\"Meter\",1.0]]");
        }
    }

    /// <summary>Whether a code may be one of longitude and latitude: the registry's block, and later datums.</summary>
    public static bool MayBeGeographic(int epsg) => epsg is (>= 4000 and < 5000) or 6318 or 6668 or 6706 or 7844;

    /// <summary>
    /// The system of some coordinates, or null if it is unknown; an error if the code cannot be theirs.
    /// </summary>
    /// <param name="geographic">Whether the coordinates were given as longitude and latitude.</param>
    /// <param name="largest">The largest absolute value of each coordinate.</param>
    public static ReferenceSystem? Choose(
        int? epsg, bool geographic, (double X, double Y) largest, Action<string> warn)
    {
        if (epsg is not { } code)
        {
            return geographic ? new(Wgs84, IsGeographic: true) : null;
        }

        bool mayBeDegrees = largest.X <= 360 && largest.Y <= 90;
        if (geographic && !MayBeGeographic(code))
        {
            throw Mismatch(code, "the rows have longitudes and latitudes. Leave it out, and reproject in a GIS.");
        }

        if (code == Wgs84 && !mayBeDegrees)
        {
            throw Mismatch(code, "the rows' coordinates are not degrees. Give the code of their projection.");
        }

        if (IsUtm(code) && largest.X < MinUtmEasting)
        {
            warn($"-Epsg {code} is in metres, but the largest easting is {largest.X:G6}, so a GIS will put the map in "
                + "the wrong place. If the coordinates are in kilometres, multiply them by 1,000.");
        }

        return new(code, mayBeDegrees && MayBeGeographic(code));
    }

    private static bool IsUtm(int epsg) => epsg is (>= 32601 and <= 32660) or (>= 32701 and <= 32760);

    private static DataException Mismatch(int epsg, string reason) =>
        new("EpsgMismatch", $"-Epsg {epsg} would put the map in the wrong place: {reason}");
}
