namespace BayesPS.Loader;

/// <summary>Tells one copy of the module from another: its version, and the digest of its assemblies.</summary>
internal sealed class ModuleIdentity(string? version, string? build)
{
    public string? Version => version;

    public string? Build => build;

    /// <summary>Reads the manifest as text, which is many times quicker than parsing it.</summary>
    public static ModuleIdentity Read(string manifestPath)
    {
        string[] lines = File.ReadAllLines(manifestPath);
        return new(ValueOf(lines, "ModuleVersion"), ValueOf(lines, "Build"));
    }

    private static string? ValueOf(string[] lines, string key)
    {
        foreach (string line in lines)
        {
            string[] sides = line.Split('=', 2, StringSplitOptions.TrimEntries);
            if (sides.Length == 2 && sides[0].Equals(key, StringComparison.OrdinalIgnoreCase))
            {
                return sides[1].Trim('\'', '"');
            }
        }

        return null;
    }
}
