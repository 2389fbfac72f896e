using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Saves fits whole, draws and data included, as JSON.</summary>
/// <remarks>
/// <para>All the fits that are piped in go into one file, which <c>Import-BayesFit</c> opens in this and every later
/// version.
/// The file is written under a temporary name and then renamed, so a failure leaves an older file as it was.</para>
/// <para>
/// A spatial or directional fit holds the rows that it was fitted to, with all their columns. Mind that before you
/// share the file.
/// </para>
/// </remarks>
/// <example>
/// <summary>Save a fit</summary>
/// <code>Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1 | Export-BayesFit speed.json</code>
/// </example>
/// <example>
/// <summary>Save one fit for each group, without replacing an earlier file</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment |
///     Export-BayesFit experiments.json -NoClobber -PassThru
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "BayesFit", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBayesFitCommand : FileWriterCmdlet
{
    private readonly List<IResultRow> fits = [];

    /// <summary>The fits to save, as the fitting commands emitted them.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public PSObject[] Fit { get; set; } = [];

    private protected override void Process()
    {
        foreach (var item in PipedResults.Unroll(Fit))
        {
            fits.Add(item.BaseObject as IResultRow ?? throw new BayesException(
                "NotAFit",
                $"Item {fits.Count + 1} is a {item.TypeNames[0]}, not a fit, so nothing was saved. "
                    + "Pipe fits as they were emitted: Select-Object drops their draws and data. "
                    + "Export-Csv saves plain rows."));
        }
    }

    private protected override void End()
    {
        if (fits.Count == 0)
        {
            throw new BayesException("NoFits", $"There is no fit to save, so '{Target}' was not written.");
        }

        WriteTarget(stream => FitFile.Write(stream, [.. fits], Cancellation));
    }
}
