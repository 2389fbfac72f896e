using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>A command that writes one or more files, all of them whole or none at all.</summary>
public abstract class FileWriterCmdlet : BayesCmdlet
{
    /// <summary>
    /// The file to write. Wildcard characters in it are taken literally. A file that is replaced keeps its permissions,
    /// a link is followed, and a pipe or a device is written through.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    /// <summary>Refuses to replace a file that exists.</summary>
    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    /// <summary>Replaces a read-only file, which stays read-only. It does not override -NoClobber.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Emits the file that was written.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <summary>The full path of <see cref="Path"/>.</summary>
    private protected string Target { get; private set; } = "";

    /// <summary>Checks the destination first, so that a mistyped folder does not cost the pipeline's work.</summary>
    private protected override void Begin()
    {
        Target = ProviderPaths.Unescaped(this, Path);
        RequireWritable(Target);
    }

    /// <summary>A file of this name in the folder of <see cref="Target"/>.</summary>
    private protected OutputFile BesideTarget(string name, Action<Stream> write) =>
        new(System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Target)!, name), write);

    /// <summary>
    /// Writes <see cref="Target"/> and the files that go with it as one change, minding <c>-WhatIf</c>,
    /// <c>-NoClobber</c>, <c>-Force</c> and <c>-PassThru</c>.
    /// </summary>
    private protected void WriteTarget(Action<Stream> write, params IEnumerable<OutputFile> companions)
    {
        // The target comes last, so that it never refers to a companion that is not yet there.
        OutputFile[] files = [.. companions, new(Target, write)];
        var destinations = Array.ConvertAll(files, file => RequireWritable(file.Path));
        var names = files[..^1].Select(file => System.IO.Path.GetFileName(file.Path));
        if (!ShouldProcess(string.Join(", ", names.Prepend(Target))))
        {
            return;
        }

        var staged = Array.ConvertAll(destinations, destination => new StagedFile(destination));
        try
        {
            Change(files, staged);
        }
        finally
        {
            Array.ForEach(staged, file => file.Dispose());
        }

        if (PassThru)
        {
            // The provider's item has a PSPath, so the next command does not take its name for a pattern.
            WriteObject(destinations[^1].IsStream ? new FileInfo(Target) : ProviderPaths.Item(this, Target));
        }
    }

    private static bool IsFileFault(Exception failure) => failure is IOException or UnauthorizedAccessException;

    /// <summary>Puts the old files back, and tells of any for which that failed too.</summary>
    private static string Undo(StagedFile[] staged)
    {
        var unrestored = new List<string>();
        foreach (var file in staged)
        {
            try
            {
                file.Undo();
            }
            catch (Exception failure) when (IsFileFault(failure))
            {
                string kept = file.KeepBackup() is { } backup ? $"; its old content is in '{backup}'" : "";
                unrestored.Add($" '{file.Destination.Path}' could not be put back{kept}.");
            }
        }

        return string.Concat(unrestored);
    }

    private Destination RequireWritable(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BayesException("PathIsFolder", $"'{path}' is a folder. Name a file in it.");
        }

        var destination = Destination.At(this, path);
        string? folder = System.IO.Path.GetDirectoryName(destination.RealPath);
        if (!destination.IsStream && !Directory.Exists(folder))
        {
            throw new BayesException(
                "FolderNotFound", $"The folder '{folder}' does not exist. Create it, or choose another path.");
        }

        if (NoClobber && destination.HoldsFile)
        {
            throw new BayesException("FileExists", $"'{path}' exists. Choose another path, or leave out -NoClobber.");
        }

        if (!Force && destination.IsReadOnly)
        {
            throw new BayesException(
                "FileIsReadOnly", $"'{path}' is read-only. Add -Force to replace it, or choose another path.");
        }

        return destination;
    }

    /// <summary>Writes every temporary file before it touches any destination.</summary>
    private void Change(OutputFile[] files, StagedFile[] staged)
    {
        string path = Target;
        try
        {
            foreach (var (file, stage) in files.Zip(staged))
            {
                path = file.Path;
                stage.Write(this, file.Write);
                Cancellation.ThrowIfCancellationRequested();
            }

            foreach (var stage in staged)
            {
                path = stage.Destination.Path;
                Commit(stage);
            }
        }
        catch (Exception failure) when (IsFileFault(failure))
        {
            string unrestored = Undo(staged);
            string outcome = unrestored.Length == 0 ? "and no file was changed" : "and not every change was undone";
            throw new BayesException(
                "FileNotWritten", $"'{path}' was not written, {outcome}: {failure.Message}{unrestored}");
        }
        catch (Exception stop) when (stop is OperationCanceledException or PipelineStoppedException)
        {
            Undo(staged);
            throw;
        }
    }

    private void Commit(StagedFile stage)
    {
        if (!stage.Destination.IsStream)
        {
            stage.Commit(mayReplace: !NoClobber);
            return;
        }

        // Ctrl+C must be heard while a pipe waits for its reader.
        Run($"Writing to {stage.Destination.Path}", _ =>
        {
            stage.WriteThrough();
            return stage;
        });
    }
}
