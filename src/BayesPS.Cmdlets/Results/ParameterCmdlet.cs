using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>A command that reads some or all of the parameters of each fit that it is given.</summary>
public abstract class ParameterCmdlet : BayesCmdlet
{
    /// <summary>The fits, from any of the Invoke- commands or Import-BayesFit.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public PSObject[] Fit { get; set; } = [];

    /// <summary>The parameters wanted; by default, all. Wildcards are allowed.</summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Parameter { get; set; }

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

    /// <summary>The draws of the wanted parameters; an error for a fit that has none.</summary>
    private protected ParameterDraws[] WantedDraws(IResultRow fit)
    {
        var posterior = fit.Result.Draws ?? throw new BayesException(
            "NoDraws", $"This {fit.GetType().Name} keeps no draws. Get-BayesEstimate gives its estimates.");
        return ParameterFilter.Choose(posterior.Parameters, draws => draws.Name, Parameter);
    }

    private static BayesException NotAFit(PSObject item) => new(
        "NotAFit",
        $"A {item.TypeNames[0]} is not a fit. Pipe fits as they were emitted: "
            + "Select-Object and Export-Csv drop their draws and data. Measure-BayesDraw takes rows of draws.");
}
