using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Normal;
using BayesPS.Engine.Numerics;

namespace BayesPS.Cmdlets;

/// <summary>Estimates the mean and standard deviation of a normal population, with credible intervals.</summary>
/// <remarks>
/// <para>
/// The priors on Mu and Sigma are flat unless you give -MuPrior or -SigmaPrior. With flat priors a posterior exists for
/// three or more values that are not all equal. With fewer than five, medians are reported in place of means.
/// </para>
/// <para>
/// The sampler is Metropolis-within-Gibbs. Its proposals adapt during 3,000 sweeps of warm-up, which -Verbose shows
/// stage by stage, and then every tenth sweep is kept.
/// </para>
/// <para>
/// Values are not stored, so any number of them can be piped in. Pipe the fit to Get-BayesEstimate, Get-BayesDensity or
/// Get-BayesDraw for more.
/// </para>
/// </remarks>
/// <example>
/// <summary>Estimate a mean from a few measurements</summary>
/// <code>9.78, 9.82, 9.81, 9.79, 9.84, 9.80, 9.83 | Invoke-NormalMcmc -Seed 1</code>
/// </example>
/// <example>
/// <summary>Compare Michelson's five experiments</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1 | Sort-Object Mu
/// </code>
/// </example>
/// <example>
/// <summary>Use what was known beforehand, and see quartiles and modes</summary>
/// <code>
/// Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -MuPrior 800, 50 -SigmaPrior 100 -Seed 1 |
///     Get-BayesEstimate | Format-List
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "NormalMcmc")]
[OutputType(typeof(NormalFit))]
public sealed class InvokeNormalMcmcCommand : SamplerCmdlet
{
    private readonly OrderedDictionary<string, Sample> samples = new(StringComparer.Ordinal);
    private NormalPriors priors = new();
    private string? chosen;
    private bool sawRows;

    /// <summary>
    /// The column that holds the values, or a script block such as { $_.Bytes / 1MB }. A TimeSpan counts as seconds. It
    /// may be left out when only one column holds numbers.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Property { get; set; }

    /// <summary>
    /// The mean and standard deviation of a normal prior on Mu, such as 800, 50. Without it the prior is flat.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? MuPrior { get; set; }

    /// <summary>
    /// The scale of a half-normal prior on Sigma: about 95% of the prior lies below twice this. Without it the prior is
    /// flat.
    /// </summary>
    [Parameter]
    public double? SigmaPrior { get; set; }

    private protected override IReadOnlyCollection<string>? NeededColumns =>
        Property is null ? null : NamesOf(Property, GroupBy);

    private protected override void Begin()
    {
        if (MuPrior is { Length: not 2 })
        {
            throw new BayesException("InvalidPrior",
                $"-MuPrior takes two numbers, a mean and a standard deviation, but was given {MuPrior.Length}.");
        }

        priors = new() { MuMean = MuPrior?[0], MuStdDev = MuPrior?[1], SigmaScale = SigmaPrior };
        priors.Validate();
    }

    private protected override void Consume(Table batch)
    {
        sawRows |= batch.RowCount > 0;
        if (batch.RowCount == 0)
        {
            return;
        }

        var grouping = GroupBy is null ? null : batch.Require(GroupBy);
        var groupColumns = GroupColumnsIn(batch);
        var column = batch.Choose(
            Property?.Name ?? chosen,
            nameof(Property),
            column => !groupColumns.Contains(column) && (column.HoldsNumbers || column.HoldsDurations));
        chosen = column.Name;
        var rows = DropMissingFromBatch(batch, [column, grouping]);
        double[] values = rows.Require(chosen).ToNumbers();
        if (GroupBy is null)
        {
            SampleOf("").Add(values);
            return;
        }

        string?[] groups = rows.Require(GroupBy).ToTexts();
        for (int row = 0; row < values.Length; row++)
        {
            SampleOf(groups[row]!).Add(values[row]);
        }
    }

    private protected override void Complete()
    {
        if (samples.Values.All(sample => sample.Moments.Count == 0))
        {
            throw sawRows ? NoCompleteRows([chosen, GroupBy]) : NoRows();
        }

        var columns = new Dictionary<string, string> { [nameof(Property)] = chosen! };
        Analyse(
            "Sampling",
            [.. samples.Select(sample => (GroupBy is null ? null : sample.Key, sample.Value))],
            (sample, work) =>
            {
                var options = SamplerOptionsFor(work, sample.Digest);
                var result = NormalSampler.Fit(sample.Moments, priors, options, work.Progress, Cancellation);
                return [new NormalFit(result, work.Finish() with { Columns = columns })];
            });
    }

    private Sample SampleOf(string group) =>
        samples.TryGetValue(group, out var sample) ? sample : samples[group] = new();

    private sealed class Sample
    {
        public SampleMoments Moments { get; } = new();

        public DataDigest Digest { get; } = new();

        public void Add(params ReadOnlySpan<double> values)
        {
            Moments.Add(values);
            Digest.AddEach(values);
        }
    }
}
