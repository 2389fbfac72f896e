using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace BayesPS.Loader;

/// <summary>Chooses between an assembly's portable file and its ReadyToRun image for this platform.</summary>
internal sealed class AssemblyFiles(string moduleFolder)
{
    private readonly string precompiledFolder = Path.Combine(moduleFolder, "precompiled", $"{System}-{Processor}");

    private static string System
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return "win";
            }

            if (OperatingSystem.IsMacOS())
            {
                return "osx";
            }

            return OperatingSystem.IsLinux() ? "linux" : "other";
        }
    }

    private static string Processor => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => "x64",
        Architecture.Arm64 => "arm64",
        _ => "other",
    };

    /// <summary>Loads the named assembly, or gives null if the module has none of that name.</summary>
    public Assembly? Load(AssemblyLoadContext context, string name, string subfolder)
    {
        string precompiled = Path.Combine(precompiledFolder, name + ".dll");
        string portable = Path.Combine(moduleFolder, subfolder, name + ".dll");
        if (!File.Exists(portable))
        {
            return null;
        }

        try
        {
            return context.LoadFromAssemblyPath(File.Exists(precompiled) ? precompiled : portable);
        }
        catch (BadImageFormatException) when (File.Exists(precompiled))
        {
            // The portable file holds the same program.
            return context.LoadFromAssemblyPath(portable);
        }
    }
}
