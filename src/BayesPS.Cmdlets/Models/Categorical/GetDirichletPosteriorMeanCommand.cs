using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Categorical;
using BayesPS.Engine.Numerics;

namespace BayesPS.Cmdlets;

/// <summary>Estimates the probabilities of categories from reports that may be vague, missing or wrong.</summary>
/// <remarks>
/// <para>
/// Each unit has one true category, and gives a report. A labelled report names the categories that it could mean, in
/// any order: Low, Low|Mid, or Low|Mid|High. List the answers that could mean any category in -Unknown. Numbered
/// reports are the columns of a matrix given to -ReportPrior.
/// </para>
/// <para>
/// The categories' probabilities have a Dirichlet prior, and so do each category's ways of reporting. By default
/// vagueness may depend on the true category, which leaves doubt that no amount of data removes. -Ignorable assumes
/// that it does not, and gives narrower intervals.
/// </para>
/// <para>
/// Exact and Enumerate give the same exact answer, and refuse at once what is too large for them. MonteCarlo takes any
/// size and reports its error in Mcse. Auto takes Exact if that will need three seconds at most.
/// </para>
/// <para>
/// Groups share one set of categories and priors. Pipe the rows to Get-CategoryShare for the share of several
/// categories and its difference between groups, or to Get-BayesDraw for joint draws of the probabilities.
/// </para>
/// </remarks>
/// <example>
/// <summary>Estimate victimisation when some households did not answer</summary>
/// <code>Get-BayesDataSet crime-survey | Get-DirichletPosteriorMean -Property Report -CountProperty Count</code>
/// </example>
/// <example>
/// <summary>Analyse two questions by region, allowing for those who did not answer</summary>
/// <code>
/// $scale = 'Strongly disagree', 'Disagree', 'Neutral', 'Agree', 'Strongly agree'
/// Get-BayesDataSet bus-survey |
///     Get-DirichletPosteriorMean -Property Punctual, Clean -GroupBy Region -Category $scale -Unknown '', "Don't know"
/// </code>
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
/// <code>
/// $matrix = (5, 1, 1, 2), (1, 4, 2, 2), (1, 1, 6, 3)
/// Get-DirichletPosteriorMean -CategoryPrior 1, 2, 3 -ReportPrior $matrix -Report 1, 1, 2, 4, 3, 4, 1
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "DirichletPosteriorMean")]
[OutputType(typeof(CategoryPosterior))]
public sealed class GetDirichletPosteriorMeanCommand : SamplerCmdlet
{
    private ReportArguments given = new(new(), null, "|", new([]));

    /// <summary>The reports, in place of piped ones: numbers from 1, or labels.</summary>
    [Parameter]
    [ValidateNotNull]
    public object[]? Report { get; set; }

    /// <summary>
    /// The column that holds the reports, or a column for each of several questions; * is a wildcard. It may be left
    /// out when only one column fits.
    /// </summary>
    [Parameter]
    [Columns]
    [ValidateNotNullOrEmpty]
    public ColumnList? Property { get; set; }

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
    /// seen or, if they are numbers, by size.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Category { get; set; }

    /// <summary>
    /// The answers that could be any category, such as "Don't know" or 99, whatever their case. '' stands for a blank
    /// or missing cell, which is otherwise left out.
    /// </summary>
    [Parameter]
    public string?[]? Unknown { get; set; }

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
        Property is null || Property.Selectors.Any(QuestionColumns.IsPattern)
            ? null
            : NamesOf([.. Property, CountProperty?.Name ?? "Count", GroupBy]);

    private protected override void Begin()
    {
        if (Report is not null && HasInput)
        {
            throw new BayesException(
                "ReportsGivenTwice", "Reports came both by -Report and as rows. Give one or the other.");
        }

        string[]? named = Category?.Select(name => name.Trim()).ToArray();
        if (named?.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new BayesException(
                "DuplicateCategory", $"-Category names '{repeated}' twice. Name each category once.");
        }

        // -Unknown $null is the blank too.
        var unknown = new UnknownAnswers(IsBound(nameof(Unknown)) ? Unknown ?? [""] : []);
        given = new(PriorArguments.Read(CategoryPrior, ReportPrior), named, Separator, unknown);
        string? both = named?.FirstOrDefault(unknown.Contains);
        Refuse(both is not null, $"'{both}' is in both -Category and -Unknown. Leave it out of one.");
        Refuse(
            IsBound(nameof(Unknown)) && given.Priors.ReportMatrix is not null,
            "With a matrix of priors a non-answer is one of its columns, so -Unknown cannot apply. "
                + "Leave it out, or give -ReportPrior by label.");
    }

