using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>The columns that hold a spatial model's data, and how their cells are read.</summary>
internal sealed record SpatialColumns(string X, string Y, bool Geographic)
{
    private static readonly string[] LongitudeNames = ["Longitude", "Lon", "Long", "Lng"], LatitudeNames = ["Latitude", "Lat"];

    public string? Response { get; init; }

    public string? Trials { get; init; }

    public string? Exposure { get; init; }

    public (string Name, bool IsFactor)[] Covariates { get; init; } = [];

    public IEnumerable<string> Names => Roles().Values.Concat(Covariates.Select(covariate => covariate.Name));

    /// <summary>What the user must be told of how the coordinates are read.</summary>
    public List<string> Warnings => [.. new[] { Longitudes?.Warning, Latitudes?.Warning }.OfType<string>()];

    private AngleColumn? Longitudes { get; init; }

    private AngleColumn? Latitudes { get; init; }

    /// <summary>The coordinates that the parameters name; without any, X and Y or else a longitude and a latitude by their usual names.</summary>
    public static SpatialColumns Locate(Table table, string? x, string? y, string? longitude, string? latitude)
    {
        bool planar = (x ?? y) is not null, geographic = (longitude ?? latitude) is not null;
        if (planar && geographic)
        {
            throw new BayesException("ConflictingCoordinates", "Give either -X and -Y, or -Longitude and -Latitude.");
        }

        if (planar || (!geographic && table.Find("X") is not null && table.Find("Y") is not null))
        {
            return Distinct(table.Require(x ?? "X"), table.Require(y ?? "Y"), geographic: false);
        }

        var east = longitude is null ? LongitudeNames.Select(name => AngleColumn.Find(table, name)).FirstOrDefault(column => column is not null) : table.Require(longitude);
        var north = latitude is null ? LatitudeNames.Select(name => AngleColumn.Find(table, name)).FirstOrDefault(column => column is not null) : table.Require(latitude);
        return east is not null && north is not null
            ? Distinct(east, north, geographic: true).WithAnglesOf(table)
            : throw new DataException("ColumnNotFound", $"Name the coordinates with -X and -Y, or -Longitude and -Latitude. The columns are {string.Join(", ", table.Columns.Select(column => column.Name))}.");
    }

    /// <summary>The columns that new rows need for a prediction from this fit.</summary>
    public static SpatialColumns Of(SglmmFit fit)
    {
        var data = fit.Model.Data;
        return new(fit.Context.Columns[data.Geographic ? "Longitude" : nameof(X)], fit.Context.Columns[data.Geographic ? "Latitude" : nameof(Y)], data.Geographic)
        {
            Covariates = [.. data.Points.Covariates.Select(covariate => (covariate.Name, covariate.Labels is not null))],
        };
    }

    /// <summary>Whether a covariate is text. One that is mostly numbers is a numeric column with a slip in it, not a factor of many levels.</summary>
    public static bool HoldsLabels(Column column)
    {
        if (column.HoldsNumbers || column.HoldsDurations)
        {
            return false;
        }

        string[] texts = [.. column.ToTexts().OfType<string>()];
        return 2 * texts.Count(text => double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _)) < texts.Length;
    }

    /// <summary>The columns by the part that they play, for <see cref="FitContext.Columns"/>.</summary>
    public Dictionary<string, string> Roles()
    {
        var roles = new Dictionary<string, string> { [Geographic ? "Longitude" : nameof(X)] = X, [Geographic ? "Latitude" : nameof(Y)] = Y };
        foreach (var (role, name) in (ReadOnlySpan<(string, string?)>)[(nameof(Response), Response), (nameof(Trials), Trials), (nameof(Exposure), Exposure)])
        {
            if (name is not null)
            {
                roles[role] = name;
            }
        }

        return roles;
    }

    public Column[] In(Table table) => [.. Names.Select(table.Require)];

    /// <summary>Reads longitudes and latitudes as this table writes them, with hemispheres, minutes and seconds.</summary>
    public SpatialColumns WithAnglesOf(Table table) => Geographic
        ? this with { Longitudes = new(table, X, AngleKind.Longitude), Latitudes = new(table, Y, AngleKind.Latitude) }
        : this;

    public SglmmPoints ReadPoints(Table rows) => new()
    {
        X = Longitudes?.Read(rows) ?? rows.Require(X).ToNumbers(),
        Y = Latitudes?.Read(rows) ?? rows.Require(Y).ToNumbers(),
        Covariates = Array.ConvertAll(Covariates, covariate => covariate.IsFactor
            ? new SglmmCovariate { Name = covariate.Name, Labels = Array.ConvertAll(rows.Require(covariate.Name).ToTexts(), Label) }
            : new SglmmCovariate { Name = covariate.Name, Numbers = ReadCovariate(rows.Require(covariate.Name)) }),
    };

    public SglmmData ReadData(Table rows, SglmmFamily family) => new()
    {
        Points = ReadPoints(rows),
        Geographic = Geographic,
        Response = family == SglmmFamily.Binomial ? ReadOutcomes(rows.Require(Response!)) : rows.Require(Response!).ToNumbers(),
        Trials = Trials is null ? null : rows.Require(Trials).ToNumbers(),
        Exposure = Exposure is null ? null : rows.Require(Exposure).ToNumbers(),
    };

    /// <summary>Runs the engine on these rows, and restates a fault in one of them by its line and column.</summary>
    public T NamingCells<T>(Table rows, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SglmmRowException fault)
        {
            string? column = fault.ErrorId is "UnknownLevel" or "MissingValue" ? fault.Field : fault.Field switch
            {
                nameof(X) => X,
                nameof(Y) => Y,
                _ => Roles().GetValueOrDefault(fault.Field),
            };
            throw column is null ? fault : rows.Require(column).Fault(fault.Row, fault.ErrorId, fault.Problem);
        }
        catch (BayesException fault) when (fault.ErrorId is "ConstantResponse" or "PerfectFit" && Response is not null)
        {
            throw new BayesException(fault.ErrorId, $"Column '{Response}': {fault.Message}");
        }
    }

    private static SpatialColumns Distinct(Column x, Column y, bool geographic) => x.Name != y.Name
        ? new(x.Name, y.Name, geographic)
        : throw new BayesException("ConflictingCoordinates", $"Both coordinates are the column '{x.Name}'. Name two columns.");

    private static double[] ReadCovariate(Column column)
    {
        try
        {
            return column.ToNumbers();
        }
        catch (DataException fault) when (fault.ErrorId == "NotANumber")
        {
            throw new DataException(fault.ErrorId, $"{fault.Message} If the column holds categories, fit it with -Factor.");
        }
    }

    // TRUE from a file and $true from the pipeline are one level.
    private static string Label(string? text) => bool.TryParse(text, out bool truth) ? truth.ToString() : text!;

    private static double? Outcome(string? text) => text?.ToUpperInvariant() switch
    {
        "TRUE" or "T" or "YES" or "Y" or "1" => 1,
        "FALSE" or "F" or "NO" or "N" or "0" => 0,
        _ => null,
    };

    private static double[] ReadOutcomes(Column column)
    {
        string?[] texts = column.HoldsNumbers ? [] : column.ToTexts();
        if (texts.Length == 0 || texts.Any(text => Outcome(text) is null && char.IsAsciiDigit(text![0])))
        {
            return column.ToNumbers();
        }

        return [.. texts.Select((text, row) => Outcome(text) ?? throw column.Fault(row, "NotANumber", $"'{text}' is not a count or an outcome. Write the number of successes, 0 or 1, true or false, or yes or no."))];
    }
}
