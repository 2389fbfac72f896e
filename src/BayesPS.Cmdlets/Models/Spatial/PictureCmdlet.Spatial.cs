namespace BayesPS.Cmdlets;

// The parameters that the spatial pictures add to Export-BayesPlot and Export-BayesReport.
public abstract partial class PictureCmdlet
{
    /// <summary>
    /// For a spatial fit: the value whose chance of being exceeded is mapped, such as a prevalence of 0.2.
    /// By default, the overall level of the data.
    /// </summary>
    [Parameter]
    [ValidateRange(double.MinValue, double.MaxValue)]
    public double? Threshold { get; set; }
}
