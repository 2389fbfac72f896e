using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>A command that writes a file, whole or not at all.</summary>
public abstract class FileWriterCmdlet : BayesCmdlet
{
    /// <summary>The file to write. Wildcard characters in it are taken literally.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    /// <summary>Refuses to replace a file that exists.</summary>
    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    /// <summary>Emits the file that was written.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <summary>The full path of <see cref="Path"/>.</summary>
    private protected string Target { get; private set; } = "";

    /// <summary>Checks the destination first, so that a mistyped folder does not cost the pipeline's work.</summary>
    private protected override void Begin()
    {
        Target = ProviderPaths.Unescaped(this, Path);
        string? folder = System.IO.Path.GetDirectoryName(Target);
        if (Directory.Exists(Target))
        {
            throw new BayesException("PathIsFolder", $"'{Target}' is a folder. Name a file in it.");
        }

        if (!Directory.Exists(folder))
        {
            throw new BayesException("FolderNotFound", $"The folder '{folder}' does not exist. Create it, or choose another path.");
        }

        RefuseToClobber(Target);
    }

    private protected void RefuseToClobber(string path)
    {
        if (NoClobber && File.Exists(path))
        {
            throw new BayesException("FileExists", $"'{path}' exists. Choose another path, or leave out -NoClobber.");
        }
    }

    /// <summary>Writes <see cref="Target"/>, minding <c>-WhatIf</c> and <c>-PassThru</c>.</summary>
    private protected void WriteTarget(Action<Stream> write)
    {
        if (!ShouldProcess(Target))
        {
            return;
        }

        WriteWhole(Target, write);
        if (PassThru)
        {
            WriteObject(new FileInfo(Target));
        }
    }

    /// <summary>Writes a temporary file and renames it, so that a failure leaves the old file as it was.</summary>
    private protected void WriteWhole(string path, Action<Stream> write)
    {
        RefuseToClobber(path);
        string temporary = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(path)!, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            Cancellation.ThrowIfCancellationRequested();
            File.Move(temporary, path, overwrite: !NoClobber);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BayesException("FileNotWritten", $"'{path}' was not written, and is as it was: {failure.Message}");
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
