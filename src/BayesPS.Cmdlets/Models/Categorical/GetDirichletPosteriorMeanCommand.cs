using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Categorical;
using BayesPS.Engine.Numerics;

namespace BayesPS.Cmdlets;

/// <summary>Estimates the probabilities of categories from reports that may be vague, missing or wrong.</summary>
/// <remarks>
/// <para>
/// Each unit has one true category, and gives a report. A labelled report names the categories that it could mean, in
/// any order: Low, Low|Mid, or Low|Mid|High for no answer. Numbered reports are the columns of a matrix given to
/// -ReportPrior.
/// </para>
/// <para>
/// The categories' probabilities have a Dirichlet prior, and so do each category's ways of reporting. By default
/// vagueness may depend on the true category, which leaves doubt that no amount of data removes. -Ignorable assumes
/// that it does not, and gives narrower intervals.
/// </para>
/// <para>
/// Exact and Enumerate give the same exact answer, and refuse at once what is too large for them. MonteCarlo takes any
/// size and reports its error in Mcse; only it uses -Chains, -Draws, -Warmup, -Thin and -Seed. Auto takes Exact if that
/// will need three seconds at most.
/// </para>
/// </remarks>
/// <example>
/// <summary>Estimate victimisation when some households did not answer</summary>
/// <code>Get-BayesDataSet crime-survey | Get-DirichletPosteriorMean -Property Report -CountProperty Count</code>
/// </example>
/// <example>
/// <summary>Pipe the answers one by one, with a prior by label</summary>
/// <code>
/// 'Low', 'Low|Mid', 'High', 'Mid', 'Mid|High', 'Low' |
///     Get-DirichletPosteriorMean -CategoryPrior @{ Mid = 3 } -Ignorable
/// </code>
/// </example>
/// <example>
/// <summary>Estimate a prevalence from a test that is sometimes wrong</summary>
/// <code>
/// $test = @{ Sick = @{ Positive = 90; Negative = 10 }; Well = @{ Positive = 5; Negative = 95 } }
/// @('Positive') * 30 + @('Negative') * 170 | Get-DirichletPosteriorMean -ReportPrior $test
/// </code>
/// </example>
/// <example>
/// <summary>Use numbered reports and a matrix of priors</summary>
/// <code>Get-DirichletPosteriorMean -CategoryPrior 1, 2, 3 -ReportPrior (5, 1, 1, 2), (1, 4, 2, 2), (1, 1, 6, 3) -Report 1, 1, 2, 4, 3, 4, 1</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "DirichletPosteriorMean")]
[OutputType(typeof(CategoryPosterior))]
public sealed class GetDirichletPosteriorMeanCommand : SamplerCmdlet
{
    private PriorArguments priors = new();
    private string[]? categories;

    /// <summary>The reports, in place of piped ones: numbers from 1, or labels.</summary>
    [Parameter]
    [ValidateNotNull]
    public object[]? Report { get; set; }

    /// <summary>The column that holds the reports. It may be left out when only one column fits.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Property { get; set; }

    /// <summary>
    /// The column that says how often each row's report was given. By default a column called Count is used if no
    /// report is listed twice; otherwise each row is one report.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? CountProperty { get; set; }

    /// <summary>The text between the labels of a vague report: | by default.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Separator { get; set; } = "|";

    /// <summary>
    /// All the categories, in the order wanted. By default they are the labels in the reports and priors, as first
    /// seen.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Category { get; set; }

    /// <summary>
    /// The Dirichlet prior of the categories: one weight for all, a list in their order, or a table such as @{ Low = 2;
    /// Mid = 5 }. A weight that is not given is 1.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public object? CategoryPrior { get; set; }

    /// <summary>
    /// The Dirichlet prior of each category's reports, 0 meaning impossible: a row of numbers a category, or a table
    /// such as @{ Low = @{ 'Low' = 5; 'Low|Mid' = 1 } }. A weight that the table leaves out is 1 if the report names
    /// the category, else 0.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public object? ReportPrior { get; set; }

