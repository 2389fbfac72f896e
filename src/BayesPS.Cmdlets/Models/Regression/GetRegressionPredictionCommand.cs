using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Regression;

namespace BayesPS.Cmdlets;

/// <summary>Predicts a regression's response at new rows, or at the fitted ones.</summary>
/// <remarks>
/// <para>
/// Each row comes back with Mean, Lower and Upper for the expected response: a measurement, a probability, or a rate
/// per unit of exposure. NextLower and NextUpper enclose one new observation, with the row's own trials, exposure or
/// standard error, and are null if it has none. An ordinal fit gives a row for each Level, with its probability.
/// </para>
/// <para>
/// A group that the fit has not seen gets a new effect, the same for every row with its label, and NewGroup is then
/// true. A row that lacks a value stays, with null results. An input column with a result's name gets the prefix Input.
/// </para>
/// </remarks>
/// <example>
/// <summary>Predict for a known subject and a new one</summary>
/// <code>
/// $fit = Get-BayesDataSet sleep-study | Invoke-BayesRegression 'Reaction ~ Days + (Days | Subject)' -Seed 1
/// @{ Days = 9; Subject = 308 }, @{ Days = 9; Subject = 'new' } | Get-RegressionPrediction -Fit $fit -Threshold 400
/// </code>
/// </example>
/// <example>
/// <summary>Find the fitted rows that the model does not expect</summary>
/// <code>
/// Get-BayesDataSet warp-breaks | Invoke-BayesRegression 'Breaks ~ Wool * Tension' -Family Poisson -Seed 1 |
///     Get-RegressionPrediction | Where-Object { $_.Breaks -gt $_.NextUpper }
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "RegressionPrediction")]
[OutputType(typeof(PSObject))]
public sealed class GetRegressionPredictionCommand : TableCmdlet
{
    private const string RowType = "BayesPS.RegressionPrediction";

    private readonly List<RegressionFit> fits = [];
    private readonly HashSet<string> warned = [];
    private RegressionPredictor? predictor;
    private bool fitsArePiped;
    private bool hasRows;

    /// <summary>A fit from Invoke-BayesRegression. It may be piped, unless the new rows are.</summary>
    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public RegressionFit? Fit
    {
        get => fits.LastOrDefault();
        set => fits.AddRange(value is null ? [] : [value]);
    }

    /// <summary>
    /// Sets every group effect to zero, which predicts for a typical group. The rows then need no group.
    /// </summary>
    [Parameter]
    public SwitchParameter NoGroupEffect { get; set; }

    /// <summary>
    /// Exceedance is the probability that the expected response is above this, and NextExceedance that a new
    /// observation is.
    /// </summary>
    [Parameter]
    [ValidateRange(-1e300, 1e300)]
    public double? Threshold { get; set; }

    /// <summary>The probability of the intervals; by default, the fit's.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    /// <summary>The most threads to use; by default, one a core. It never changes a result.</summary>
    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private protected override void Begin()
    {
        fitsArePiped = MyInvocation.ExpectingInput && Fit is null;

        // A piped fit binds to -InputObject too, so this cannot be asked later.
        hasRows = fitsArePiped ? IsBound(nameof(InputObject)) || NamesFiles : HasInput;
        RequireFit(fitsArePiped || Fit is not null);
    }

    // With one fit, rows are answered as they come.
    private protected override void Consume(Table batch)
    {
        if (fitsArePiped)
        {
            base.Consume(batch);
            return;
        }

        Predict(fits[0], PredictionRows.From(fits[0].Regression.Model, batch, !NoGroupEffect));
    }

    private protected override void Complete()
    {
        RequireFit(fits.Count > 0);
        if (predictor is not null)
        {
            return;
        }

        foreach (var fit in fits)
        {
            var model = fit.Regression.Model;
            predictor = null;
            var rows = hasRows ? PredictionRows.From(model, AllRows(), !NoGroupEffect) : PredictionRows.Fitted(model);
            Predict(fit, rows);
        }
    }

