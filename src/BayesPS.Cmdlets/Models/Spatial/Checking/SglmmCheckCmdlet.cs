using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>
/// A command that checks spatial fits one by one. A fit that cannot be checked is an error, and the others go on.
/// </summary>
public abstract class SglmmCheckCmdlet : BayesCmdlet
{
    /// <summary>One or more fits from Invoke-SglmmFit.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public SglmmFit[] Fit { get; set; } = [];

    /// <summary>The most threads to use; by default, one a core. It never changes a result.</summary>
    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    /// <summary>The position of the fit in hand among all those received, from 1.</summary>
    private protected int FitNumber { get; private set; }

    private protected sealed override void Process()
    {
        foreach (var fit in Fit)
        {
            FitNumber++;
            if (!fit.Converged)
            {
                Warn(fit, "It did not converge, so what is checked may not be the best that its model can do.");
            }

            try
            {
                Check(fit);
            }
            catch (BayesException failure)
            {
                var labelled = new BayesException(failure.ErrorId, About(fit, failure.Message));
                WriteError(new ErrorRecord(labelled, failure.ErrorId, ErrorCategory.InvalidData, fit));
            }
        }
    }

    private protected abstract void Check(SglmmFit fit);

    private protected void Warn(SglmmFit fit, string message) => WriteWarning(About(fit, message));

    private string About(SglmmFit fit, string message)
    {
        string group = fit.Group is null ? "" : $", group '{fit.Group}'";
        return $"Fit {FitNumber}{group}: {message}";
    }
}
