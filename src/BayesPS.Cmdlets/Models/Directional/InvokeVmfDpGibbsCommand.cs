using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>
/// Finds the groups and outliers among directions, with a Dirichlet process mixture of von Mises–Fisher distributions.
/// </summary>
/// <remarks>
/// <para>
/// Each direction scatters with concentration Kappa about the mean of its cluster. The number of clusters is not fixed,
/// and nothing need be chosen: Kappa is estimated, and no direction is favoured.
/// </para>
/// <para>
/// Pipe the fit to Get-VmfCluster for the clusters, Get-VmfPrediction for the predictive distribution, or
/// Get-BayesEstimate for intervals and diagnostics.
/// </para>
/// <para>
/// Unless -Thin is given, chains that fall short of convergence are run again for longer, within a fixed amount of
/// work.
/// </para>
/// </remarks>
/// <example>
/// <summary>Are the red beds one group?</summary>
/// <code>Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Seed 1</code>
/// </example>
/// <example>
/// <summary>Lin's simulated directions, with a known concentration and an informative base</summary>
/// <code>Get-BayesDataSet lin-mixture |
///     Invoke-VmfDpGibbs -Kappa 5 -BaseDirection 0.5321, 0.4607, 0.7104 -BaseKappa 5 -Seed 1</code>
/// </example>
/// <example>
/// <summary>Let the data choose Alpha too</summary>
/// <code>Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -AlphaPrior 2, 2 -Seed 1 | Get-BayesEstimate</code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "VmfDpGibbs")]
[OutputType(typeof(VmfMixtureFit))]
public sealed class InvokeVmfDpGibbsCommand : VmfSamplerCmdlet
{
    private VmfMixtureOptions options = new();

    /// <summary>
    /// The concentration within a cluster, up to 1e8. Left out, it is estimated under a log-uniform prior from 0.01 to
    /// 1e6.
    /// </summary>
    [Parameter]
    public double? Kappa { get; set; }

    /// <summary>
    /// The readiness to open a cluster: 1 by default. For n directions, 1/n expects one population, 1 a few, n many,
    /// and n² all different.
    /// </summary>
    [Parameter]
    public double Alpha { get; set; } = 1;

    /// <summary>The shape and rate of a Gamma prior for Alpha, which is then estimated.</summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? AlphaPrior { get; set; }

    /// <summary>
    /// How the chains begin: with all directions Together, all Apart, or by default Dispersed, which mixes these with
    /// others.
    /// </summary>
    [Parameter]
    public MixtureStart Start { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        Refuse(
            AlphaPrior is not null && IsBound(nameof(Alpha)),
            "Give -Alpha to fix it, or -AlphaPrior to estimate it; not both.");

        double[]? alphaPrior = AlphaPrior?.ToArray();
        options = new() { Kappa = Kappa, Alpha = Alpha, AlphaPrior = alphaPrior, Base = Base, Start = Start };
        options.Validate();
    }

    private protected override void Complete()
    {
        var table = AllRows();
        var columns = FindDirections(table);
        table = Magic.Lines(table, columns);
        Analyse("Sampling", Split(table, columns.In(table)), (rows, work) =>
        {
            var directions = columns.ReadSample(rows);
            var sampler = SamplerOptionsFor(work, DirectionDigest.Of(directions));
            var result = VmfMixture.Fit(directions, options, sampler, work.Progress, Cancellation);
            var context = work.Finish() with { Columns = columns.ByRole, Rows = CarriedColumn.From(rows) };
            return [new VmfMixtureFit(result, context)];
        });
    }
}
