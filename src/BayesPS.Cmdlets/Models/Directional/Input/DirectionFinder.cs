using System.Text.RegularExpressions;
using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Chooses the columns that hold directions: those that the user names, or those with usual names.</summary>
internal static partial class DirectionFinder
{
    /// <summary>
    /// How far from 1 the length of a unit vector printed to two decimals can be, with some to spare.
    /// </summary>
    private const double UnitTolerance = 0.02;

    private static readonly string[] MagicPrefixes =
        ["dir_", "site_", "sample_", "specimen_", "measurement_", "average_"];

    /// <summary>The columns by which the rows of Convert-VmfDirection -To Pole are known, even from a file.</summary>
    private static readonly string[] PoleMarks = ["Paleolatitude", "InputDeclination", "Latitude", "Longitude"];

    private static readonly Spelling SitePositions = new(
        DirectionForm.Places,
        ["Longitude", "Lon", "Long", "Lng", "site_lon", "decimalLongitude"],
        ["Latitude", "Lat", "site_lat", "decimalLatitude"]);

    // In order of preference. Get-VmfCluster's rows have an estimated direction too, and the observed one is the data.
    private static readonly Spelling[] Spellings =
    [
        new(DirectionForm.Angles, ["ObservedDeclination"], ["ObservedInclination"]),
        new(DirectionForm.Places, ["ObservedLongitude"], ["ObservedLatitude"]),
        new(DirectionForm.Angles, Usual("dec", "Decl", "Declination"), Usual("inc", "Incl", "Inclination"))
        {
            HalfMatchIsError = true,
        },
        new(DirectionForm.Vectors, ["X"], ["Y"], ["Z"]),
        new(
            DirectionForm.Angles,
            ["Dg", "Ds", "dec_g", "dec_s", "dec_is", "dec_tc"],
            ["Ig", "Is", "inc_g", "inc_s", "inc_is", "inc_tc"]),
        new(DirectionForm.Angles, ["D"], ["I"]),
        new(DirectionForm.Angles, ["Trend", "Azimuth"], ["Plunge"]),
        new(DirectionForm.Places, ["vgp_lon", "vgp_long", "pole_lon", "plon", "plong"], ["vgp_lat", "pole_lat", "plat"])
        {
            CompetesWithSites = true,
        },
        SitePositions,
    ];

    public static DirectionColumns Find(Table table, DirectionNames named)
    {
        DirectionForm[] forms = [DirectionForm.Angles, DirectionForm.Vectors, DirectionForm.Places];
        DirectionForm[] namedForms = [.. forms.Where(form => named.For(form).Any(name => name is not null))];
        return namedForms switch
        {
            [] when HasNoHeader(table) => ByPosition(table),
            [] => BySpelling(table),
            [var form] => ByParameter(table, form, named.For(form)),
            _ => throw new DataException(
                "ConflictingParameters",
                "Name the directions in one way only: -Declination and -Inclination; -X, -Y and -Z; "
                + "or -Latitude and -Longitude."),
        };
    }

    /// <summary>The column of inclinations, if the table has one, and otherwise whole directions.</summary>
    public static DirectionColumns FindInclinations(Table table, DirectionNames named)
    {
        if (named.Inclination is not null)
        {
            return new(table, DirectionForm.Inclinations, [table.Require(named.Inclination).Name]);
        }

        var angleSpellings = Spellings.Where(spelling => spelling.Form == DirectionForm.Angles);
        string[]? candidates = table.Names.Count == 1 && table.Columns.Count == 1
            ? [table.Columns[0].Name]
            : angleSpellings.Select(spelling => spelling.Present(table)[1]).FirstOrDefault(names => names.Length > 0);
        return named == DirectionNames.None && candidates is not null
            ? new(table, DirectionForm.Inclinations, [Single(table, DirectionForm.Inclinations, 0, candidates)])
            : Find(table, named);
    }

    /// <summary>The same as <see cref="Find"/>, where the rows also give the attitude of each bed.</summary>
    public static DirectionColumns FindBesideBedding(Table table, DirectionNames named)
    {
        var columns = named == DirectionNames.None && BeddingColumns.AreByPosition(table)
            ? new(table, DirectionForm.Angles, [table.Names[0], table.Names[1]])
            : Find(table, named);
        columns.RefusePlaces();
        return columns;
    }

    /// <summary>Says of a heading whether a direction command might read its column.</summary>
    public static Func<string, bool> Filter(string[] alsoWanted)
    {
        string[] wanted =
        [
            .. alsoWanted,
            .. Spellings.SelectMany(spelling => spelling.Names).SelectMany(names => names),
            .. PoleMarks,
            .. MagicTable.KnownColumns,
            .. Enumerable.Range(0, 4).Select(ColumnNames.Numbered),
            ColumnNames.Lone,
        ];
        return heading => AngleHeader.NamesHemispheres(heading, AngleKind.Latitude)
            || AngleHeader.NamesHemispheres(heading, AngleKind.Longitude)
            || IsWanted(heading)
            || IsWanted(AngleHeader.WithoutHemisphere(heading));

        bool IsWanted(string heading) => wanted.Any(name => ColumnNames.Distance(heading, name) != ColumnNames.NoMatch);
    }

    public static bool HasNoHeader(Table table) => !table.HasHeader || table.Names is ["Column1", "Column2", ..];

    /// <summary>Whether the places whose latitudes are in this column are geomagnetic poles.</summary>
    public static bool HoldsPoles(Table table, string latitude) =>
        PoleLatitude().IsMatch(latitude) || (IsConvertedToPoles(table) && latitude is "Latitude" or "ObservedLatitude");

