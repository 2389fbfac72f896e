namespace BayesPS.Cmdlets;

/// <summary>A file's new content under a temporary name, which can take the file's place and give it back.</summary>
internal sealed class StagedFile : IDisposable
{
    // Windows cannot replace a file that is open, and viewers and virus scanners open files for a moment.
    private const int Attempts = 12;
    private const int RetryMilliseconds = 100;

    private readonly string path;
    private readonly string temporary;
    private readonly string backup;
    private readonly bool replaces;
    private readonly bool wasReadOnly;
    private readonly UnixFileMode? mode;
    private bool copiesInPlace;
    private bool changed;
    private bool keepsBackup;

    public StagedFile(Destination destination)
    {
        Destination = destination;
        path = destination.RealPath;
        replaces = destination.HoldsFile;
        wasReadOnly = destination.IsReadOnly;
        mode = replaces && !OperatingSystem.IsWindows() ? File.GetUnixFileMode(path) : null;

        // A rename needs both names on one volume.
        string folder = destination.IsStream ? Path.GetTempPath() : Path.GetDirectoryName(path)!;
        string stem = Path.Combine(folder, $".{Guid.NewGuid():N}");
        temporary = stem + ".tmp";
        backup = stem + ".old";
    }

    public Destination Destination { get; }

    public void Write(PSCmdlet cmdlet, Action<Stream> write)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite };
        if (!OperatingSystem.IsWindows() && (replaces || Destination.IsStream))
        {
            // The old file may be private, so no one else reads this one until it has the old permissions.
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using (var stream = new FileStream(temporary, options))
        {
            write(stream);

            // A writer may have closed the stream itself.
            if (stream.CanWrite)
            {
                stream.Flush(flushToDisk: !Destination.IsStream);
            }
        }

        // A rename would part the file from its hard links, or give it to another owner.
        copiesInPlace = replaces
            && UnixStatus.Of(cmdlet, path) is { } old
            && (old.HasOtherNames || old.Owner != UnixStatus.Of(cmdlet, temporary)?.Owner);
    }

    /// <summary>Sends the content down a pipe or to a device. Opening a pipe waits for its reader.</summary>
    public void WriteThrough() => CopyContent(temporary, Destination.Path, FileMode.Open);

    /// <summary>Puts the new content in the file's place, and keeps the old for <see cref="Undo"/>.</summary>
    public void Commit(bool mayReplace)
    {
        if (!replaces)
        {
            File.Move(temporary, path, mayReplace);
            changed = true;
        }
        else if (copiesInPlace)
        {
            File.Copy(path, backup);
            WhileWritable(() => Overwrite(temporary));
        }
        else if (OperatingSystem.IsWindows())
        {
            // File.Replace keeps the access list and the attributes.
            WhileWritable(ReplaceWhenClosed);
        }
        else
        {
            File.SetUnixFileMode(temporary, mode!.Value);
            Replace();
        }
    }

    /// <summary>Leaves the file as it was before <see cref="Commit"/>, whether or not that finished.</summary>
    public void Undo()
    {
        // Windows can fail halfway, with the old file already under the backup's name.
        bool movedAway = File.Exists(backup) && !File.Exists(path);
        if (!changed && !movedAway)
        {
            return;
        }

        if (!replaces)
        {
            File.Delete(path);
        }
        else if (copiesInPlace)
        {
            WhileWritable(() => Overwrite(backup));
        }
        else if (OperatingSystem.IsWindows() && !movedAway)
        {
            WhileWritable(() => File.Move(backup, path, overwrite: true));
        }
        else
        {
            File.Move(backup, path, overwrite: true);
        }
    }

    /// <summary>Gives up the backup, so that it outlives this object, and returns its path if it exists.</summary>
    public string? KeepBackup()
    {
        keepsBackup = true;
        return File.Exists(backup) ? backup : null;
    }

    public void Dispose()
    {
        DeleteIfPossible(temporary);
        if (!keepsBackup)
        {
            DeleteIfPossible(backup);
        }
    }

    private static void CopyContent(string from, string to, FileMode opening)
    {
        using var source = File.OpenRead(from);
        using var target = new FileStream(to, opening, FileAccess.Write, FileShare.ReadWrite);
        if (target.CanSeek)
        {
            // Standard output may be redirected to a file that already holds something.
            target.Seek(0, SeekOrigin.End);
        }

        source.CopyTo(target);
    }

    // A stray temporary file must not hide the outcome of the write.
    private static void DeleteIfPossible(string file)
    {
        try
        {
            File.Delete(file);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return;
        }
    }

    private void Overwrite(string from)
    {
        // A file that cannot be opened has not changed.
        File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        changed = true;
        CopyContent(from, path, FileMode.Truncate);
    }

    private void Replace()
    {
        File.Replace(temporary, path, backup, ignoreMetadataErrors: true);
        changed = true;
    }

    private void ReplaceWhenClosed()
    {
        for (int attempt = 1; !changed; attempt++)
        {
            try
            {
                Replace();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException && File.Exists(path))
            {
                if (attempt == Attempts)
                {
                    throw new IOException($"Close any program that has it open, and try again. {failure.Message}");
                }

                Thread.Sleep(RetryMilliseconds);
            }
        }
    }

    private void WhileWritable(Action change)
    {
        if (!wasReadOnly)
        {
            change();
            return;
        }

        File.SetAttributes(path, File.GetAttributes(path) & ~FileAttributes.ReadOnly);
        try
        {
            change();
        }
        finally
        {
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, mode!.Value);
            }
            else if (File.Exists(path))
            {
                File.SetAttributes(path, File.GetAttributes(path) | FileAttributes.ReadOnly);
            }
        }
    }
}
