using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>A command that reads each fit that it is given.</summary>
public abstract class FitCmdlet : BayesCmdlet
{
    /// <summary>The fits, from any of the Invoke- commands or Import-BayesFit.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public PSObject[] Fit { get; set; } = [];

    /// <summary>A fit that cannot be read is a non-terminating error; the others go on.</summary>
    private protected sealed override void Process()
    {
        foreach (var item in PipedResults.Unroll(Fit))
        {
            try
            {
                Read(item.BaseObject as IResultRow ?? throw NotAFit(item));
            }
            catch (BayesException failure) when (MyInvocation.ExpectingInput || Fit.Length > 1)
            {
                WriteError(Describe(failure, (item.BaseObject as IGroupedRow)?.Group));
            }
        }
    }

    private protected abstract void Read(IResultRow fit);

    private static BayesException NotAFit(PSObject item) => new(
        "NotAFit",
        $"A {item.TypeNames[0]} is not a fit. Pipe fits as they were emitted: "
            + "Select-Object and Export-Csv drop their draws and data. Measure-BayesDraw takes rows of draws.");
}
