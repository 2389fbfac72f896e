using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Chooses the columns that hold directions: those that the user names, or else those with the usual names.</summary>
internal static class DirectionFinder
{
    /// <summary>How far from 1 the length of a unit vector printed to two decimals can be, with room to spare.</summary>
    private const double UnitTolerance = 0.02;

    private static readonly string[] MagicPrefixes = ["dir_", "site_", "sample_", "specimen_", "measurement_", "average_"];

    // In order of preference. Get-VmfCluster's rows have an estimated direction too, and the observed one is the data.
    private static readonly Spelling[] Spellings =
    [
        new(DirectionForm.Angles, [["ObservedDeclination"], ["ObservedInclination"]]),
        new(DirectionForm.Places, [["ObservedLongitude"], ["ObservedLatitude"]]),
        new(DirectionForm.Angles, [Usual("dec", "Decl", "Declination"), Usual("inc", "Incl", "Inclination")], Binding: true),
        new(DirectionForm.Vectors, [["X"], ["Y"], ["Z"]]),
        new(DirectionForm.Angles, [["Dg", "Ds", "dec_g", "dec_s", "dec_is", "dec_tc"], ["Ig", "Is", "inc_g", "inc_s", "inc_is", "inc_tc"]]),
        new(DirectionForm.Angles, [["D"], ["I"]]),
        new(DirectionForm.Angles, [["Trend", "Azimuth"], ["Plunge"]]),
        new(DirectionForm.Places, [["vgp_lon", "vgp_long", "pole_lon", "plon", "plong"], ["vgp_lat", "pole_lat", "plat"]], Rival: true),
        new(DirectionForm.Places, [["Longitude", "Lon", "Long", "Lng", "site_lon", "decimalLongitude"], ["Latitude", "Lat", "site_lat", "decimalLatitude"]]),
    ];

    public static DirectionColumns Find(Table table, DirectionNames named)
    {
        (DirectionForm Form, string?[] Names)[] forms =
        [
            (DirectionForm.Angles, [named.Declination, named.Inclination]),
            (DirectionForm.Vectors, [named.X, named.Y, named.Z]),
            (DirectionForm.Places, [named.Longitude, named.Latitude]),
        ];
        return forms.Where(form => form.Names.Any(name => name is not null)).ToArray() switch
        {
            [] => !table.HasHeader || table.Columns is [{ Name: "Column1" }, { Name: "Column2" }, ..] ? ByPosition(table) : BySpelling(table),
            [var (form, names)] => ByParameter(table, form, names),
            _ => throw new DataException("ConflictingParameters", "Name the directions in one way only: -Declination and -Inclination; -X, -Y and -Z; or -Latitude and -Longitude."),
        };
    }

    private static string[] Usual(string stem, params string[] others) =>
        [stem, .. others, .. MagicPrefixes.Select(prefix => prefix + stem), $"{stem}.", $"{stem}_deg", $"mean_{stem}"];

    private static DirectionColumns ByParameter(Table table, DirectionForm form, string?[] given)
    {
        string[] names = [.. given.Select((name, role) => name is not null ? table.Require(name).Name : Only(table, form, role, Candidates(role)))];
        return names.Distinct().Count() == names.Length
            ? new(form, names)
            : throw new DataException("ConflictingParameters", $"One column cannot play two parts ({string.Join(", ", names)}). Name each of {Parameters(form)}.");

        string[] Candidates(int role) => [.. Spellings.Where(spelling => spelling.Form == form).SelectMany(spelling => spelling.Present(table)[role])];
    }

    private static DirectionColumns BySpelling(Table table)
    {
        foreach (var spelling in Spellings)
        {
            string[][] present = spelling.Present(table);
            if (present.All(names => names.Length > 0) || (spelling.Binding && present.Any(names => names.Length > 0)))
            {
                // Poles and the sites that gave them are both places, and either may be meant.
                var rivals = spelling.Rival ? Spellings[^1].Present(table) : present;
                return new(spelling.Form, [.. present.Select((names, role) => Only(table, spelling.Form, role, [.. names.Union(rivals[role])]))]);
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
        string? doubt = columns.Count > 3 ? $"The table has {columns.Count} columns and no header" : null;
        if (columns.Count >= 3 && columns.Take(3).All(column => column.HoldsNumbers))
        {
            var (x, y, z) = (columns[0].ToNumbers(), columns[1].ToNumbers(), columns[2].ToNumbers());
            double[] lengths = [.. x.Select((_, row) => Math.Sqrt((x[row] * x[row]) + (y[row] * y[row]) + (z[row] * z[row]))).Where(length => !double.IsNaN(length))];
            if (2 * lengths.Count(length => Math.Abs(length - 1) <= UnitTolerance) > lengths.Length)
            {
                bool all = lengths.All(length => Math.Abs(length - 1) <= UnitTolerance);
                return new(DirectionForm.Vectors, names, all ? null : "Most rows are unit vectors, so all were read as X, Y and Z and normalised. Check the rows whose length is not 1.");
            }

            doubt = x.Concat(y).Any(value => Math.Abs(value) > 2) ? doubt : "The numbers are small enough to be vectors, but their lengths are not 1";
        }

        return new(DirectionForm.Angles, names[..2], doubt is null ? null
            : $"{doubt}. The first two columns were read as declination and inclination; to choose others, give -Declination and -Inclination, or -X Column1 -Y Column2 -Z Column3.");
    }

    private static string Only(Table table, DirectionForm form, int role, string[] candidates) => candidates switch
    {
        [var name] => name,
        [] => throw new DataException("DirectionsNotFound", $"No column holds the {DirectionColumns.Roles(form)[role]}. Name the columns with {Parameters(form)}. {table.ListColumns()}"),
        _ => throw new DataException("AmbiguousDirections", $"The {DirectionColumns.Roles(form)[role]} could be in {string.Join(" or ", candidates.Select(name => $"'{name}'"))}. Choose with {Parameters(form)}."),
    };

    private static DataException NotFound(Table table) => new(
        "DirectionsNotFound",
        $"No columns hold directions. Call them Dec and Inc; X, Y and Z; or Latitude and Longitude; or name them with -Declination and -Inclination, -X, -Y and -Z, or -Latitude and -Longitude. {table.ListColumns()}");

    private static string Parameters(DirectionForm form) => string.Join(" and ", DirectionColumns.Roles(form).Select(role => "-" + role));

    /// <summary>The names under which a form's columns go.</summary>
    /// <param name="Form">What the columns mean.</param>
    /// <param name="Names">For each role, its spellings.</param>
    /// <param name="Binding">Whether half a match is an error, where going on would quietly analyse the sites' positions instead.</param>
    /// <param name="Rival">Whether plain latitudes and longitudes have an equal claim.</param>
    private sealed record Spelling(DirectionForm Form, string[][] Names, bool Binding = false, bool Rival = false)
    {
        public string[][] Present(Table table) => [.. Names.Select(names => names.Select(table.Find).OfType<Column>().Select(column => column.Name).Distinct().ToArray())];
    }
}
