using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>The two columns that hold a row's place.</summary>
internal sealed record CoordinateColumns(string X, string Y, bool Geographic)
{
    public static CoordinateColumns Of(PredictionSource source) => source.Fit.Data.Geographic
        ? new(source.Context.Columns["Longitude"], source.Context.Columns["Latitude"], Geographic: true)
        : new(source.Context.Columns["X"], source.Context.Columns["Y"], Geographic: false);
}

/// <summary>Where a piped row belongs on a map.</summary>
/// <param name="Source">Its prediction; null if it does not know it, or has been moved since.</param>
/// <param name="Columns">The columns that hold its coordinates.</param>
/// <param name="Place">Null for a row without coordinates or without a prediction.</param>
internal sealed record RowPlace(PredictionSource? Source, CoordinateColumns Columns, (double X, double Y)? Place);

/// <summary>
/// Finds the places and numbers in piped rows, which may have been copied, changed or read from a file.
/// </summary>
/// <param name="named">The coordinates that the user named, if any.</param>
/// <param name="prefersPlanar">Whether X and Y come before a longitude and a latitude when a row has both.</param>
internal sealed class RowLocator(CoordinateColumns? named = null, bool prefersPlanar = false)
{
    public const int MaxRows = 5_000_000;

    private long rowNumber;

    /// <summary>The next row's place; null if it has no columns of coordinates.</summary>
    public RowPlace? Next(PSObject row, RowOrigin? origin)
    {
        rowNumber++;
        if (rowNumber > MaxRows)
        {
            throw new BayesException(
                "TooManyCells", $"A map takes at most {MaxRows:N0} rows. Raise -CellSize, or map a smaller area.");
        }

        var own = origin is null ? null : CoordinateColumns.Of(origin.Source);
        if (origin is not null && (named ?? own) == own
            && Equals(origin.WrittenPlace, (row.Properties[own!.X]?.Value, row.Properties[own.Y]?.Value)))
        {
            return new(origin.Source, own, origin.Place);
        }

        return (named ?? own ?? UsualColumns(row)) is { } columns ? new(null, columns, ReadPlace(row, columns)) : null;
    }

    /// <summary>The number in a column of the current row; NaN if the column is absent or the value missing.</summary>
    public double Number(PSObject row, string column)
    {
        object? value = PipedRows.Unwrap(row.Properties[column]?.Value);
        if (value is double number)
        {
            return number;
        }

        object? numeric = value is bool truth ? Convert.ToInt32(truth) : value;
        string text = Convert.ToString(numeric, CultureInfo.InvariantCulture)!;
        if (text.Trim() is "" or "NA" or "N/A")
        {
            return double.NaN;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            ? number
            : throw new DataException(
                "NotANumber",
                $"Row {rowNumber}, column '{column}': '{text}' is not a number. "
                + "Import-BayesData reads files with decimal commas.");
    }

    public static DataException NoColumn(PSObject row, string column) => new(
        "ColumnNotFound", $"No column '{column}'. The columns are {ColumnNames.List(Names(row))}.");

    public static string[] Names(PSObject row) => [.. row.Properties.Select(property => property.Name)];

    private CoordinateColumns? UsualColumns(PSObject row)
    {
        var planar = Find(["X"], ["Y"], geographic: false);
        var geographic = Find(SpatialColumns.LongitudeNames, SpatialColumns.LatitudeNames, geographic: true);
        return prefersPlanar ? planar ?? geographic : geographic ?? planar;

        CoordinateColumns? Find(string[] across, string[] up, bool geographic) =>
            First(across) is { } x && First(up) is { } y ? new(x, y, geographic) : null;

        string? First(string[] names) =>
            names.Select(name => row.Properties[name]?.Name).FirstOrDefault(name => name is not null);
    }

    private (double X, double Y)? ReadPlace(PSObject row, CoordinateColumns columns)
    {
        double x = Coordinate(columns.X, "longitude", limit: 360);
        double y = Coordinate(columns.Y, "latitude", limit: 90);
        return double.IsFinite(x) && double.IsFinite(y) ? (x, y) : null;

        double Coordinate(string column, string angle, double limit)
        {
            double value = row.Properties[column] is null ? throw NoColumn(row, column) : Number(row, column);
            if (columns.Geographic && Math.Abs(value) > limit)
            {
                throw new DataException(
                    "InvalidCoordinates",
                    $"Row {rowNumber}, column '{column}': {value} is not a {angle}. "
                    + "Check the order of the coordinates.");
            }

            return columns.Geographic ? AngleHeader.Sign(column) * value : value;
        }
    }
}