    private static bool IsConvertedToPoles(Table table) => PoleMarks.All(table.Names.Contains);

    private static string[] Usual(string stem, params string[] others) =>
        [stem, .. others, .. MagicPrefixes.Select(prefix => prefix + stem), $"{stem}.", $"{stem}_deg", $"mean_{stem}"];

    private static DirectionColumns ByParameter(Table table, DirectionForm form, string?[] given)
    {
        string[] names = [.. given.Select(Resolve)];
        if (names.Distinct().Count() < names.Length)
        {
            throw new DataException(
                "ConflictingParameters",
                $"One column cannot play two parts ({string.Join(", ", names)}). Name each of {Parameters(form)}.");
        }

        return new(table, form, names);

        string Resolve(string? name, int role)
        {
            if (name is not null)
            {
                return table.Require(name).Name;
            }

            var spellings = Spellings.Where(spelling => spelling.Form == form);
            return Single(table, form, role, [.. spellings.SelectMany(spelling => spelling.Present(table)[role])]);
        }
    }

    private static DirectionColumns BySpelling(Table table)
    {
        if (IsConvertedToPoles(table) && table.Find("ObservedLatitude") is null)
        {
            return new(table, DirectionForm.Places, ["Longitude", "Latitude"]);
        }

        foreach (var spelling in Spellings)
        {
            string[][] present = spelling.Present(table);
            int rolesFound = present.Count(names => names.Length > 0);
            if (rolesFound == present.Length || (rolesFound > 0 && spelling.HalfMatchIsError))
            {
                string[][] competing = spelling.CompetesWithSites ? SitePositions.Present(table) : present;
                var candidates = present.Select((names, role) => names.Union(competing[role]).ToArray());
                string[] chosen = [.. candidates.Select((names, role) => Single(table, spelling.Form, role, names))];
                return new(table, spelling.Form, chosen);
            }
        }

        throw NotFound(table);
    }

    private static DirectionColumns ByPosition(Table table)
    {
        var columns = table.Columns;
        if (columns.Count < 2)
        {
            throw NotFound(table);
        }

        string[] names = [.. columns.Take(3).Select(column => column.Name)];
        string? doubt = table.Names.Count > 3 ? $"The table has {table.Names.Count} columns and no header" : null;
        if (columns.Count >= 3 && columns.Take(3).All(column => column.HoldsNumbers))
        {
            double[][] numbers = [.. columns.Take(3).Select(column => column.ToNumbers())];
            double[] lengths = [.. Lengths(numbers[0], numbers[1], numbers[2]).Where(length => !double.IsNaN(length))];
            int unitVectors = lengths.Count(length => Math.Abs(length - 1) <= UnitTolerance);
            if (2 * unitVectors > lengths.Length)
            {
                const string NotAllUnit = "Most rows are unit vectors, so all were read as X, Y and Z and normalised. "
                    + "Check the rows whose length is not 1.";
                return new(table, DirectionForm.Vectors, names)
                {
                    Doubt = unitVectors < lengths.Length ? NotAllUnit : null,
                };
            }

            if (!numbers[0].Concat(numbers[1]).Any(value => Math.Abs(value) > 2))
            {
                doubt = "The numbers are small enough to be vectors, but their lengths are not 1";
            }
        }

        const string Reading = ". The first two columns were read as declination and inclination; to choose others, "
            + "give -Declination and -Inclination, or -X Column1 -Y Column2 -Z Column3.";
        return new(table, DirectionForm.Angles, names[..2]) { Doubt = doubt is null ? null : doubt + Reading };
    }

    private static IEnumerable<double> Lengths(double[] x, double[] y, double[] z) =>
        x.Select((_, row) => Math.Sqrt((x[row] * x[row]) + (y[row] * y[row]) + (z[row] * z[row])));

    private static string Single(Table table, DirectionForm form, int role, string[] candidates)
    {
        string part = DirectionColumns.Roles(form)[role];
        return candidates switch
        {
            [var name] => name,
            [] => throw new DataException(
                "DirectionsNotFound",
                $"No column holds the {part}. Name the columns with {Parameters(form)}. {table.ListColumns()}"),
            _ => throw new DataException(
                "AmbiguousDirections",
                $"The {part} could be in '{string.Join("' or '", candidates)}'. Choose with {Parameters(form)}."),
        };
    }

    private static DataException NotFound(Table table) => new(
        "DirectionsNotFound",
        "No columns hold directions. Call them Dec and Inc; X, Y and Z; or Latitude and Longitude; or name them with "
        + $"-Declination and -Inclination, -X, -Y and -Z, or -Latitude and -Longitude. {table.ListColumns()}");

    private static string Parameters(DirectionForm form) =>
        string.Join(" and ", DirectionColumns.Roles(form).Select(role => "-" + role));

    [GeneratedRegex(@"^(vgp|pole|p)[_ ]?lat", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PoleLatitude();

    /// <summary>The names under which a form's columns go: for each role, its spellings.</summary>
    private sealed record Spelling(DirectionForm Form, params string[][] Names)
    {
        /// <summary>Whether to stop at half a match, where going on would analyse the sites' positions.</summary>
        public bool HalfMatchIsError { get; init; }

        /// <summary>Whether plain latitudes and longitudes beside these are as likely to be meant.</summary>
        public bool CompetesWithSites { get; init; }

        public string[][] Present(Table table) => Array.ConvertAll(Names, names =>
            names.Select(name => AngleColumn.Find(table, name)?.Name).OfType<string>().Distinct().ToArray());
    }
}