    private protected override void Complete()
    {
        var table = Report is null ? AllRows() : ToTable(Report);
        bool numbered = given.Priors.ReportMatrix is not null;
        var (questions, counts) = QuestionColumns.Choose(table, this, GroupColumnsIn(table), numbered);

        bool mayLoseBlanks = given.Unknown.IncludesBlank && table.Names.Count == questions.Length;
        if (mayLoseBlanks && UnknownWarnings.OfEmptyLines(table.Origins) is { } emptyLines)
        {
            WriteWarning(emptyLines);
        }

        // A blank answer to one of several questions must not cost the row its other answers.
        bool dropsBlankRows = questions.Length == 1 && !IsBound(nameof(Unknown));
        var grouping = GroupBy is null ? null : table.Require(GroupBy);
        table = DropMissing(table, [dropsBlankRows ? questions[0] : null, counts, grouping]);
        var groups = Split(table, []);
        ReportTally[][] answers = [.. questions.Select(question => ReportTally.Of(table.Require(question.Name), null))];
        foreach (string warning in UnknownWarnings.OfAnswers([.. answers.SelectMany(all => all)], given))
        {
            WriteWarning(warning);
        }

        var fits = new List<(string? Name, QuestionGroup Data)>();
        foreach (var (question, all) in questions.Zip(answers))
        {
            string? oneOfSeveral = questions.Length > 1 ? question.Name : null;
            if (ReaderFor(oneOfSeveral, all) is { } read)
            {
                fits.AddRange(groups
                    .Select(group => new QuestionGroup(question.Name, oneOfSeveral, group.Group, group.Rows, read))
                    .Select(data => (data.Name, data)));
            }
        }

        Analyse("Summing over the true categories", fits, (data, work) => Fit(data, counts?.Name, work));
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

    private IEnumerable<CategoryPosterior> Fit(QuestionGroup group, string? counts, GroupWork work)
    {
        var countColumn = counts is null ? null : group.Rows.Require(counts);
        var tallies = ReportTally.Of(group.Rows.Require(group.Column), countColumn);
        var data = group.Read(WithoutDroppedBlanks(tallies)) with { Ignorable = Ignorable };
        var options = SamplerOptionsFor(work, DigestOf(data));
        var result = DirichletPosterior.Fit(data, Method, options, work.Progress, Cancellation) with
        {
            Question = group.OneOfSeveral,
        };
        work.Warnings.AddRange(result.Warnings);
        var context = work.Finish() with { Group = group.Group };
        if (group.Rows.HasHeader || Property is not null)
        {
            context = context with { Columns = new Dictionary<string, string> { [nameof(Property)] = group.Column } };
        }

        return result.Categories.Select(estimate => new CategoryPosterior(estimate, result, context));
    }

    private ReportTally[] WithoutDroppedBlanks(ReportTally[] tallies) =>
        given.Unknown.IncludesBlank ? tallies : [.. tallies.Where(tally => tally.Text.Length > 0)];

    /// <summary>One of several questions that cannot be read is a non-terminating error, and gives null.</summary>
    private Func<ReportTally[], CategoricalReports>? ReaderFor(string? oneOfSeveral, ReportTally[] all)
    {
        string prefix = oneOfSeveral is null ? "" : $"Question '{oneOfSeveral}': ";
        try
        {
            return given.ReaderFor(WithoutDroppedBlanks(all), warning => WriteWarning(prefix + warning));
        }
        catch (Exception failure) when (oneOfSeveral is not null && failure is BayesException or DataException)
        {
            WriteError(Describe(failure, oneOfSeveral));
            return null;
        }
    }

    /// <summary>One group's answers to the question in one column.</summary>
    private sealed record QuestionGroup(
        string Column, string? OneOfSeveral, string? Group, Table Rows, Func<ReportTally[], CategoricalReports> Read)
    {
        /// <summary>Names the fit in messages, and keys its random numbers.</summary>
        public string? Name =>
            Group is null || OneOfSeveral is null ? Group ?? OneOfSeveral : $"{Group}, {OneOfSeveral}";
    }
}
