using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>Gives the posterior density of each parameter of a sampler's fit, on a grid.</summary>
/// <remarks>
/// <para>
/// The density is a Gaussian kernel estimate from the draws, reflected at the ends of the parameter's range, so a
/// standard deviation has no mass below 0 and a probability none above 1. A parameter that counts something gets the
/// probability of each whole number.
/// </para>
/// <para>
/// The grid has 512 points, or more where the kernel is narrow. Its peak is the Mode that Get-BayesEstimate gives for
/// the same -Bandwidth.
/// </para>
/// </remarks>
/// <example>
/// <summary>Find the highest point of Sigma's density</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1 |
///     Get-BayesDensity -Parameter Sigma | Sort-Object Density -Bottom 1
/// </code>
/// </example>
/// <example>
/// <summary>Redraw with a wider kernel, without sampling again</summary>
/// <code>
/// $fit = Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1
/// $fit | Get-BayesDensity -Parameter Mu -Bandwidth 3 | Export-Csv density.csv
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "BayesDensity")]
[OutputType(typeof(BayesDensity))]
public sealed class GetBayesDensityCommand : ParameterCmdlet
{
    /// <summary>
    /// The kernel's standard deviation, in the parameter's units. By default it is chosen from each parameter's draws.
    /// </summary>
    [Parameter]
    [ValidateRange(1e-300, 1e300)]
    public double? Bandwidth { get; set; }

    private protected override void Read(IResultRow fit)
    {
        foreach (var draws in WantedDraws(fit))
        {
            var density = Run("Smoothing", _ => KernelDensity.Of(draws, Bandwidth, Cancellation));
            if (density.Values.Count == 0)
            {
                string group = fit.Group is null ? "" : $"Group '{fit.Group}': ";
                WriteWarning($"{group}{draws.Name} is {density.Mode} in every draw, so it has no density.");
            }

            for (int point = 0; point < density.Values.Count; point++)
            {
                double value = density.Values[point];
                Emit(new BayesDensity(fit.Group, draws.Name, value, density.Densities[point], density.Bandwidth));
            }
        }
    }
}
