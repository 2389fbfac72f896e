using BayesPS.Engine;
using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>Draws a result as one SVG picture.</summary>
/// <remarks>
/// <para>
/// Without -Kind it draws the model's main picture. It needs no display, font or native library, and its colours suit
/// colour-blind readers.
/// </para>
/// <para>
/// The groups of one model are drawn together. If there are too many to draw, the picture and a warning say which were
/// left out.
/// </para>
/// </remarks>
/// <example>
/// <summary>Draw the posterior densities of a mean and a standard deviation</summary>
/// <code>Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1 | Export-BayesPlot speed.svg</code>
/// </example>
/// <example>
/// <summary>Set the means of five experiments side by side</summary>
/// <code>Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1 |
///     Export-BayesPlot means.svg -Kind Interval -Parameter Mu -Title 'Speed of light'</code>
/// </example>
[Cmdlet(VerbsData.Export, "BayesPlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBayesPlotCommand : PictureCmdlet
{
    private ResultCollector? collector;

    /// <summary>
    /// The picture. Any sampler has Density, Interval, Trace and Rank, and each model has kinds of its own.
    /// Asking for one that a result does not have gives an error that lists those that it has.
    /// </summary>
    [Parameter(Position = 1)]
    [PictureKind]
    [ArgumentCompleter(typeof(PictureKindCompleter))]
    public string? Kind { get; set; }

    /// <summary>
    /// The parameters to draw in a Density, Interval, Trace or Rank picture; * and ? are wildcards. By default, all.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public string[]? Parameter { get; set; }

    /// <summary>The width in pixels: by default 640, or more for several charts.</summary>
    [Parameter]
    [ValidateRange(280, 4000)]
    public int? Width { get; set; }

    /// <summary>The height in pixels. By default, what suits the charts.</summary>
    [Parameter]
    [ValidateRange(200, 8000)]
    public int? Height { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        RequireExtension("Pictures are SVG, so give a name that ends in .svg.", ".svg");
    }

    private protected override void Take(PSObject item)
    {
        collector ??= new ResultCollector(0);
        if (!PipedResults.TryAddResult(collector, item) && !TryAddPrediction(collector, item, takesCopies: true))
        {
            throw new BayesException(
                "NotAResult",
                $"A {item.TypeNames.FirstOrDefault()} cannot be drawn. Pipe a fit, or the rows of Get-SglmmPrediction, "
                    + "Get-DirichletPosteriorMean, Measure-VmfDirection or Test-VmfMeanDirection, as they come: "
                    + "Select-Object and Import-Csv leave the draws behind.");
        }
    }

    private protected override void End()
    {
        var report = (collector ?? throw NothingCameIn()).ToReport(Cancellation);
        var options = ChosenOptions();
        string kind = report.ChooseKind(Kind, options);
        foreach (string unused in report.UnusedOptions(kind, options))
        {
            WriteWarning($"-{unused} has no effect on a {kind} picture.");
        }

        var (svg, omission) = Run("Drawing", _ =>
        {
            var picture = report.Draw(kind, options);
            var sheet = new Sheet(picture.Charts)
            {
                Title = Title,
                Note = picture.Omission,
                Width = Width,
                Height = Height,
            };
            return (sheet.ToSvg(Cancellation), picture.Omission);
        });
        WriteDrawingWarnings();
        if (omission is not null)
        {
            WriteWarning(omission);
        }

        WriteTarget(Utf8(svg));
    }
}
