using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>Writes any mix of results as one HTML page, or as Markdown.</summary>
/// <remarks>
/// <para>Each analysis gets a section: its finding in a sentence, any warnings, the estimates, pictures, and the
/// command that repeats it.
/// The groups of one model are set side by side. Any other rows become tables.</para>
/// <para>A path that ends in .html gives one file that needs no script or network, reads on a phone and prints well.
/// One that ends in .md gives Markdown, with its pictures beside it as name-01.svg and so on.</para>
/// </remarks>
/// <example>
/// <summary>Report on five experiments</summary>
/// <code>Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1 |
///     Export-BayesReport light.html -Title 'The speed of light'</code>
/// </example>
/// <example>
/// <summary>Write a fit and some of its data as Markdown</summary>
/// <code>$rows = Get-BayesDataSet michelson
/// $fit = $rows | Invoke-NormalMcmc -Property Speed -Seed 1
/// $fit, ($rows | Select-Object -First 5) | Export-BayesReport light.md -Description 'Michelson, 1879.'</code>
/// </example>
[Cmdlet(VerbsData.Export, "BayesReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportBayesReportCommand : PictureCmdlet
{
    private ResultCollector? collector;
    private bool markdown;

    static ExportBayesReportCommand() => Precompilation.Start(TrialRuns.WritePage);

    /// <summary>Paragraphs of your own, set under the title as plain text.</summary>
    [Parameter]
    [ValidateNotNull]
    public string[] Description { get; set; } = [];

    /// <summary>
    /// The most rows that a table shows: 1,000 by default. If any are left out, the page and a warning say so.
    /// </summary>
    [Parameter]
    [ValidateRange(1, 1_000_000)]
    public int MaximumRows { get; set; } = 1000;

    /// <summary>Leaves out the pictures, so that Markdown is one file to paste into a pull request.</summary>
    [Parameter]
    public SwitchParameter NoPicture { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        const string Advice = "Give a name that ends in .html, or in .md for Markdown.";
        markdown = RequireExtension(Advice, ".html", ".htm", ".md", ".markdown") is ".md" or ".markdown";
    }

    private protected override void Take(PSObject item)
    {
        collector ??= new ResultCollector(MaximumRows);
        if (!PipedResults.TryAddResult(collector, item) && !TryAddPrediction(collector, item, takesCopies: false))
        {
            PipedResults.AddRow(collector, item);
        }
    }

    private protected override void End()
    {
        const string Activity = "Writing the report";
        var contents = collector ?? throw NothingCameIn();
        var sections = Run(Activity, _ => contents.ToSections(ChosenOptions()));
        WriteDrawingWarnings();
        if (NoPicture)
        {
            sections = [.. sections.Select(section => section.WithoutCharts())];
        }

        var report = new Report(Title ?? "Statistical report", sections) { Description = Description };
        foreach (var section in report.Sections)
        {
            foreach (string omission in section.Tables.Select(table => table.Omission).OfType<string>().Distinct())
            {
                WriteWarning($"{PlainText.Clean(section.Title)}: {omission} Raise -MaximumRows to show more.");
            }
        }

        if (markdown)
        {
            string stem = System.IO.Path.GetFileNameWithoutExtension(Target);
            Write(Run(Activity, _ => new MarkdownPage(report, stem, Cancellation)));
        }
        else
        {
            WriteTarget(Utf8(Run(Activity, _ => HtmlPage.Write(report, Cancellation))));
        }
    }

    private void Write(MarkdownPage page) =>
        WriteTarget(Utf8(page.Text), page.Pictures.Select(picture => BesideTarget(picture.Name, Utf8(picture.Svg))));
}
