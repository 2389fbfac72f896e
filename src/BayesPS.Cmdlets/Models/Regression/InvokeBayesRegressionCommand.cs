using System.Collections;
using BayesPS.Data;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;

namespace BayesPS.Cmdlets;

/// <summary>Fits a Bayesian regression, with or without group effects, from a formula.</summary>
/// <remarks>
/// <para>
/// The formula is written as in R and lme4, and is never run as code: 'Reaction ~ Days + (Days | Subject)'. Text and
/// true/false columns are factors, and factor() makes one of numbers. Rows that lack a value are dropped, with a
/// warning.
/// </para>
/// <para>
/// The default priors are weak and do not depend on units; the fit's Priors property lists them, and -Prior changes
/// them. The sampler is NUTS, with 500 iterations of warm-up, and it tries again with smaller steps if it diverges.
/// </para>
/// <para>
/// Pipe the fit to Get-RegressionEffect for what each variable does to the response, to Get-BayesEstimate for the
/// coefficients, to Compare-BayesFit with its rivals, or to Export-BayesReport. Get-RegressionPrediction predicts new
/// rows.
/// </para>
/// </remarks>
/// <example>
/// <summary>Give each subject an intercept and a slope</summary>
/// <code>
/// Get-BayesDataSet sleep-study | Invoke-BayesRegression 'Reaction ~ Days + (Days | Subject)' -Seed 1 |
///     Get-BayesEstimate
/// </code>
/// </example>
/// <example>
/// <summary>Model counts that vary more than Poisson counts do</summary>
/// <code>
/// Get-BayesDataSet warp-breaks | Invoke-BayesRegression 'Breaks ~ Wool * Tension' -Family NegativeBinomial -Seed 1 |
///     Get-RegressionEffect
/// </code>
/// </example>
/// <example>
/// <summary>Pool studies whose standard errors are known, with priors of your own</summary>
/// <code>
/// $priors = @{ Intercept = 'Normal(0, 5)'; 'sd(Intercept|School)' = 'Cauchy(0, 5)' }
/// Get-BayesDataSet eight-schools |
///     Invoke-BayesRegression 'Effect ~ 1 + (1 | School)' -StandardError Error -Prior $priors -Seed 1 |
///     Get-BayesEstimate -IncludeGroupEffect
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "BayesRegression")]
[OutputType(typeof(RegressionFit))]
public sealed class InvokeBayesRegressionCommand : SamplerCmdlet
{
    private RegressionOptions options = new();
    private string[]? formulaColumns;

    /// <summary>The response, a ~ and the predictors. Put a name with spaces in backticks or double quotes.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public string Formula { get; set; } = "";

    /// <summary>Files to read, with wildcards, in place of piped rows.</summary>
    [Parameter(Position = 1)]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public new string[]? Path
    {
        get => base.Path;
        set => base.Path = value;
    }

    /// <summary>
    /// The distribution of the response. By default it is Binomial for two values or with -Trials, Poisson with
    /// -Exposure, Ordinal with -Order, and otherwise Gaussian.
    /// </summary>
    [Parameter]
    [ValidateSet("Gaussian", "StudentT", "LogNormal", "Gamma", "Binomial", "Poisson", "NegativeBinomial", "Ordinal")]
    public string? Family { get; set; }

    /// <summary>The column of trials, when the response counts successes.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Trials { get; set; }

    /// <summary>The column of time, area or population over which each count was made.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Exposure { get; set; }

    /// <summary>
    /// A column that is true where the response is only a lower bound, as for a time-out or a survivor.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Censored { get; set; }

    /// <summary>
    /// The column of each row's known standard error, which takes the place of Sigma: a meta-analysis.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? StandardError { get; set; }

    /// <summary>
    /// Which of two outcomes is modelled. By default it is true, yes or 1, and otherwise the later in order.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Event { get; set; }

    /// <summary>The levels of an ordinal response, lowest first. Numbers need none.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Order { get; set; }

    /// <summary>
    /// Priors by parameter, as in @{ Days = 'Normal(10, 5)'; '*' = 'Flat' }, where * is every coefficient but the
    /// intercept. They are Normal, StudentT, Cauchy, Exponential, Gamma, LogNormal and Flat, and LKJ for correlations.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public IDictionary? Prior { get; set; }

    /// <summary>Samples the priors alone, to see what they imply before the data are used.</summary>
    [Parameter]
    public SwitchParameter PriorOnly { get; set; }

