using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Turns PowerShell paths, with their location and drives, into file system paths.</summary>
internal static class ProviderPaths
{
    private const string ProviderPrefix = @"Microsoft.PowerShell.Core\FileSystem::";

    private static readonly string[] EscapedWildcards = ["`[", "`]", "`*", "`?"];

    public static string Literal(PSCmdlet cmdlet, string path)
    {
        try
        {
            var paths = cmdlet.SessionState.Path;
            string resolved = paths.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);
            return provider.Name == "FileSystem"
                ? resolved
                : throw new BayesException("NotAFile", $"'{path}' is not in the file system.");
        }
        catch (SessionStateException failure)
        {
            throw new BayesException("FileNotFound", $"'{path}' cannot be reached: {failure.Message}");
        }
    }

    /// <summary>An existing file as Get-Item gives it.</summary>
    public static PSObject Item(PSCmdlet cmdlet, string fullPath) =>
        cmdlet.InvokeProvider.Item.Get([ProviderPrefix + fullPath], force: true, literalPath: true)[0];

    /// <summary>
    /// The file that a path without wildcards names. Tab completes <c>a[1].csv</c> as <c>a`[1`].csv</c>.
    /// </summary>
    public static string Unescaped(PSCmdlet cmdlet, string path)
    {
        string literal = Literal(cmdlet, path);
        bool escaped = EscapedWildcards.Any(mark => path.Contains(mark, StringComparison.Ordinal));
        return escaped && !File.Exists(literal) ? Literal(cmdlet, WildcardPattern.Unescape(path)) : literal;
    }

    /// <summary>
    /// The existing files that <c>-Path</c> and <c>-LiteralPath</c> name.
    /// A file called <c>a[1].csv</c> wins over the pattern.
    /// </summary>
    public static IEnumerable<string> Existing(PSCmdlet cmdlet, string[]? patterns, string[]? literals)
    {
        var matched = (patterns ?? []).SelectMany(pattern => Expand(cmdlet, pattern));
        var named = (literals ?? []).Select(path => RequireFile(Literal(cmdlet, path)));
        return matched.Concat(named);
    }

    private static IEnumerable<string> Expand(PSCmdlet cmdlet, string pattern)
    {
        string literal = Unescaped(cmdlet, pattern);
        if (File.Exists(literal) || !WildcardPattern.ContainsWildcardCharacters(pattern))
        {
            return [RequireFile(literal)];
        }

        string[] files = [.. Matches(cmdlet, pattern).Where(File.Exists)];
        return files.Length > 0 ? files : throw new BayesException("FileNotFound", $"No file matches '{pattern}'.");
    }

    /// <summary>The files and folders that a pattern matches.</summary>
    public static string[] Matches(PSCmdlet cmdlet, string pattern)
    {
        try
        {
            return [.. cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _)];
        }
        catch (RuntimeException failure)
        {
            throw new BayesException("FileNotFound", $"No file matches '{pattern}': {failure.Message}");
        }
    }

    public static string RequireFile(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BayesException("PathIsFolder", $"'{path}' is a folder. Name a file in it.");
        }

        return File.Exists(path) ? path : throw new BayesException("FileNotFound", $"There is no file '{path}'.");
    }
}
