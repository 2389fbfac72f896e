using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Opens the fits that Export-BayesFit saved.</summary>
/// <remarks>
/// <para>Every command gives the same results on the loaded fit as on the original. A file that is cut off, changed,
/// foreign or from a newer format gets an error that says which. Nothing in a file is run, and no type is named by
/// it.</para>
/// </remarks>
/// <example>
/// <summary>Fit once, and look at the estimates later</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1 | Export-BayesFit speed.json
/// Import-BayesFit speed.json | Get-BayesEstimate
/// </code>
/// </example>
/// <example>
/// <summary>Open every saved fit in a folder</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment | Export-BayesFit groups.json
/// Get-ChildItem *.json | Import-BayesFit | Sort-Object Mu
/// </code>
/// </example>
[Cmdlet(VerbsData.Import, "BayesFit", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(BayesFit))]
public sealed class ImportBayesFitCommand : BayesCmdlet
{
    /// <summary>The files to open. Wildcards are allowed.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    /// <summary>The files to open, named exactly.</summary>
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    private protected override void Process()
    {
        bool severalNames = MyInvocation.ExpectingInput || (Path ?? LiteralPath)?.Length > 1;
        foreach (string pattern in Path ?? [])
        {
            OpenEach(() => ProviderPaths.Existing(this, [pattern], null), severalNames);
        }

        foreach (string literal in LiteralPath ?? [])
        {
            OpenEach(() => ProviderPaths.Existing(this, null, [literal]), severalNames);
        }
    }

    private void OpenEach(Func<IEnumerable<string>> findFiles, bool severalNames)
    {
        string[] paths = Attempt(() => findFiles().ToArray(), severalNames);
        foreach (string path in paths)
        {
            Array.ForEach(Attempt(() => Open(path), severalNames || paths.Length > 1), Emit);
        }
    }

    /// <summary>Runs a step for one file. Among several files its fault is only reported.</summary>
    private T[] Attempt<T>(Func<T[]> step, bool oneOfSeveral)
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (oneOfSeveral && Describe(fault) is { } record)
        {
            WriteError(record);
            return [];
        }
    }

    private object[] Open(string path)
    {
        if (new FileInfo(path).Length > Array.MaxLength)
        {
            throw new BayesException("NotAFitFile", $"'{path}' is larger than 2 GB, the most that a saved fit can be.");
        }

        return Run("Opening fits", _ => FitFile.Read(File.ReadAllBytes(path), $"'{path}'"));
    }
}
