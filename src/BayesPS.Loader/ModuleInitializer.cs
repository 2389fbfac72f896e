using System.Management.Automation;
using System.Runtime.Loader;

namespace BayesPS.Loader;

/// <summary>Runs before the cmdlets load. The context serves every runspace, so it lasts as long as the process.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    private static readonly Lazy<PrivateLoadContext> Context = new(() =>
    {
        string moduleFolder = Path.GetDirectoryName(typeof(ModuleInitializer).Assembly.Location)!;
        var context = new PrivateLoadContext(Path.Combine(moduleFolder, "lib"));
        AssemblyLoadContext.Default.Resolving += context.Lend;
        return context;
    });

    public void OnImport() => _ = Context.Value;
}
