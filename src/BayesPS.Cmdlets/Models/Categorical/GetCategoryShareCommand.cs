using BayesPS.Engine;
using BayesPS.Engine.Categorical;

namespace BayesPS.Cmdlets;

/// <summary>Gives the share of some categories together in each group, and the difference between groups.</summary>
/// <remarks>
/// <para>
/// Pipe in the rows of Get-DirichletPosteriorMean. Each group of each question gives one row: the total probability of
/// the named categories, such as the top two answers of a scale, with its credible interval.
/// </para>
/// <para>
/// Each group but the baseline also gets its Difference from the baseline, and the probability that it is higher.
/// The intervals come from the fit's draws, so its -Seed repeats them.
/// </para>
/// </remarks>
/// <example>
/// <summary>Find the share of households that were victims at either visit</summary>
/// <code>
/// Get-BayesDataSet crime-survey | Get-DirichletPosteriorMean -Ignorable -Seed 1 |
///     Get-CategoryShare FirstOnly, SecondOnly, Both
/// </code>
/// </example>
/// <example>
/// <summary>Compare the top two answers between regions</summary>
/// <code>
/// Get-BayesDataSet bus-survey |
///     Get-DirichletPosteriorMean -Property Punctual -GroupBy Region -Unknown '', "Don't know" -Seed 1 |
///     Get-CategoryShare Agree, 'Strongly agree' -Baseline South
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "CategoryShare")]
[OutputType(typeof(CategoryShare))]
public sealed class GetCategoryShareCommand : BayesCmdlet
{
    private readonly HashSet<CategoricalResult> seen = new(ReferenceEqualityComparer.Instance);

    // A row of each group that one call fitted to one question.
    private readonly List<List<CategoryPosterior>> runs = [];

    /// <summary>Rows from Get-DirichletPosteriorMean. One row of a group stands for all its categories.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public CategoryPosterior[] Fit { get; set; } = [];

    /// <summary>The categories to add up.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public string[] Category { get; set; } = [];

    /// <summary>The group from which the others' differences are taken; by default, the first.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Baseline { get; set; }

    /// <summary>The probability of the intervals; by default, the fit's.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    private protected override void Process()
    {
        foreach (var row in Fit.Where(row => seen.Add(row.Result)))
        {
            var run = runs.FindLast(other => other[0].Question == row.Question);
            if (run is null || row.Group is null || run.Any(other => other.Group is null || other.Group == row.Group))
            {
                run = [];
                runs.Add(run);
            }

            run.Add(row);
        }
    }

    private protected override void End()
    {
        foreach (var run in runs)
        {
            try
            {
                Compare(run);
            }
            catch (BayesException failure) when (runs.Count > 1)
            {
                var named = new BayesException(failure.ErrorId, $"Question '{run[0].Question}': {failure.Message}");
                WriteError(Describe(named));
            }
        }
    }

    private void Compare(List<CategoryPosterior> groups)
    {
        var baseline = FindBaseline(groups);
        var baselineShare = Run("Drawing", _ => ShareOf(baseline));
        foreach (var group in groups)
        {
            var share = group == baseline
                ? baselineShare
                : Run("Drawing", _ => ShareOf(group).Against(baselineShare, Cancellation));
            Emit(new CategoryShare(share with { Baseline = baseline.Group }, group.Context));
        }
    }

    private ShareResult ShareOf(CategoryPosterior row) =>
        ShareResult.Of(row.Result, [.. Category.Select(name => name.Trim())], Level ?? row.Level, Cancellation);

    private CategoryPosterior FindBaseline(List<CategoryPosterior> groups)
    {
        if (Baseline is null)
        {
            return groups[0];
        }

        string[] names = [.. groups.Select(group => group.Group).OfType<string>()];
        string name = ReportKinds.Match(Baseline.Trim(), names);
        string known = names.Length == 0
            ? "Give -GroupBy to Get-DirichletPosteriorMean."
            : $"The groups are {CategoryNames.List(names)}";
        return groups.Find(group => group.Group == name)
            ?? throw new BayesException("BaselineNotFound", $"There is no group '{Baseline}'. {known}");
    }
}
