using BayesPS.Data;
using BayesPS.Engine.Directional;
using static System.FormattableString;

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

    /// <summary>Inclination alone, as from an unoriented core. The declination is read as 0.</summary>
    Inclinations,
}

/// <summary>The columns that hold a table's directions, and how to read them.</summary>
internal sealed class DirectionColumns
{
    /// <summary>The role, in a result's context, that marks its places as geomagnetic poles.</summary>
    private const string PoleRole = "Pole";

    private readonly AngleColumn[] angles;

    /// <param name="table">The whole table.</param>
    /// <param name="form">What the columns mean.</param>
    /// <param name="names">The columns, in the order of <see cref="Roles"/>.</param>
    public DirectionColumns(Table table, DirectionForm form, string[] names)
    {
        Form = form;
        Names = names;
        AngleKind[] kinds = form switch
        {
            DirectionForm.Angles => [AngleKind.Azimuth, AngleKind.Plain],
            DirectionForm.Places => [AngleKind.Longitude, AngleKind.Latitude],
            DirectionForm.Inclinations => [AngleKind.Plain],
            _ => [],
        };
        angles = [.. kinds.Select((kind, role) => new AngleColumn(table, names[role], kind))];
        ArePoles = Geographic && DirectionFinder.HoldsPoles(table, names[1]);
    }

    public DirectionForm Form { get; }

    public string[] Names { get; }

    /// <summary>A warning, if the choice of columns was a guess that could well be wrong.</summary>
    public string? Doubt { get; init; }

    public bool Geographic => Form == DirectionForm.Places;

    /// <summary>Whether the places are geomagnetic poles.</summary>
    public bool ArePoles { get; }

    /// <summary>Each column by the part that it plays, for <see cref="FitContext.Columns"/>.</summary>
    public Dictionary<string, string> ByRole
    {
        get
        {
            var roles = Roles(Form).Zip(Names).ToDictionary(pair => pair.First, pair => pair.Second);
            if (ArePoles)
            {
                roles[PoleRole] = Names[1];
            }

            return roles;
        }
    }

    /// <summary>The parameters that name a form's columns.</summary>
    public static string[] Roles(DirectionForm form) => form switch
    {
        DirectionForm.Angles => ["Declination", "Inclination"],
        DirectionForm.Places => ["Longitude", "Latitude"],
        DirectionForm.Vectors => ["X", "Y", "Z"],
        _ => ["Inclination"],
    };

    /// <summary>Whether a result was made from latitudes and longitudes.</summary>
    public static bool AreGeographic(FitContext context) => context.Columns.ContainsKey("Latitude");

    /// <summary>Tells the user which columns were chosen, and what is doubtful about them.</summary>
    public DirectionColumns Announce(Cmdlet cmdlet)
    {
        var readings = Roles(Form).Zip(Names, (role, name) => $"{role} from '{name}'");
        cmdlet.WriteVerbose($"Reading {string.Join(", ", readings)}.");
        foreach (string warning in angles.Select(angle => angle.Warning).Prepend(Doubt).OfType<string>())
        {
            cmdlet.WriteWarning(warning);
        }

        return this;
    }

    /// <summary>The context of a result, with the columns if a report needs them to speak of places.</summary>
    public FitContext Describe(FitContext context) => Geographic ? context with { Columns = ByRole } : context;

    public Column[] In(Table table) => [.. Names.Select(table.Require)];

    /// <summary>The directions of complete rows that are to be analysed together.</summary>
    public Direction[] ReadSample(Table rows)
    {
        MagicTable.RefuseMixedTilts(rows);
        return ReadComplete(rows);
    }

    /// <summary>The directions of rows that lack none.</summary>
    public Direction[] ReadComplete(Table rows) => [.. Read(rows).Select(direction => direction!.Value)];

    /// <summary>Stops a command that has a use only for the directions of a field.</summary>
    public void RefusePlaces()
    {
        if (Geographic)
        {
            throw new DataException(
                "DirectionsNotFound",
                $"Columns '{Names[1]}' and '{Names[0]}' hold places on the globe, but this needs directions. Name them "
                + "with -Declination and -Inclination. A site's position goes in -SiteLatitude and -SiteLongitude.");
        }
    }

    /// <summary>Each row's direction, or null where a cell is missing.</summary>
    public Direction?[] Read(Table rows) => Form == DirectionForm.Vectors ? ReadVectors(rows) : ReadAngles(rows);

    private Direction?[] ReadVectors(Table rows)
    {
        double[][] components = [.. In(rows).Select(column => column.ToNumbers())];
        var directions = new Direction?[rows.RowCount];
        for (int row = 0; row < directions.Length; row++)
        {
            var (x, y, z) = (components[0][row], components[1][row], components[2][row]);
            if ((x, y, z) == (0, 0, 0))
            {
                string problem = $"with '{Names[1]}' and '{Names[2]}' it makes a zero vector, which has no direction. "
                    + "Remove the row, or leave its cells empty.";
                throw rows.Require(Names[0]).Fault(row, "ZeroVector", problem);
            }

            bool complete = !double.IsNaN(x) && !double.IsNaN(y) && !double.IsNaN(z);
            directions[row] = complete ? Direction.FromVector(x, y, z) : null;
        }

        return directions;
    }

    private Direction?[] ReadAngles(Table rows)
    {
        double[] azimuths = Form == DirectionForm.Inclinations ? new double[rows.RowCount] : angles[0].Read(rows);
        double[] inclinations = angles[^1].Read(rows);
        var directions = new Direction?[rows.RowCount];
        for (int row = 0; row < directions.Length; row++)
        {
            if (double.IsNaN(azimuths[row]) || double.IsNaN(inclinations[row]))
            {
                continue;
            }

            directions[row] = Math.Abs(inclinations[row]) <= 90
                ? Direction.FromAngles(azimuths[row], inclinations[row])
                : throw BeyondVertical(rows.Require(Names[^1]), row, inclinations[row]);
        }

        return directions;
    }

    private DataException BeyondVertical(Column column, int row, double degrees)
    {
        string[] roles = Roles(Form);
        string remedy = Form == DirectionForm.Inclinations
            ? "Name the column of inclinations with -Inclination."
            : $"If the columns are swapped, give -{roles[0]} '{Names[1]}' -{roles[1]} '{Names[0]}'.";
        string problem = Invariant($"lies between -90 and 90, but this is {degrees}. {remedy}");
        return Geographic
            ? column.Fault(row, "InvalidLatitude", $"a latitude {problem}")
            : column.Fault(row, "InvalidInclination", $"an inclination {problem}");
    }
}
