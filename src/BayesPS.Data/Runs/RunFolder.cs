namespace BayesPS.Data.Runs;

/// <summary>Finds the files of runs in a folder and its subfolders.</summary>
internal static class RunFolder
{
    private static readonly string[] Endings = [".xml", ".trx", ".json", "-measurements.csv"];

    private static readonly EnumerationOptions Search = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
    };

    /// <summary>The files in order of their paths. A damaged one is included, so that reading it reports it.</summary>
    public static List<string> Files(string folder, Action<string> warn, CancellationToken cancellation)
    {
        var files = new List<string>();
        var others = new List<string>();
        foreach (string path in Directory.EnumerateFiles(folder, "*", Search).Order(StringComparer.Ordinal))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!HasEnding(path))
            {
                continue;
            }

            if (MayHoldRuns(path, cancellation))
            {
                files.Add(path);
            }
            else
            {
                others.Add(Path.GetRelativePath(folder, path));
            }
        }

        if (files.Count == 0)
        {
            throw new DataException(
                "FileNotFound", $"The folder '{folder}' holds no {RunFiles.Formats}. Name other files, as in *.csv.");
        }

        if (others.Count > 0)
        {
            warn($"In '{folder}', files that hold no runs were passed over: {ColumnNames.List(others)}.");
        }

        return files;
    }

    private static bool HasEnding(string path)
    {
        string name = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        return Array.Exists(Endings, ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    private static bool MayHoldRuns(string path, CancellationToken cancellation)
    {
        try
        {
            var file = new InputFile(path, null, cancellation);
            return file.Head.Length == 0 || RunFiles.FormatOf(file) is not null;
        }
        catch (Exception fault) when (fault is DataException or IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }
}
