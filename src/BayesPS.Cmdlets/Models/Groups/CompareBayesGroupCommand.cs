using System.Diagnostics;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Groups;

namespace BayesPS.Cmdlets;

/// <summary>Says whether groups are higher than a baseline, lower or equivalent, and can fail a build on it.</summary>
/// <remarks>
/// <para>
/// Give two samples or two files, or rows with -GroupBy. The quantity is chosen as by Measure-BayesGroup. Every figure
/// is computed, not sampled, so the same data always give the same verdict.
/// </para>
/// <para>
/// The verdict is Higher or Lower when the whole interval lies beyond the tolerance, Equivalent when the difference is
/// within the tolerance with probability -Level, and otherwise Undecided. Samples that are too small for their
/// -Quantile are Higher or Lower only if an exact rank test agrees.
/// </para>
/// <para>
/// Between equal groups with no tolerance, one comparison in 40 is Higher by chance. In a gate on many values of
/// -Within, give a tolerance, or -Simultaneous to hold the chance of any false alarm to that of one.
/// </para>
/// </remarks>
/// <example>
/// <summary>Fail only if the new timings are over 5% slower</summary>
/// <code>
/// $old = 102, 99, 101, 98, 100, 103
/// $new = 101, 103, 100, 102, 99, 104
/// Compare-BayesGroup $old $new -GroupName old, new -RelativeTolerance 0.05 -FailOn Higher
/// </code>
/// </example>
/// <example>
/// <summary>Compare the 95th percentile of two versions, endpoint by endpoint</summary>
/// <code>
/// Get-BayesDataSet requests |
///     Compare-BayesGroup -Property Milliseconds -GroupBy Version -Within Endpoint -Quantile 0.95 -Summary
/// </code>
/// </example>
/// <example>
/// <summary>Compare four of Michelson's experiments with the first</summary>
/// <code>Get-BayesDataSet michelson | Compare-BayesGroup -Property Speed -GroupBy Experiment -Simultaneous</code>
/// </example>
/// <example>
/// <summary>Compare two builds' shares of failures</summary>
/// <code>
/// @{ Build = 'old'; Failed = 3; Of = 1200 }, @{ Build = 'new'; Failed = 11; Of = 900 } |
///     Compare-BayesGroup -Property Failed -Trials Of -GroupBy Build | ForEach-Object Finding
/// </code>
/// </example>
[Cmdlet(VerbsData.Compare, "BayesGroup")]
[OutputType(typeof(GroupComparison))]
public sealed partial class CompareBayesGroupCommand : GroupQuantityCmdlet
{
    /// <summary>Every row carries these sentences, for its report.</summary>
    private const int MaxOmissionsKept = 6;

    /// <summary>The baseline: values, rows, files or a folder of runs.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNull]
    public PSObject? ReferenceObject { get; set; }

    /// <summary>The values, rows or files to compare with it.</summary>
    [Parameter(Position = 1)]
    [ValidateNotNull]
    public PSObject? DifferenceObject { get; set; }

    /// <summary>
    /// Names for the two samples. By default they are their files' names, or Reference and Candidate.
    /// </summary>
    [Parameter]
    [ValidateCount(2, 2)]
    [ValidateNotNullOrEmpty]
    public string[]? GroupName { get; set; }

    /// <summary>Files that hold all the groups, or a folder of runs. Wildcards are allowed.</summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public new string[]? Path
    {
        get => base.Path;
        set => base.Path = value;
    }

    /// <summary>The group with which the others are compared; by default, the first seen.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Baseline { get; set; }

    /// <summary>Columns, such as an endpoint or a benchmark's name, whose every value gets a comparison.</summary>
    [Parameter]
    [Columns]
    [ValidateNotNullOrEmpty]
    public ColumnList? Within { get; set; }

    /// <summary>Columns whose values match each row with one of the baseline's. The differences are analysed.</summary>
    [Parameter]
    [Columns]
    [ValidateNotNullOrEmpty]
    public ColumnList? PairBy { get; set; }

    /// <summary>The largest difference that does not matter, in the values' units or as a TimeSpan.</summary>
    [Parameter]
    [Seconds]
    [ValidateRange(0, double.MaxValue)]
    public double? Tolerance { get; set; }

    /// <summary>The largest difference that does not matter, as a share of the baseline: 0.05 for 5%.</summary>
    [Parameter]
    [ValidateRange(0, double.MaxValue)]
    public double? RelativeTolerance { get; set; }

    /// <summary>
    /// The verdicts that stop the script with an error, once all rows are out. What could not be compared counts as
    /// Undecided.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet("Higher", "Lower", "Equivalent", "Undecided")]
    public string[]? FailOn { get; set; }

    /// <summary>Widens the intervals so that all hold at once with probability -Level.</summary>
    [Parameter]
    public SwitchParameter Simultaneous { get; set; }

