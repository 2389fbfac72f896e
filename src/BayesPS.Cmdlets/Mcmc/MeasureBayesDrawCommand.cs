using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>
/// Summarises and checks draws from any sampler: estimates, intervals, R-hat and effective sample sizes.
/// </summary>
/// <remarks>
/// <para>Each row is a draw. The columns Chain and Draw (or .chain and .iteration) place it, and every other column of
/// numbers is a parameter. Rows may come in any order, but the chains must have one length. A column called Group, as
/// Get-BayesDraw writes for grouped fits, splits the rows as -GroupBy does. A column .log_weight weights the
/// draws.</para>
/// <para>Stan's CSV files are read as they are, one file a chain. Comments and saved warm-up are skipped, and so are
/// the sampler's own columns, apart from lp__, unless -Parameter asks for them. Warnings tell of divergences, trees of
/// the maximum depth, low E-BFMI, and output that comes from an approximation or an optimiser.</para>
/// <para>The diagnostics are those of Vehtari et al. (2021), and equal those of R's posterior package. Draws that are
/// constant, missing, infinite or too few give nulls, with the reason in Note. A warning names the parameters that fail
/// the checks.</para>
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
    /// <summary>
    /// The parameters to summarise; by default, all. Wildcards are allowed, theta[1] finds Stan's theta.1, and theta
    /// finds all its elements.
    /// </summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Parameter { get; set; }

    /// <summary>The probability of the intervals: 0.95 by default.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double Level { get; set; } = 0.95;

    /// <summary>
    /// The kernel's standard deviation for Mode. By default it is chosen from each parameter's draws.
    /// </summary>
    [Parameter]
    [ValidateRange(1e-300, 1e300)]
    public double? Bandwidth { get; set; }

    /// <summary>Summarises the draws as they stand, although they have a column .log_weight.</summary>
    [Parameter]
    public SwitchParameter IgnoreWeights { get; set; }

    private protected override Func<string, bool>? ColumnFilter => Parameter is null ? null : IsWanted;

    private protected override void Complete()
    {
        var table = AllRows();
        var layout = new DrawTable(table);
        if (layout.HoldsFits)
        {
            throw new BayesException(
                "NotDraws",
                "These rows are fits, not draws. Pipe them to Get-BayesEstimate, or through Get-BayesDraw first.");
        }

        GroupBy ??= layout.Group?.Name;
        string[] parameters = [.. layout.Parameters(GroupColumnsIn(table), Parameter).Select(column => column.Name)];
        if (layout.Chain is null && table.Origins.File(0) is null)
        {
            WriteWarning(
                "There is no column called Chain, so the rows are taken as one chain. "
                + "For files with one chain each, give their paths.");
        }

        Analyse("Summarising", Split(table, [layout.Chain, layout.Draw]), (rows, work) =>
            Summarize(rows, parameters, work).Select(estimate => new BayesEstimate(work.Group, estimate)));
    }

    private static IEnumerable<ParameterEstimate> ReadOptimum(
        Table rows, Column[] columns, StanRun stan, GroupWork work)
    {
        var runs = new DrawTable(rows).NamedChains();
        int best = stan.BestRow(runs.Select(run => run.Rows));
        work.Warnings.Add(
            "These rows are the steps of Stan's optimiser, not draws. Estimate is where it ended "
            + $"({rows.Origins.Locate(best)}), and there are no intervals. For those, run method=sample.");
        foreach (var column in columns)
        {
            double value = column.ToNumbers(allowInfinite: true)[best];
            yield return new()
            {
                Parameter = column.Heading,
                Estimate = double.IsFinite(value) ? value : null,
                Note = "An optimiser gives a point, and no draws.",
            };
        }
    }

    private bool IsWanted(string heading) =>
        DrawTable.DescribesDraws(heading)
        || IsSelected(heading)
        || Parameter!.Any(pattern => ParameterFilter.MayMatch(heading, pattern));

    private IEnumerable<ParameterEstimate> Summarize(Table given, string[] parameters, GroupWork work)
    {
        var rows = new StanRun(given).WithoutMeanRows(work.Warnings);
        var stan = new StanRun(rows);
        var byName = rows.Columns.ToDictionary(column => column.Name);
        var chosen = parameters.Select(name => byName[name]);
        Column[] columns = [.. chosen.Where(column => Parameter is not null || !stan.IsPlaceholder(column))];
        if (stan.IsOptimization)
        {
            return ReadOptimum(rows, columns, stan, work);
        }

        var layout = new DrawTable(rows);
        int[][] chains = layout.Chains();
        var estimates = DrawSummary.OfEach(
            columns.Length,
            index => DrawTable.Read(columns[index], chains),
            Level,
            Bandwidth,
            work.Threads,
            work.Progress,
            Cancellation);
        work.Warnings.AddRange(stan.Findings(chains));
        if (!stan.IsApproximation && Convergence.Findings(estimates, rows.RowCount) is { } findings)
        {
            work.Warnings.Add(findings);
        }

        if (layout.LogWeight is null || IgnoreWeights)
        {
            return estimates;
        }

        var weights = new ImportanceWeights(DrawTable.ByChain(layout.LogWeight, chains));
        string caution = weights.EffectiveSize < Convergence.LeastEss ? ", which is too few to rely on" : "";
        work.Warnings.Add(
            $"The estimates are weighted by .log_weight, so the {rows.RowCount:N0} draws are worth about "
            + $"{weights.EffectiveSize:N0}{caution}. -IgnoreWeights summarises them as they stand.");
        return estimates.Zip(columns, (estimate, column) =>
            weights.Apply(estimate, DrawTable.Read(column, chains), Level, Bandwidth, Cancellation));
    }
}
