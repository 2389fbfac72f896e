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
                if (item.BaseObject is BayesFit fit)
                {
                    Read(fit);
                }
                else
                {
                    ReadOther(item);
                }
            }
            catch (BayesException failure) when (MyInvocation.ExpectingInput || Fit.Length > 1)
            {
                WriteError(Describe(failure, (item.BaseObject as IGroupedRow)?.Group));
            }
        }
    }

    private protected abstract void Read(BayesFit fit);

    /// <summary>Deals with a row that is not a fit; by default, says why it cannot be read.</summary>
    private protected virtual void ReadOther(PSObject item) => throw (SavedKinds.Of(item.BaseObject) is not null
        ? new BayesException("NoDraws", $"A {item.BaseObject.GetType().Name} keeps no draws. Its estimates are in the row itself: Format-List shows them all.")
        : new BayesException("NotAFit", $"A {item.TypeNames[0]} is not a fit. Pipe fits as they were emitted: Select-Object and Export-Csv drop their draws and data. Measure-BayesDraw takes rows of draws."));

    /// <summary>The draws of the wanted parameters; an error for a fit that has none.</summary>
    private protected ParameterDraws[] WantedDraws(BayesFit fit) => fit is SampledFit sampled
        ? ParameterFilter.Choose(sampled.Posterior.Parameters, draws => draws.Name, Parameter)
        : throw new BayesException("NoDraws", "This fit maximised a likelihood, so it has no draws. Get-BayesEstimate gives its estimates and standard errors.");
}
