using BayesPS.Engine.Spatial;
using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>Gathers piped rows of Get-SglmmPrediction into one result for each prediction, to be mapped.</summary>
/// <param name="collector">Receives the results.</param>
/// <param name="takesCopies">
/// Whether to take rows that have only their columns, as from Select-Object or a file. A report leaves them as a table.
/// </param>
internal sealed class PredictionCollector(ResultCollector collector, bool takesCopies)
{
    private readonly RowLocator locator = new();

    // By prediction; for copies, by their coordinate columns and group.
    private readonly Dictionary<object, MappedRows> results = [];
    private PlaceRows? latest;
    private int callsInLatest;
    private int rowsInLatest;

    /// <summary>Takes a row if it is a prediction, and says whether it was.</summary>
    public bool TryAdd(PSObject row)
    {
        var origin = RowOrigin.Of(row);
        if (origin is { Region: { } region })
        {
            AddRegion(row, origin.Source, region);
            return true;
        }

        bool isCopy = takesCopies && row.Properties[SglmmRows.Mean] is not null;
        if ((origin is null && !isCopy) || locator.Next(row, origin) is not { } located)
        {
            return false;
        }

        var rows = located.Source is { } source ? RowsOf(source) : RowsOfCopies(row, located.Columns);
        rowsInLatest += rows == latest ? 1 : 0;
        var value = ReadValue(row, SglmmRows.Mean);
        if (located.Place is { } place && !double.IsNaN(value.Estimate))
        {
            rows.Places.Add(place);
            rows.Values.Add(value);
        }

        string[] names = rows.Table.IsFull ? [] : RowLocator.Names(row);
        rows.Table.Add(names, name => PipedRows.Unwrap(row.Properties[name].Value));
        return true;
    }

    private void AddRegion(PSObject row, PredictionSource source, int region)
    {
        var rows = Find<RegionRows>(source) ?? Register(source, new RegionRows { Source = source }, source.Context);
        rows.Regions.Add((region, (int)locator.Number(row, "Rows")));
        rows.Values.Add(ReadValue(row, source.IsAverage ? SglmmRows.Mean : SglmmRows.Total));
    }

    /// <summary>Calls in a loop, of one row each and alike in all else, make one map.</summary>
    private PlaceRows RowsOf(PredictionSource source)
    {
        if (Find<PlaceRows>(source) is { } known)
        {
            return known;
        }

        if (latest?.Source is { } last && rowsInLatest == callsInLatest && source.Grid is null
            && ReferenceEquals(last.Fit, source.Fit) && last.Options == source.Options)
        {
            callsInLatest++;
            results[source] = latest;
            return latest;
        }

        latest = new PlaceRows(source.Fit.Data.Geographic, collector.MaxRows) { Source = source };
        callsInLatest = 1;
        rowsInLatest = 0;
        return Register(source, latest, source.Context);
    }

    private PlaceRows RowsOfCopies(PSObject row, CoordinateColumns columns)
    {
        string? group = row.Properties["Group"]?.Value?.ToString();
        if (Find<PlaceRows>((columns, group)) is { } known)
        {
            return known;
        }

        var roles = new Dictionary<string, string> { ["X"] = columns.X, ["Y"] = columns.Y };
        var rows = new PlaceRows(columns.Geographic, collector.MaxRows);
        return Register((columns, group), rows, new() { Group = group, Columns = roles });
    }

    private T? Find<T>(object key)
        where T : MappedRows => results.GetValueOrDefault(key) as T;

    private T Register<T>(object key, T rows, FitContext context)
        where T : MappedRows
    {
        results[key] = rows;
        collector.Add(rows, context);
        return rows;
    }

    private MapValue ReadValue(PSObject row, string estimate) => new(
        locator.Number(row, estimate),
        locator.Number(row, "Lower"),
        locator.Number(row, "Upper"),
        locator.Number(row, "Exceedance"),
        locator.Number(row, "Latent"));
}
