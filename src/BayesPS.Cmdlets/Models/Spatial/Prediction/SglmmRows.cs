using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>Makes the rows of a prediction: the input columns, the region if asked for, and the results.</summary>
internal sealed class SglmmRows
{
    public const string TypeName = "BayesPS.SglmmPrediction";
    public const string Region = nameof(Region);
    public const string Mean = nameof(Mean);
    public const string Total = nameof(Total);

    public static readonly string[] SummaryNames = ["Latent", "LatentStdDev", Mean, "Lower", "Upper", "Exceedance"];
    public static readonly string[] DrawNames = ["Draw", "Latent", "Value", "Seed"];

    private readonly FitPrediction prediction;
    private readonly PredictionTargets targets;
    private readonly SpatialColumns columns;
    private readonly Func<int, IEnumerable<(string Name, object? Value)>> inputs;

    // The region of each point; null if regions were not asked for.
    private readonly string[]? regionNames;

    public SglmmRows(FitPrediction prediction, PredictionTargets targets, string[] results, bool namesRegions)
    {
        this.prediction = prediction;
        this.targets = targets;
        columns = SpatialColumns.Of(prediction.Fit);
        inputs = targets.Cells(prediction.Fit.Group, namesRegions ? [Region, .. results] : results);
        if (namesRegions && prediction.Source.Outline is { } outline)
        {
            var points = targets.Points;
            regionNames = [.. points.X.Zip(points.Y, (x, y) => outline.Regions[outline.RegionsAt(x, y)[0]].Name)];
        }
    }

    /// <summary>A region's total or average; without a region, the average of all the rows.</summary>
    public static object Regional(PredictionSource source, int? region, int rows, SglmmSum? sum, int draws, int seed)
    {
        string estimate = source.IsAverage ? Mean : Total;
        string typeName = $"BayesPS.Sglmm{(region is null ? "" : Region)}{(source.IsAverage ? "Average" : Total)}";
        string? group = source.Context.Group;
        List<(string Name, object? Value)> cells = group is null ? [] : [("Group", group)];
        if (region is { } index)
        {
            cells.Add((Region, source.Outline!.Regions[index].Name));
        }

        cells.AddRange(
            ("Rows", rows),
            (estimate, sum?.Mean),
            ("StdDev", sum?.StdDev),
            ("Lower", sum?.Lower),
            ("Upper", sum?.Upper),
            ("Exceedance", sum?.Exceedance),
            ("Draws", draws),
            ("Level", source.Options.Level),
            ("Seed", seed));
        var row = OpenRow.Create(typeName, cells);
        if (region is not null)
        {
            new RowOrigin(source) { Region = region }.AttachTo(row, estimate);
        }

        return DefaultView.Apply(row, typeName, variant: null, group);
    }

    public PSObject Summary(int index, SglmmPrediction[] predicted)
    {
        int? point = targets.PointOf(index);
        SglmmPrediction? found = point is null ? null : predicted[point.Value];
        object?[] values =
            [found?.Latent, found?.LatentStdDev, found?.Mean, found?.Lower, found?.Upper, found?.Exceedance];
        var row = OpenRow.Create(TypeName, Leading(index).Concat(SummaryNames.Zip(values)));
        var origin = new RowOrigin(prediction.Source)
        {
            Place = point is null ? null : (targets.Points.X[point.Value], targets.Points.Y[point.Value]),
            WrittenPlace = (row.Properties[columns.X]?.Value, row.Properties[columns.Y]?.Value),
        };
        origin.AttachTo(row, Mean);
        return row;
    }

    public PSObject Draw(int index, int number, double[] surface, int seed)
    {
        double? latent = targets.PointOf(index) is { } point ? surface[point] : null;
        object?[] values = [number, latent, latent is { } value ? prediction.Predictor.ToResponse(value) : null, seed];
        return OpenRow.Create("BayesPS.SglmmDraw", Leading(index).Concat(DrawNames.Zip(values)));
    }

    private IEnumerable<(string Name, object? Value)> Leading(int index) => regionNames is null
        ? inputs(index)
        : inputs(index).Append((Region, targets.PointOf(index) is { } point ? regionNames[point] : null));
}
