namespace BayesPS.Engine.Spatial;

/// <summary>What the rows of one prediction share, and a map of them needs beyond their own columns.</summary>
internal sealed class PredictionSource
{
    public required SglmmResult Fit { get; init; }

    /// <summary>The fit's group and columns, with the arguments of the prediction.</summary>
    public required FitContext Context { get; init; }

    public required SglmmPredictionOptions Options { get; init; }

    public Outline? Outline { get; init; }

    /// <summary>The grid, if the prediction made its own.</summary>
    public SglmmGrid? Grid { get; init; }

    /// <summary>For rows of regions: whether they hold averages rather than totals.</summary>
    public bool IsAverage { get; init; }

    /// <summary>For rows of regions: the column by which their rows were weighted.</summary>
    public string? Weight { get; init; }

    /// <summary>For rows of regions: whether their rows were assigned by name rather than by place.</summary>
    public bool RowsNameRegions { get; init; }

    /// <summary>What the user was warned of, for a report to repeat.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>
    /// The covariates that a grid holds at their means. With any, its rows are the prediction nowhere.
    /// </summary>
    public string[] HeldCovariates => Grid is null ? [] : GridPoints.HeldCovariates(Fit.Data);
}
