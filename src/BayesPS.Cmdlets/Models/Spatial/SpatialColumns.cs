using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>The columns that hold a spatial model's data, and how their cells are read.</summary>
internal sealed record SpatialColumns(string X, string Y, bool Geographic)
{
    public static readonly string[] LongitudeNames = ["Longitude", "Lon", "Long", "Lng"];
    public static readonly string[] LatitudeNames = ["Latitude", "Lat"];

    /// <summary>The response's column, or a formula's expression for it.</summary>
    public string? Response { get; init; }

    public string? Trials { get; init; }

    public string? Exposure { get; init; }

    /// <summary>The covariates; under a formula, its predictors and groupings.</summary>
    public (string Name, bool IsFactor)[] Covariates { get; init; } = [];

    public Formula? Formula { get; init; }

    /// <summary>The formula's variables that are read as labels.</summary>
    public IReadOnlySet<string> LabelVariables { get; init; } = new HashSet<string>();

    public IEnumerable<string> Names
    {
        get
        {
            bool fitsFormula = Formula is not null && Response is not null;
            var modelled = fitsFormula ? Formula!.Variables : Covariates.Select(each => each.Name).Prepend(Response);
            return new[] { X, Y, Trials, Exposure }.Concat(modelled).OfType<string>().Distinct();
        }
    }

    /// <summary>What the user must be told of how the coordinates are read.</summary>
    public List<string> Warnings => [.. new[] { Longitudes?.Warning, Latitudes?.Warning }.OfType<string>()];

    private AngleColumn? Longitudes { get; init; }

    private AngleColumn? Latitudes { get; init; }

    /// <summary>The rows of a fit with a formula, as which new rows are read.</summary>
    private SglmmPoints? Fitted { get; init; }

    /// <summary>
    /// The coordinates that the parameters name; without any, X and Y or else a longitude and a latitude by their usual
    /// names.
    /// </summary>
    public static SpatialColumns Locate(Table table, string? x, string? y, string? longitude, string? latitude)
    {
        bool planar = (x ?? y) is not null;
        bool geographic = (longitude ?? latitude) is not null;
        if (planar && geographic)
        {
            throw new BayesException("ConflictingCoordinates", "Give either -X and -Y, or -Longitude and -Latitude.");
        }

        if (planar || (!geographic && table.Find("X") is not null && table.Find("Y") is not null))
        {
            return Distinct(table.Require(x ?? "X"), table.Require(y ?? "Y"), geographic: false);
        }

        Column? east = FindAngle(table, longitude, LongitudeNames);
        Column? north = FindAngle(table, latitude, LatitudeNames);
        if (east is null || north is null)
        {
            string names = string.Join(", ", table.Columns.Select(column => column.Name));
            throw new DataException(
                "ColumnNotFound",
                $"Name the coordinates with -X and -Y, or -Longitude and -Latitude. The columns are {names}.");
        }

        return Distinct(east, north, geographic: true).WithAnglesOf(table);
    }

    /// <summary>The columns that new rows need for a prediction from this fit.</summary>
    public static SpatialColumns Of(SglmmFit fit)
    {
        var data = fit.Model.Data;
        var roles = fit.Context.Columns;
        string x = roles[data.Geographic ? "Longitude" : nameof(X)];
        string y = roles[data.Geographic ? "Latitude" : nameof(Y)];
        return new(x, y, data.Geographic)
        {
            Covariates = [.. data.Points.Covariates.Select(each => (each.Name, each.Labels is not null))],
            Formula = data.Design?.Formula,
            Fitted = data.Design is null ? null : data.Points,
        };
    }

    /// <summary>The columns by the part that they play, for <see cref="FitContext.Columns"/>.</summary>
    public Dictionary<string, string> Roles()
    {
        (string Role, string? Name)[] roles =
        [
            (Geographic ? "Longitude" : nameof(X), X),
            (Geographic ? "Latitude" : nameof(Y), Y),
            (nameof(Response), Response),
            (nameof(Trials), Trials),
            (nameof(Exposure), Exposure),
        ];
        return roles.Where(role => role.Name is not null).ToDictionary(role => role.Role, role => role.Name!);
    }

    public Column[] In(Table table) => [.. Names.Select(table.Require)];

    /// <summary>Reads longitudes and latitudes as this table writes them: hemispheres, minutes and seconds.</summary>
    public SpatialColumns WithAnglesOf(Table table) => Geographic
        ? this with
        {
            Longitudes = new(table, X, AngleKind.Longitude),
            Latitudes = new(table, Y, AngleKind.Latitude),
        }
        : this;

