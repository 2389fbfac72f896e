using System.Diagnostics;
using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>Ranks fits by how well each predicts a row that it has not seen.</summary>
/// <remarks>
/// <para>
/// Elpd is the log predictive density of each row given the others, summed, by Pareto-smoothed importance sampling;
/// higher is better. A Difference within about two of its DifferenceError, or smaller than 4, does not tell two fits
/// apart. Weight is each fit's share in the mixture that predicts best.
/// </para>
/// <para>
/// The fits must have used the same rows of the same response, though a formula may transform it, as log(y) does.
/// Fits made with -GroupBy are compared within each group.
/// </para>
/// </remarks>
/// <example>
/// <summary>See whether subjects differ in their slopes</summary>
/// <code>
/// 'Reaction ~ Days + (1 | Subject)', 'Reaction ~ Days + (Days | Subject)' |
///     ForEach-Object { Get-BayesDataSet sleep-study | Invoke-BayesRegression $_ -Seed 1 } | Compare-BayesFit
/// </code>
/// </example>
/// <example>
/// <summary>Choose a family for counts</summary>
/// <code>
/// $looms = Get-BayesDataSet warp-breaks
/// 'Poisson', 'NegativeBinomial' |
///     ForEach-Object { $looms | Invoke-BayesRegression 'Breaks ~ Tension' -Family $_ -Seed 1 } | Compare-BayesFit
/// </code>
/// </example>
[Cmdlet(VerbsData.Compare, "BayesFit")]
[OutputType(typeof(BayesComparison))]
public sealed class CompareBayesFitCommand : FitCmdlet
{
    private readonly List<IResultRow> fits = [];

    private protected override void Read(IResultRow fit) => fits.Add(fit.Result is IComparableFit
        ? fit
        : throw new BayesException(
            "NotComparable",
            $"A {fit.GetType().Name} has no leave-one-out figures. "
            + "Compare fits from Invoke-BayesRegression, or from Invoke-SglmmFit -Method Bayes."));

    private protected override void End()
    {
        foreach (var rivals in fits.GroupBy(fit => fit.Group))
        {
            try
            {
                Compare(rivals.Key, [.. rivals]);
            }
            catch (BayesException failure) when (rivals.Key is not null)
            {
                WriteError(Describe(failure, rivals.Key));
            }
        }
    }

    private void Compare(string? group, IResultRow[] rivals)
    {
        long started = Stopwatch.GetTimestamp();
        var result = Run("Leaving rows out", progress =>
            LooComparison.Compare(
                [.. rivals.Select(fit => (IComparableFit)fit.Result)], new(0, Cancellation), progress));
        foreach (string warning in result.Warnings)
        {
            WriteWarning(group is null ? warning : $"Group '{group}': {warning}");
        }

        var context = new FitContext
        {
            Group = group,
            GroupBy = rivals[0].Context.GroupBy,
            Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
        };
        for (int index = 0; index < rivals.Length; index++)
        {
            Emit(new BayesComparison(result, context, index));
        }
    }
}
