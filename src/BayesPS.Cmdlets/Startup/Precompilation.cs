using System.Reflection;
using System.Runtime.CompilerServices;

namespace BayesPS.Cmdlets;

/// <summary>
/// Compiles on a spare core what a command is about to need, by running it on a little data and discarding the result.
/// ReadyToRun images leave out the kernels, which are compiled for the processor at hand, and much generic code.
/// </summary>
internal static class Precompilation
{
    private static volatile bool commandHasBegun;

    /// <summary>The loader calls this by name, while PowerShell has most of the import still to do.</summary>
    public static void OnImport() => RunInBackground(static () =>
    {
        TrialRuns.ReadFile();

        // This is a guess at the first command, and must not hold up one that has said what it needs.
        if (!commandHasBegun)
        {
            TrialRuns.Sample();
        }
    });

    /// <summary>For a command's static constructor, which runs before its parameters are bound.</summary>
    public static void Start(params Action[] trials)
    {
        commandHasBegun = true;
        Array.ForEach(trials, RunInBackground);
    }

    /// <summary>Compiles the types' kernels: the methods that are marked for full optimisation.</summary>
    public static void CompileKernels(params Type[] types)
    {
        const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public
            | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        foreach (var type in types)
        {
            // A kernel is compiled only once, and can treat static fields as constants only if they are set by then.
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
            foreach (var method in type.GetMethods(Declared))
            {
                bool isKernel = (method.MethodImplementationFlags & MethodImplAttributes.AggressiveOptimization) != 0;
                if (isKernel && !method.ContainsGenericParameters)
                {
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    }

    private static void RunInBackground(Action trial)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Attempt(trial)) { IsBackground = true, Name = "BayesPS precompilation" }.Start();
        }
    }

    private static void Attempt(Action trial)
    {
        try
        {
            trial();
        }
        catch (Exception)
        {
            // An exception that left this thread would end the process. If the fault matters, the command meets it
            // too, and reports it.
        }
    }
}