    /// <summary>Adds a row for each group with the geometric mean of its ratios over the values of -Within.</summary>
    [Parameter]
    public SwitchParameter Summary { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        Reader.DividesRows = PairBy is not null;
        Refuse(Tolerance is not null && RelativeTolerance is not null, "Give -Tolerance or -RelativeTolerance.");
        CheckInput();
        if (RelativeTolerance > 1)
        {
            WriteWarning($"-RelativeTolerance {RelativeTolerance} is {RelativeTolerance:0%}. For 5%, give 0.05.");
        }
    }

    private protected override void Complete()
    {
        ReadTwoSamples();
        RequireRows();
        RequireTwoGroups();
        var watch = Stopwatch.StartNew();
        var plan = new ComparisonPlan(Samples, Baseline, isPaired: PairBy is not null);
        List<string> omissions = [.. plan.DescribeOmissions()];
        if (plan.Comparisons.Count == 0)
        {
            throw new BayesException("NothingToCompare", $"Nothing has values on both sides. {omissions[0]}");
        }

        var comparer = NewComparer(plan);
        WriteWarnings(omissions);
        var results = Compare(comparer, plan.Comparisons, omissions);
        WriteWarnings(results.SelectMany(result => result.Warnings.Select(warning => Place(result.Within) + warning)));
        if (Summary)
        {
            results.AddRange(Average(comparer, results));
        }

        var context = ContextOf(watch.Elapsed.TotalSeconds / results.Count);
        string[] kept = [.. omissions.Take(MaxOmissionsKept)];
        var rows = results.ConvertAll(result =>
            new GroupComparison(result with { Omissions = kept }, context with { Group = result.GroupName }));
        EmitRows(rows);
        if (FailOn is not null)
        {
            ComparisonGate.Check(rows, omissions, FailOn, MyInvocation.PipelinePosition < MyInvocation.PipelineLength);
        }
    }

    private static string Place(string? within) => within is null ? "" : $"Within '{within}': ";

    private void EmitRows(List<GroupComparison> rows)
    {
        // PowerShell holds a table back to size its columns, and an error that ends the script loses it.
        // The columns of the view with the names last have fixed widths, so a gate's rows are printed at once.
        int longest = rows.Max(row => row.Group!.Length + (row.Within ?? row.Baseline).Length);
        if (FailOn is not null || longest > MaxLeadingName)
        {
            rows.ForEach(row => EmitWithNamesLast(row, ""));
        }
        else
        {
            rows.ForEach(Emit);
        }
    }

    private GroupComparer NewComparer(ComparisonPlan plan)
    {
        int count = plan.Comparisons.Count;
        Refuse(
            Summary && Within is null && plan.Comparisons.TrueForAll(comparison => comparison.Within is null),
            "-Summary averages the comparisons of -Within. Give that too, or leave it out.");
        int summaries = Summary ? Samples.Groups.Count - 1 : 0;
        var measurand = Reader.Finish(WriteWarning);
        RequireShare(measurand, Tolerance, nameof(Tolerance));
        return new(measurand, new(Tolerance ?? 0, RelativeTolerance ?? 0), Level)
        {
            IsPaired = PairBy is not null,
            Simultaneous = Simultaneous ? count + summaries : null,
        };
    }

    /// <summary>One comparison's fault is only reported, unless there is no result at all.</summary>
    private List<GroupComparisonResult> Compare(
        GroupComparer comparer, List<ComparisonData> comparisons, List<string> omissions)
    {
        var outcomes = TryEach("Comparing", comparisons, comparer.Compare);
        var results = outcomes.Select(outcome => outcome.Result).OfType<GroupComparisonResult>().ToList();
        foreach (var (comparison, (_, fault)) in comparisons.Zip(outcomes))
        {
            if (fault is not null)
            {
                var placed = new BayesException(fault.ErrorId, Place(comparison.Within) + fault.Message);
                if (results.Count == 0)
                {
                    throw placed;
                }

                omissions.Add(placed.Message);
                WriteError(Describe(placed));
            }
        }

        return results;
    }

    private List<GroupComparisonResult> Average(GroupComparer comparer, List<GroupComparisonResult> results)
    {
        var averages = new List<GroupComparisonResult>();
        foreach (var group in results.GroupBy(result => result.GroupName))
        {
            GroupComparisonResult[] usable = [.. group.Where(result => result.Ratio is not null)];
            string[] others = [.. group.Where(result => result.Ratio is null).Select(result => result.Within ?? "")];
            string[] warnings = others.Length == 0
                ? []
                : [$"The summary of '{group.Key}' leaves out what has no ratio: {ColumnNames.List(others)}."];
            WriteWarnings(warnings);
            if (usable.Length > 0)
            {
                var average = Run("Averaging", _ => comparer.Average(usable, Cancellation));
                averages.Add(average with { Warnings = warnings });
            }
        }

        return averages;
    }
}
