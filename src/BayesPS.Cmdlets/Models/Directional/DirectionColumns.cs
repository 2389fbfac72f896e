using System.Text.RegularExpressions;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>The way in which a table gives its directions.</summary>
internal enum DirectionForm
{
    /// <summary>Declination and inclination.</summary>
    Angles,

    /// <summary>X, Y and Z.</summary>
    Vectors,

    /// <summary>Longitude and latitude.</summary>
    Places,
}

/// <summary>The columns that hold a table's directions, and how to read them.</summary>
/// <param name="Form">What the columns mean.</param>
/// <param name="Names">The columns, in the order of <see cref="Roles"/>.</param>
/// <param name="Doubt">A warning, if the choice was a guess that could well be wrong.</param>
internal sealed partial record DirectionColumns(DirectionForm Form, string[] Names, string? Doubt = null)
{
    private static readonly string[] TiltColumns = ["dir_tilt_correction", "site_tilt_correction", "sample_tilt_correction", "specimen_tilt_correction", "tilt_correction"];

    public bool Geographic => Form == DirectionForm.Places;

    /// <summary>Each column by the part that it plays.</summary>
    public Dictionary<string, string> ByRole => Roles(Form).Zip(Names).ToDictionary(pair => pair.First, pair => pair.Second);

    /// <summary>The parameters that name a form's columns.</summary>
    public static string[] Roles(DirectionForm form) => form switch
    {
        DirectionForm.Angles => ["Declination", "Inclination"],
        DirectionForm.Places => ["Longitude", "Latitude"],
        _ => ["X", "Y", "Z"],
    };

    /// <summary>Whether a fit was made from latitudes and longitudes.</summary>
    public static bool AreGeographic(FitContext context) => context.Columns.ContainsKey("Latitude");

    /// <summary>Finds a table's directions, and tells the user what was chosen.</summary>
    public static DirectionColumns Find(Table table, DirectionNames named, Cmdlet cmdlet)
    {
        var found = DirectionFinder.Find(table, named);
        if (found.Form != DirectionForm.Vectors && Array.Find(found.Names, Radians().IsMatch) is { } column)
        {
            throw new DataException("AnglesInRadians", $"Column '{column}' says that it is in radians, but angles must be in degrees. Multiply it by 180/π, and rename it.");
        }

        cmdlet.WriteVerbose($"Reading {string.Join(", ", found.ByRole.Select(role => $"{role.Key} from '{role.Value}'"))}.");
        if (found.Doubt is not null)
        {
            cmdlet.WriteWarning(found.Doubt);
        }

        return found;
    }

    public Column[] In(Table table) => [.. Names.Select(table.Require)];

    /// <summary>The directions of complete rows that are to be analysed together.</summary>
    public Direction[] ReadSample(Table rows)
    {
        RefuseMixedTilts(rows);
        return [.. Read(rows).Select(direction => direction!.Value)];
    }

    /// <summary>Each row's direction, or null where a cell is missing.</summary>
    public Direction?[] Read(Table rows)
    {
        var columns = In(rows);
        double[][] values = [.. columns.Select(column => column.ToNumbers())];
        var directions = new Direction?[rows.RowCount];
        for (int row = 0; row < directions.Length; row++)
        {
            double first = values[0][row], second = values[1][row], last = values[^1][row];
            if (!double.IsNaN(first) && !double.IsNaN(second) && !double.IsNaN(last))
            {
                directions[row] = Form == DirectionForm.Vectors ? Vector(first, second, last, row) : Angles(first, second, row);
            }
        }

        return directions;

        Direction Vector(double x, double y, double z, int row) => (x, y, z) != (0, 0, 0)
            ? Direction.FromVector(x, y, z)
            : throw columns[0].Fault(row, "ZeroVector", $"with '{Names[1]}' and '{Names[2]}' it makes a zero vector, which has no direction. Remove the row, or leave its cells empty.");

        Direction Angles(double around, double down, int row) => Math.Abs(down) <= 90
            ? Direction.FromAngles(around, down)
            : throw columns[1].Fault(row, Geographic ? "InvalidLatitude" : "InvalidInclination", FormattableString.Invariant(
                $"{(Geographic ? "a latitude" : "an inclination")} lies between -90 and 90, but this is {down}. If the columns are swapped, give -{Roles(Form)[0]} '{Names[1]}' -{Roles(Form)[1]} '{Names[0]}'."));
    }

    [GeneratedRegex(@"[(\[_ ]rad(ians?)?[)\]]?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Radians();

    /// <summary>A MagIC table lists a site once in each coordinate system, and a mean across systems is meaningless.</summary>
    private static void RefuseMixedTilts(Table rows)
    {
        if (TiltColumns.Select(rows.Find).FirstOrDefault(column => column is not null) is not { } tilt)
        {
            return;
        }

        string[] systems = [.. tilt.ToValues().OfType<object>().Select(value => FormattableString.Invariant($"{value}")).Distinct()];
        if (systems.Length > 1)
        {
            throw new BayesException(
                "MixedTiltCorrections",
                $"Column '{tilt.Name}' mixes tilt corrections ({string.Join(", ", systems.Take(6))}), so the directions are in different coordinate systems. "
                + $"Keep one, as in Where-Object {tilt.Name} -eq {systems[^1]}, or use -GroupBy {tilt.Name}.");
        }
    }
}
