namespace BayesPS.Cmdlets;

/// <summary>What stands at a path that is to be written.</summary>
/// <param name="Path">The path as the user knows it.</param>
/// <param name="RealPath">The path with every symbolic link followed.</param>
/// <param name="IsStream">Whether it is a pipe or a device, which is written through and never replaced.</param>
internal sealed record Destination(string Path, string RealPath, bool IsStream)
{
    private const int MaxLinks = 40;
    private const UnixFileMode AnyWrite = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    public bool HoldsFile => !IsStream && File.Exists(RealPath);

    public bool IsReadOnly
    {
        get
        {
            if (!HoldsFile)
            {
                return false;
            }

            bool noOneMayWrite = !OperatingSystem.IsWindows() && (File.GetUnixFileMode(RealPath) & AnyWrite) == 0;
            return noOneMayWrite || new FileInfo(RealPath).IsReadOnly;
        }
    }

    public static Destination At(PSCmdlet cmdlet, string path)
    {
        if (IsWindowsDevice(path))
        {
            return new(path, path, IsStream: true);
        }

        int links = 0;
        string realPath = Resolve(path, ref links);
        bool isStream = IsOpenDescriptor(realPath) || UnixStatus.Of(cmdlet, realPath) is { IsPipeOrDevice: true };
        return new(path, realPath, isStream);
    }

    // A full path spells NUL as \\.\NUL, and a named pipe as \\.\pipe\name; \\.\C:\ is a drive.
    private static bool IsWindowsDevice(string path) =>
        OperatingSystem.IsWindows()
        && System.IO.Path.GetFullPath(path) is ['\\', '\\', '.', '\\', _, not ':', ..];

    // Where /dev/stdout leads. Even if it is redirected to a file, the descriptor must go on writing to that file.
    private static bool IsOpenDescriptor(string path) =>
        System.IO.Path.GetDirectoryName(path)?.Split('/') is ["", "dev", "fd"] or ["", "proc", _, "fd"];

    /// <summary>Follows links folder by folder, since ".." in a link starts from where the link really is.</summary>
    private static string Resolve(string path, ref int links)
    {
        if (System.IO.Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        string realFolder = Resolve(folder, ref links);
        string entry = System.IO.Path.GetFullPath(System.IO.Path.Join(realFolder, System.IO.Path.GetFileName(path)));
        string? target = IsOpenDescriptor(entry) ? null : new FileInfo(entry).LinkTarget;
        if (target is null)
        {
            return entry;
        }

        return ++links <= MaxLinks
            ? Resolve(System.IO.Path.Combine(realFolder, target), ref links)
            : throw new IOException($"The links at '{entry}' form a loop.");
    }
}
