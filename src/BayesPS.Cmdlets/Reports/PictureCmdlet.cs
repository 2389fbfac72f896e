using System.Collections.Concurrent;
using System.Text;
using BayesPS.Engine;
using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>A command that writes pictures of the results piped to it.</summary>
/// <remarks>
/// A model adds its pictures' parameters in a part of this class, in its own folder. No type of the reporting assembly
/// may appear in a parameter, a base type or a value-typed field, or importing the module would load it.
/// </remarks>
public abstract partial class PictureCmdlet : FileWriterCmdlet
{
    // What was read from the files that parameters name, by parameter. A picture gets this in place of the path.
    private readonly Dictionary<string, object> fileContents = [];
    private readonly ConcurrentQueue<string> drawingWarnings = [];

    static PictureCmdlet() => Precompilation.Start(TrialRuns.Draw);

    /// <summary>The results to show. They usually come down the pipeline.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Fit")]
    [AllowNull]
    [AllowEmptyCollection]
    public PSObject? InputObject { get; set; }

    /// <summary>The heading. It is shown as typed, and never read as markup.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    /// <summary>
    /// For posterior densities: the kernel's standard deviation, in the parameter's units. By default it is chosen from
    /// the draws.
    /// </summary>
    [Parameter]
    [ValidateRange(1e-300, 1e300)]
    public double? Bandwidth { get; set; }

    private protected static Action<Stream> Utf8(string text) => stream => stream.Write(Encoding.UTF8.GetBytes(text));

    private protected static BayesException NothingCameIn() =>
        new("NoInput", "Nothing came in, so no file was written. Pipe one or more results to this command.");

    private protected abstract void Take(PSObject item);

    private protected sealed override void Process()
    {
        foreach (var item in PipedResults.Unroll(InputObject))
        {
            Cancellation.ThrowIfCancellationRequested();
            Take(item);
        }
    }

    private protected PictureOptions ChosenOptions()
    {
        var given = ReportCatalog.OptionNames.Where(IsBound).ToDictionary(name => name, ValueOf);
        return new() { Given = given, Warn = drawingWarnings.Enqueue, Cancellation = Cancellation };

        object? ValueOf(string name) =>
            fileContents.GetValueOrDefault(name) ?? GetType().GetProperty(name)!.GetValue(this);
    }

    private protected void WriteDrawingWarnings()
    {
        foreach (string warning in drawingWarnings.Distinct())
        {
            WriteWarning(warning);
        }
    }

    /// <summary>The target's extension in lower case, or an error if it is not one of these.</summary>
    private protected string RequireExtension(string advice, params string[] extensions)
    {
        string extension = System.IO.Path.GetExtension(Target).ToLowerInvariant();
        return extensions.Contains(extension)
            ? extension
            : throw new BayesException(
                "UnsupportedFormat", $"'{System.IO.Path.GetFileName(Target)}' cannot be written. {advice}");
    }
}
