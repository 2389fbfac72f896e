using System.Management.Automation;
using System.Reflection;
using System.Runtime.Loader;

namespace BayesPS.Loader;

/// <summary>
/// Runs before the cmdlets load. Each copy of the module runs its own copy of this class, so what the process holds is
/// recorded in <see cref="AppContext"/>, which they all share.
/// </summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    private const string CmdletsName = "BayesPS.Cmdlets";
    private const string FolderKey = "BayesPS.Folder";
    private const string VersionKey = "BayesPS.Version";
    private const string BuildKey = "BayesPS.Build";

    /// <summary>Loads the module once for all runspaces, and refuses if the process holds other code of ours.</summary>
    public void OnImport()
    {
        string folder = Path.GetDirectoryName(typeof(ModuleInitializer).Assembly.Location)!;
        var wanted = ModuleIdentity.Read(Path.Combine(folder, "BayesPS.psd1"));
        lock (AssemblyLoadContext.Default)
        {
            if (FindHeld() is { } held && (held.Version != wanted.Version || held.Build != wanted.Build))
            {
                throw new InvalidOperationException(Refusal(held, wanted));
            }

            if (AppContext.GetData(FolderKey) is null)
            {
                Load(folder, wanted);
            }
        }
    }

    private static void Load(string folder, ModuleIdentity identity)
    {
        var files = new AssemblyFiles(folder);
        var context = new PrivateLoadContext(files);
        AssemblyLoadContext.Default.Resolving += context.Lend;

        // PowerShell goes on to load the portable file that the manifest names, and is given this assembly for it.
        var cmdlets = files.Load(AssemblyLoadContext.Default, CmdletsName, subfolder: "");
        AppContext.SetData(FolderKey, folder);
        AppContext.SetData(VersionKey, identity.Version);
        AppContext.SetData(BuildKey, identity.Build);
        cmdlets?.GetType("BayesPS.Cmdlets.Precompilation")?.GetMethod("OnImport")?.Invoke(null, null);
    }

    private static ModuleIdentity? FindHeld()
    {
        if (AppContext.GetData(VersionKey) is string version)
        {
            return new(version, (string?)AppContext.GetData(BuildKey));
        }

        // Version 1.0.0 leaves no record.
        foreach (Assembly assembly in AssemblyLoadContext.Default.Assemblies)
        {
            if (assembly.FullName!.StartsWith(CmdletsName + ",", StringComparison.Ordinal))
            {
                return new(assembly.GetName().Version!.ToString(3), null);
            }
        }

        return null;
    }

    private static string Refusal(ModuleIdentity held, ModuleIdentity wanted)
    {
        string other = held.Version == wanted.Version ? "another build of it" : $"BayesPS {held.Version}";
        return $"BayesPS {wanted.Version} cannot be imported, because this process has already loaded {other} "
            + "and cannot unload it. Start a new session of PowerShell, and import it there.";
    }
}
