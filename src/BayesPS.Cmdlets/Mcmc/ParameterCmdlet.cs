using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>A command that reads some or all of the parameters of each fit that it is given.</summary>
public abstract class ParameterCmdlet : BayesCmdlet
{
    /// <summary>The fits, from any of the Invoke- commands or Import-BayesFit.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public BayesFit[] Fit { get; set; } = [];

    /// <summary>The parameters wanted; by default, all. Wildcards are allowed.</summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Parameter { get; set; }

    /// <summary>A fit that cannot be read is a non-terminating error; the others go on.</summary>
    private protected sealed override void Process()
    {
        foreach (var fit in Fit)
        {
            try
            {
                Read(fit);
            }
            catch (BayesException failure) when (MyInvocation.ExpectingInput || Fit.Length > 1)
            {
                WriteError(Describe(failure, fit.Group));
            }
        }
    }

    private protected abstract void Read(BayesFit fit);

    /// <summary>The draws of the wanted parameters; an error for a fit that has none.</summary>
    private protected ParameterDraws[] WantedDraws(BayesFit fit) => fit is SampledFit sampled
        ? ParameterFilter.Choose(sampled.Posterior.Parameters, draws => draws.Name, Parameter)
        : throw new BayesException("NoDraws", "This fit maximised a likelihood, so it has no draws. Get-BayesEstimate gives its estimates and standard errors.");
}
