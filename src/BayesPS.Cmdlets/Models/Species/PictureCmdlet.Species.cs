namespace BayesPS.Cmdlets;

// The parameters that the species pictures add to Export-BayesPlot and Export-BayesReport.
public abstract partial class PictureCmdlet
{
    /// <summary>
    /// For a species fit: the further observations over which the curve is carried.
    /// By default, twice as many as were made.
    /// </summary>
    [Parameter]
    [ValidateRange(1L, 1_000_000_000_000_000)]
    public long? Additional { get; set; }
}
