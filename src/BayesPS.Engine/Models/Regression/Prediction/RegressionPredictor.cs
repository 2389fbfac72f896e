using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>What is predicted of one row, or of one ordered level in it.</summary>
/// <param name="Expected">The expected response: a measurement, a probability or a rate.</param>
/// <param name="Exceedance">The probability that it is above the threshold.</param>
internal sealed record RowPrediction(DrawInterval Expected, double? Exceedance)
{
    /// <summary>The interval of a new observation; null if the row's trials, exposure or error is not known.</summary>
    public (double Lower, double Upper)? Next { get; init; }

    /// <summary>The probability that a new observation is above the threshold.</summary>
    public double? NextExceedance { get; init; }

    public bool HasNewGroup { get; init; }
}

internal sealed record PredictionOptions(double Level)
{
    public double? Threshold { get; init; }

    /// <summary>False sets every group effect to zero.</summary>
    public bool WithGroups { get; init; } = true;
}

/// <summary>Predicts rows from a fit, one at a time, so that no table of rows by draws is held.</summary>
internal sealed class RegressionPredictor(
    RegressionResult result, PredictionOptions options, ParallelContext parallelism)
{
    private const int RowsPerTask = 32;

    private readonly RegressionModel model = result.Model;
    private readonly RegressionDraws draws = new(result);

    /// <summary>The variables that every row needs.</summary>
    public static IEnumerable<string> Needed(RegressionModel model, bool withGroups)
    {
        var formula = model.Design.Formula;
        var variables = withGroups ? formula.Predictors.Concat(formula.GroupingVariables) : formula.Fixed.Variables;
        return variables.Concat(model.IsRate ? [] : formula.OffsetVariables).Distinct();
    }

    /// <summary>
    /// For each row, one prediction, or one for each ordered level; null if it needs a column that was left out.
    /// </summary>
    /// <param name="frame">Complete rows.</param>
    /// <param name="sizes">
    /// Their trials, exposures or standard errors, NaN where unknown; null if none is known.
    /// </param>
    /// <param name="progress">Hears the share that is done.</param>
    public RowPrediction[]?[] Predict(ModelFrame frame, Variable? sizes, IProgress<WorkProgress>? progress = null)
    {
        ResponseValues.RequireSizes(sizes, isCount: model.Data.Trials is not null);
        bool hasOffsets = model.Design.Formula.OffsetVariables.All(name => frame.Find(name) is not null);
        var rows = model.Design.Encode(frame, options.WithGroups, hasOffsets);
        double[] given = sizes?.Numbers ?? [.. Enumerable.Repeat(model.Data.Size is null ? 1 : double.NaN, frame.Rows)];
        double[] logExposures = new double[frame.Rows];
        if (model.IsRate)
        {
            logExposures = RegressionModel.WithExposure(rows, given).Offset!;
            rows = rows with { Offset = null };
        }

        var predictions = new RowPrediction[]?[frame.Rows];
        int tasks = (frame.Rows + RowsPerTask - 1) / RowsPerTask;
        int done = 0;
        Workers.For(tasks, parallelism.Threads, RunTask, parallelism.Cancellation);
        return predictions;

        void RunTask(int task)
        {
            var predictor = new double[draws.Count];
            var values = new double[draws.Count];
            for (int row = task * RowsPerTask; row < Math.Min(frame.Rows, (task + 1) * RowsPerTask); row++)
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                if (!rows.Estimable[row])
                {
                    continue;
                }

                draws.Predict(rows, row, predictor);
                double size = hasOffsets ? given[row] : double.NaN;
                RowPrediction[] found = model.IsOrdinal
                    ? OfLevels(predictor, values)
                    : [OfRow(predictor, size, logExposures[row], values)];
                bool isNew = rows.Groups.Zip(model.Design.Groupings)
                    .Any(pair => pair.First.Levels[row] >= pair.Second.Levels.Length);
                predictions[row] = Array.ConvertAll(found, each => each with { HasNewGroup = isNew });
            }

            progress?.Report(new((double)Interlocked.Increment(ref done) / tasks));
        }
    }

    private RowPrediction OfRow(double[] predictor, double size, double logExposure, double[] values)
    {
        predictor.CopyTo(values, 0);
        draws.ToMean(values);
        var prediction = Summarise(values);
        if (double.IsNaN(size))
        {
            return prediction;
        }

        var random = draws.Random("next");
        var family = model.Family;
        for (int draw = 0; draw < values.Length; draw++)
        {
            values[draw] = family.Simulate(predictor[draw] + logExposure, size, draws.Own, draw, random);
        }

        double tail = (1 - options.Level) / 2;
        int outside = (int)(tail * values.Length);
        return prediction with
        {
            Next = family.IsDiscrete
                ? (OrderStatistics.Select(values, outside), OrderStatistics.Select(values, values.Length - 1 - outside))
                : (OrderStatistics.Quantile(values, tail), OrderStatistics.Quantile(values, 1 - tail)),
            NextExceedance = Exceedance(values),
        };
    }

    private RowPrediction[] OfLevels(double[] predictor, double[] values) =>
        [.. Enumerable.Range(0, model.OwnCount + 1).Select(level =>
        {
            predictor.CopyTo(values, 0);
            model.Family.ToLogDensity(new(level), draws.Own, values);
            SpanFunctions.Exp(values);
            return Summarise(values);
        })];

    private RowPrediction Summarise(double[] values) => new(DrawInterval.Of(values, options.Level), Exceedance(values));

    private double? Exceedance(double[] values) =>
        options.Threshold is { } threshold ? DrawInterval.ShareAbove(values, threshold) : null;
}
