using System.Reflection;
using System.Runtime.Loader;

namespace BayesPS.Loader;

/// <summary>Holds the engine and its libraries apart, so that another module's copies cannot clash with ours.</summary>
internal sealed class PrivateLoadContext(AssemblyFiles files) : AssemblyLoadContext("BayesPS")
{
    /// <summary>Lends the cmdlets our own assemblies, and no one any third-party assembly.</summary>
    public Assembly? Lend(AssemblyLoadContext asker, AssemblyName name) =>
        name.Name is "BayesPS.Engine" or "BayesPS.Data" or "BayesPS.Reporting" ? LoadFromAssemblyName(name) : null;

    protected override Assembly? Load(AssemblyName assemblyName) => files.Load(this, assemblyName.Name!, "lib");
}
