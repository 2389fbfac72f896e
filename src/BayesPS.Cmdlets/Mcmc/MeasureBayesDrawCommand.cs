using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>Summarises and checks draws from any sampler: estimates, intervals, R-hat and effective sample sizes.</summary>
/// <remarks>
/// <para>Each row is a draw. The columns Chain and Draw (or .chain and .iteration) place it, and every other column of numbers is a parameter. Rows may come in any order, but the chains must have one length. A column called Group, as Get-BayesDraw writes for grouped fits, splits the rows as -GroupBy does.</para>
/// <para>Stan's CSV files are read as they are, one file a chain. Comments and saved warm-up are skipped, and so are the sampler's own columns, apart from lp__, unless -Parameter asks for them.</para>
/// <para>The diagnostics are those of Vehtari et al. (2021), and equal those of R's posterior package. Draws that are constant, missing, infinite or too few give nulls, with the reason in Note. A warning names the parameters that fail the checks.</para>
/// </remarks>
/// <example>
/// <summary>Check draws that are in a file</summary>
/// <code>Get-BayesDataSet draws | Export-Csv draws.csv
/// Measure-BayesDraw draws.csv -Parameter Antithetic, Tied</code>
/// </example>
/// <example>
/// <summary>Summarise a function of the parameters</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Draws 1000 -Seed 1 | Get-BayesDraw |
///     Select-Object Chain, Draw, @{ Name = 'Variation'; Expression = { $_.Sigma / $_.Mu } } | Measure-BayesDraw
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "BayesDraw")]
[OutputType(typeof(BayesEstimate))]
public sealed class MeasureBayesDrawCommand : GroupedCmdlet
{
    /// <summary>The columns to summarise; by default, all that hold draws. Wildcards are allowed.</summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Parameter { get; set; }

    /// <summary>The probability of the intervals: 0.95 by default.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double Level { get; set; } = 0.95;

    /// <summary>The kernel's standard deviation for Mode. By default it is chosen from each parameter's draws.</summary>
    [Parameter]
    [ValidateRange(1e-300, 1e300)]
    public double? Bandwidth { get; set; }

    private protected override void Complete()
    {
        var table = AllRows();
        var layout = new DrawTable(table);
        if (layout.Chain is null && DrawTable.Named(table, nameof(SampledFit.MaxRhat), nameof(BayesFit.Converged)) is not null && DrawTable.Named(table, nameof(BayesFit.Seconds)) is not null)
        {
            throw new BayesException("NotDraws", "These rows are fits, not draws. Pipe them to Get-BayesEstimate, or through Get-BayesDraw first.");
        }

        GroupBy ??= layout.Chain is null ? null : DrawTable.Named(table, "Group")?.Name;
        string[] parameters = layout.Parameters(GroupColumnsIn(table), Parameter);
        if (layout.Chain is null && table.Origins.File(0) is null)
        {
            WriteWarning("There is no column called Chain, so the rows are taken as one chain. For files with one chain each, give their paths.");
        }

        Analyse("Summarising", Split(table, [layout.Chain, layout.Draw]), (rows, work) => Summarize(rows, parameters, work));
    }

    private IEnumerable<object> Summarize(Table rows, string[] parameters, GroupWork work)
    {
        int[][] chains = new DrawTable(rows).Chains();
        var columns = rows.Columns.DistinctBy(column => column.Name).ToDictionary(column => column.Name);
        var estimates = DrawSummary.OfEach(parameters.Length, index => DrawTable.Read(columns[parameters[index]], chains), Level, Bandwidth, work.Threads, work.Progress, Cancellation);
        if (Convergence.Findings(estimates, (long)chains.Length * chains[0].Length) is { } findings)
        {
            work.Warnings.Add(findings);
        }

        return estimates.Select(estimate => new BayesEstimate(work.Group, estimate));
    }
}