    /// <summary>
    /// Assumes that a report tells only which categories are possible (missing at random), so that only the zeros of
    /// -ReportPrior matter.
    /// </summary>
    [Parameter]
    public SwitchParameter Ignorable { get; set; }

    /// <summary>Auto (the default), Exact, Enumerate or MonteCarlo.</summary>
    [Parameter]
    public CategoricalMethod Method { get; set; }

    private protected override IReadOnlyCollection<string>? NeededColumns =>
        Property is null ? null : NamesOf(Property, CountProperty?.Name ?? "Count", GroupBy);

    private protected override void Begin()
    {
        if (Report is not null && HasInput)
        {
            throw new BayesException("ReportsGivenTwice", "Reports came both by -Report and as rows. Give one or the other.");
        }

        priors = PriorArguments.Read(CategoryPrior, ReportPrior);
        categories = Category?.Select(name => name.Trim()).ToArray();
        if (categories?.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new BayesException("DuplicateCategory", $"-Category names '{repeated}' twice. Name each category once.");
        }
    }

    private protected override void Complete()
    {
        var table = Report is null ? AllRows() : ToTable(Report);
        var (reports, counts) = ChooseColumns(table);
        var groups = Split(table, [reports, counts]);
        if (priors is { CategoryList: { } list, ReportMatrix: null })
        {
            categories ??= LabelledReports.InOrder([.. groups.SelectMany(group => ReportTally.Of(group.Rows.Require(reports.Name), null))], list.Length, Separator, WriteWarning);
        }

        Analyse("Summing over the true categories", groups, (rows, work) =>
        {
            var tallies = ReportTally.Of(rows.Require(reports.Name), counts is null ? null : rows.Require(counts.Name));
            var data = priors.ReportMatrix is { } matrix ? NumberedReports.Read(tallies, matrix, priors, categories) : LabelledReports.Read(tallies, priors, categories, Separator, work.Warnings);
            var options = SamplerOptionsFor(work, DigestOf(data));
            var result = DirichletPosterior.Fit(data with { Ignorable = Ignorable }, Method, options, work.Progress, Cancellation);
            work.Warnings.AddRange(result.Warnings);
            var context = work.Finish();
            return result.Categories.Select(estimate => new CategoryPosterior(estimate, result, context));
        });
    }

    /// <summary>A report is known by the categories that can give it, however it was spelled.</summary>
    private static DataDigest DigestOf(CategoricalReports data)
    {
        var digest = new DataDigest();
        foreach (var (category, weights) in data.Categories.Zip(data.ReportPrior))
        {
            foreach (var (count, weight) in data.Counts.Zip(weights).Where(pair => pair.First > 0 && pair.Second > 0))
            {
                digest.AddRow(DataDigest.Code(category), count, weight);
            }
        }

        return digest;
    }

    private (Column Reports, Column? Counts) ChooseColumns(Table table)
    {
        var grouping = GroupBy is null ? null : table.Require(GroupBy);
        var counts = CountProperty is not null ? table.Require(CountProperty) : table.Columns.Count > 1 && table.Find("Count") is { HoldsNumbers: true } found && found != grouping ? found : null;
        var others = table.Columns.Except(GroupColumnsIn(table)).Where(column => column != counts).ToArray();
        var reports = table.Choose(Property, nameof(Property), column => others.Contains(column) && (others.Length == 1 || column.HoldsNumbers == (priors.ReportMatrix is not null)));
        if (CountProperty is not null || counts is null || counts == reports)
        {
            return (reports, CountProperty is null ? null : counts);
        }

        // A table that lists each report once is a tally. In one that repeats them, Count may mean anything.
        if (reports.ToTexts().Zip(grouping?.ToTexts() ?? new string?[table.RowCount]).Distinct().Count() == table.RowCount)
        {
            WriteVerbose($"Column '{counts.Name}' gives the number of each report.");
            return (reports, counts);
        }

        WriteWarning($"Each row counts as one report. If column '{counts.Name}' says how often it was given, add -CountProperty {counts.Name}.");
        return (reports, null);
    }
}