    /// <summary>Leaves out the groupings that new rows lack. Those rows are predicted without such an effect.</summary>
    public SpatialColumns WithGroupsOf(Table table) => this with
    {
        Covariates = Array.FindAll(
            Covariates, each => Formula?.Predictors.Contains(each.Name) != false || table.Find(each.Name) is not null),
    };

    public SglmmPoints ReadPoints(Table rows) => new()
    {
        X = Longitudes?.Read(rows) ?? rows.Require(X).ToNumbers(),
        Y = Latitudes?.Read(rows) ?? rows.Require(Y).ToNumbers(),
        Covariates = ReadCovariates(rows),
    };

    public SglmmData ReadData(Table rows, SglmmFamily family, CancellationToken cancellation)
    {
        bool isColumn = Formula is null || Formula.Response is NameSyntax;
        var data = new SglmmData
        {
            Points = (Formula is null ? this : this with { Covariates = [] }).ReadPoints(rows),
            Geographic = Geographic,
            Response = isColumn ? ReadResponse(rows.Require(Response!), family) : [],
            Trials = Trials is null ? null : rows.Require(Trials).ToNumbers(),
            Exposure = Exposure is null ? null : rows.Require(Exposure).ToNumbers(),
        };
        if (Formula is null)
        {
            return data;
        }

        ModelFrame frame = FormulaColumns.Read(Formula, rows, LabelVariables);
        return NamingCells(rows, () => SpatialFormula.Apply(data, Formula, frame, cancellation));
    }

    /// <summary>Runs the engine on these rows, and restates a fault in one of them by its line and column.</summary>
    public T NamingCells<T>(Table rows, Func<T> work)
    {
        try
        {
            return FormulaColumns.NamingCells(rows, work);
        }
        catch (SglmmRowException fault) when (ColumnOf(fault) is { } name && rows.Find(name) is { } column)
        {
            throw column.Fault(fault.Row, fault.ErrorId, fault.Problem);
        }
        catch (BayesException fault) when (fault.ErrorId is "ConstantResponse" or "PerfectFit" && Response is not null)
        {
            throw new BayesException(fault.ErrorId, $"Column '{Response}': {fault.Message}");
        }
    }

    private static Column? FindAngle(Table table, string? given, string[] usual) => given is null
        ? usual.Select(name => AngleColumn.Find(table, name)).FirstOrDefault(column => column is not null)
        : table.Require(given);

    private static SpatialColumns Distinct(Column x, Column y, bool geographic) => x.Name != y.Name
        ? new(x.Name, y.Name, geographic)
        : throw new BayesException(
            "ConflictingCoordinates", $"Both coordinates are the column '{x.Name}'. Name two columns.");

    private static double[] ReadNumbers(Column column)
    {
        try
        {
            return column.ToNumbers();
        }
        catch (DataException fault) when (fault.ErrorId == "NotANumber")
        {
            throw new DataException(
                fault.ErrorId, $"{fault.Message} If the column holds categories, fit it with -Factor.");
        }
    }

    private static double[] ReadResponse(Column column, SglmmFamily family)
    {
        string?[] texts = family != SglmmFamily.Binomial || column.HoldsNumbers ? [] : column.ToTexts();
        if (texts.Length == 0 || texts.Any(text => Outcomes.Parse(text) is null && char.IsAsciiDigit(text![0])))
        {
            return column.ToNumbers();
        }

        const string Advice = "Write the number of successes, 0 or 1, true or false, or yes or no.";
        return [.. texts.Select((text, row) => Outcomes.Parse(text) is { } outcome
            ? Convert.ToDouble(outcome)
            : throw column.Fault(row, "NotANumber", $"'{text}' is not a count or an outcome. {Advice}"))];
    }

    private SglmmCovariate[] ReadCovariates(Table rows)
    {
        if (Fitted is not null)
        {
            var names = Covariates.Select(each => each.Name);
            ModelFrame frame = FormulaColumns.ReadLike(Formula!, Fitted.ToFrame(), rows, names);
            return [.. frame.Variables.Select(SglmmCovariate.From)];
        }

        return Array.ConvertAll(Covariates, each => each.IsFactor
            ? new SglmmCovariate { Name = each.Name, Labels = FormulaColumns.Labels(rows.Require(each.Name)) }
            : new SglmmCovariate { Name = each.Name, Numbers = ReadNumbers(rows.Require(each.Name)) });
    }

    private string? ColumnOf(SglmmRowException fault) => fault switch
    {
        { ErrorId: "UnknownLevel" or "MissingValue" } => fault.Field,
        { Field: nameof(X) } => X,
        { Field: nameof(Y) } => Y,
        _ => Roles().GetValueOrDefault(fault.Field),
    };
}