    /// <summary>The mean acceptance to which NUTS tunes its step: 0.8 by default. Higher means smaller steps.</summary>
    [Parameter]
    [ValidateRange(0.5, 0.9999)]
    public double TargetAcceptance { get; set; } = 0.8;

    /// <summary>The most times that NUTS doubles a trajectory: 10 by default.</summary>
    [Parameter]
    [ValidateRange(1, 20)]
    public int MaxTreeDepth { get; set; } = 10;

    private protected override IReadOnlyCollection<string>? NeededColumns =>
        formulaColumns is null
            ? null
            : [.. formulaColumns, .. NamesOf(Trials, Exposure, Censored, StandardError, GroupBy)];

    private protected override void Begin()
    {
        formulaColumns = FormulaColumns.Needed(Formula);
        options = new()
        {
            Priors = PriorArgument.Read(Prior),
            PriorOnly = PriorOnly,
            Nuts = new() { TargetAcceptance = TargetAcceptance, MaxTreeDepth = MaxTreeDepth },
        };
    }

    private protected override void Complete()
    {
        var table = AllRows();
        Column[] roleColumns = [.. NamesOf(Trials, Exposure, Censored, StandardError).Select(table.Require)];
        var formula = FormulaColumns.Bind(Formula, table, [.. roleColumns, .. GroupColumnsIn(table)]);
        var labels = FormulaColumns.LabelVariables(formula, table, WriteWarning);
        Column[] used = [.. formula.Variables.Select(table.Require), .. roleColumns];
        var groups = Split(table, used);
        var dropped = DroppedRows(table, used);

        // The family and the event are chosen from all the rows, so that every group is modelled alike.
        var complete = groups.Count == 1
            ? groups[0].Rows
            : BayesPS.Data.Table.Join([.. groups.Select(group => group.Rows)]);
        var all = Read(formula, complete, labels);
        RegressionFamily? family = Family is null ? null : Enum.Parse<RegressionFamily>(Family, ignoreCase: true);
        var coding = FormulaColumns.NamingCells(
            complete, () => ResponseChoice.Choose(formula, all, family, Event, Order));
        if (Family is null && Event is null && ResponseChoice.GuessWarning(formula, all, coding) is { } guess)
        {
            WriteWarning(guess);
        }

        var columns = Roles(formula, all);
        Analyse("Sampling", groups, (rows, work) =>
        {
            var data = groups.Count == 1 ? all : Read(formula, rows, labels);
            data = data with { DroppedRows = [.. dropped[work.Group]] };
            var settings = options with { Sampler = SamplerOptionsFor(work, RegressionSampler.Digest(data)) };
            var result = FormulaColumns.NamingCells(
                rows, () => RegressionSampler.Fit(formula, data, coding, settings, work.Progress, Cancellation));
            return [new RegressionFit(result, work.Finish() with { Columns = columns })];
        });
    }

    private static Dictionary<string, string> Roles(Formula formula, RegressionData data)
    {
        (string Role, string? Column)[] roles =
        [
            ("Response", formula.Response.Label),
            (nameof(Trials), data.Trials?.Name),
            (nameof(Exposure), data.Exposure?.Name),
            (nameof(Censored), data.Censored?.Name),
            (nameof(StandardError), data.StandardError?.Name),
        ];
        return roles.Where(role => role.Column is not null).ToDictionary(role => role.Role, role => role.Column!);
    }

    private RegressionData Read(Formula formula, Table rows, IReadOnlySet<string> labels)
    {
        return new()
        {
            Frame = FormulaColumns.Read(formula, rows, labels),
            Trials = Numbers(Trials, column => column.ToNumbers()),
            Exposure = Numbers(Exposure, column => column.ToNumbers()),
            StandardError = Numbers(StandardError, column => column.ToNumbers()),
            Censored = Numbers(Censored, column => Array.ConvertAll(column.ToOutcomes(), Convert.ToDouble)),
        };

        Variable? Numbers(string? name, Func<Column, double[]> read) =>
            name is null ? null : Variable.Of(rows.Require(name).Name, read(rows.Require(name)));
    }

    private ILookup<string?, int> DroppedRows(Table table, Column[] used)
    {
        Column[] incomplete = Array.FindAll(used, column => column.HasMissing);
        string?[]? names = GroupBy is null || incomplete.Length == 0 ? null : table.Require(GroupBy).ToTexts();
        return Enumerable.Range(0, incomplete.Length == 0 ? 0 : table.RowCount)
            .Where(row => Array.Exists(incomplete, column => column.IsMissing(row)))
            .ToLookup(row => names?[row]);
    }
}