    private static void RequireFit(bool given)
    {
        if (!given)
        {
            throw new BayesException(
                "FitNotGiven",
                "There is no fit to predict from. Give the result of Invoke-BayesRegression with -Fit, or pipe it in.");
        }
    }

    private void Predict(RegressionFit fit, PredictionRows rows)
    {
        var options = new PredictionOptions(Level ?? fit.Level) { Threshold = Threshold, WithGroups = !NoGroupEffect };
        var predictions = Run("Predicting", progress =>
        {
            predictor ??= new(fit.Regression, options, new(ThrottleLimit, Cancellation));
            return rows.Source is { } source ? FormulaColumns.NamingCells(source, Compute) : Compute();

            RowPrediction[]?[] Compute() => predictor.Predict(rows.Frame, rows.Sizes, progress);
        });
        Warn(fit, rows, predictions.Contains(null));
        var byRow = new RowPrediction[]?[rows.Count];
        foreach (var (row, prediction) in rows.Complete.Zip(predictions))
        {
            byRow[row] = prediction;
        }

        EmitRows(fit, rows.Columns, byRow);
    }

    private void Warn(RegressionFit fit, PredictionRows rows, bool anyInestimable)
    {
        var model = fit.Regression.Model;
        if (!fit.Converged)
        {
            Once(nameof(fit.Converged), "The fit did not converge, so its predictions are doubtful.");
        }

        if (anyInestimable)
        {
            string[] dropped = [.. model.Design.Dropped.Select(column => column.Name)];
            string names = Engine.Linear.TermEncoder.ListLevels(dropped);
            Once(
                nameof(anyInestimable),
                $"Some rows need a column that was left out of the fit ({names}), so their results are null.");
        }

        foreach (var (variable, warning) in rows.Extrapolations(model))
        {
            Once($"range of {variable}", warning);
        }

        void Once(string topic, string warning)
        {
            if (warned.Add($"{fit.Group}\0{topic}"))
            {
                WriteWarning(fit.Group is null ? warning : $"Group '{fit.Group}': {warning}");
            }
        }
    }

    private void EmitRows(RegressionFit fit, IReadOnlyList<CarriedColumn> columns, RowPrediction[]?[] predictions)
    {
        var model = fit.Regression.Model;
        string?[] levels = model.IsOrdinal ? model.Coding.Levels! : new string?[1];
        var results = Results(model).ToArray();
        (string Name, object? Value)[] group = fit.Group is null ? [] : [("Group", fit.Group)];
        string[] levelName = model.IsOrdinal ? ["Level"] : [];
        string[] taken = [.. group.Select(cell => cell.Name), .. levelName, .. results.Select(result => result.Name)];
        var inputs = InputColumns.Beside(columns, taken);
        string? view = model.IsOrdinal ? "Ordinal" : null;
        view ??= Threshold is null ? null : "Threshold";
        for (int row = 0; row < predictions.Length; row++)
        {
            for (int level = 0; level < levels.Length; level++)
            {
                var found = predictions[row]?[level];
                (string, object?)[] cells =
                [
                    .. group,
                    .. inputs.Select(column => (column.Name, column.Values[row])),
                    .. levelName.Select(name => (name, (object?)levels[level])),
                    .. results.Select(result => (result.Name, found is null ? null : result.Read(found))),
                ];
                Emit(DefaultView.Apply(OpenRow.Create(RowType, cells), RowType, view, fit.Group));
            }
        }
    }

    private IEnumerable<(string Name, Func<RowPrediction, object?> Read)> Results(RegressionModel model)
    {
        yield return ("Mean", found => found.Expected.Mean);
        yield return ("Lower", found => found.Expected.Lower);
        yield return ("Upper", found => found.Expected.Upper);
        yield return ("NextLower", found => found.Next?.Lower);
        yield return ("NextUpper", found => found.Next?.Upper);
        yield return ("Exceedance", found => found.Exceedance);
        yield return ("NextExceedance", found => found.NextExceedance);
        if (model.Design.Groupings.Count > 0 && !NoGroupEffect)
        {
            yield return ("NewGroup", found => found.HasNewGroup);
        }
    }
}
