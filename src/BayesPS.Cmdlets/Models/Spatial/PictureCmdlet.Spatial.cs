namespace BayesPS.Cmdlets;

// What maps add to Export-BayesPlot and Export-BayesReport.
public abstract partial class PictureCmdlet
{
    private PredictionCollector? predictions;

    /// <summary>
    /// For a spatial fit: the value whose chance of being exceeded is mapped, such as a prevalence of 0.2.
    /// By default, the overall level of the data.
    /// </summary>
    [Parameter]
    [ValidateRange(double.MinValue, double.MaxValue)]
    public double? Threshold { get; set; }

    /// <summary>
    /// For a spatial fit or its predictions: a GeoJSON file or shapefile in the fit's coordinates, whose polygons mask
    /// the maps and are drawn as borders. Rows that were predicted with an outline keep theirs without it.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Outline { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        if (Outline is not null)
        {
            fileContents[nameof(Outline)] = ReadOutline(Outline, []);
        }
    }

    /// <summary>Takes a row of Get-SglmmPrediction for its map, and says whether it was one.</summary>
    private protected bool TryAddPrediction(Reporting.ResultCollector collector, PSObject item, bool takesCopies)
    {
        predictions ??= new(collector, takesCopies);
        return predictions.TryAdd(item);
    }
}
