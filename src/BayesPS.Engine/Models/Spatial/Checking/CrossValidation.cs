using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>Scores a spatial model by how it predicts rows that it has not seen.</summary>
public static class CrossValidation
{
    // Small fits gain nothing from threads, so their folds run side by side; large ones would multiply the memory.
    private const int MaxSitesForParallelFolds = 1000;

    /// <exception cref="BayesException">
    /// The options are invalid, or some fold leaves too little to fit or to predict from.
    /// </exception>
    public static CrossValidationResult Run(
        SglmmResult fit,
        CrossValidationOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options.Validate();
        int[] informative = [.. Enumerable.Range(0, fit.Data.Count).Where(row => fit.Data.Size(row) > 0)];
        var data = fit.Data.Take(informative);
        var plan = new FoldPlan(data, options);
        RequireLevelsInEveryFit(data, plan);

        var rows = new HeldOutRow[data.Count];
        var doubts = new string?[options.Folds];
        var faults = new BayesException?[options.Folds];
        bool sideBySide = fit.Sites <= MaxSitesForParallelFolds;
        int done = 0;
        Workers.For(options.Folds, sideBySide ? options.Threads : 1, ScoreFold, cancellation);
        return faults.FirstOrDefault(fault => fault is not null) is { } first
            ? throw first
            : new(fit.Options.Family, data, options, rows, [.. doubts.OfType<string>()]);

        void ScoreFold(int fold)
        {
            int threads = sideBySide ? 1 : options.Threads;
            var held = Enumerable.Range(0, data.Count).ToLookup(row => plan.FoldOf[row] == fold);
            try
            {
                var trained = Train(fit, data.Take([.. held[false]]), options.Refit, threads, cancellation);
                doubts[fold] = trained.Converged
                    ? null
                    : $"Without fold {fold + 1}: {string.Join(" ", trained.Warnings)}";
                int[] tested = [.. held[true]];
                var predictions = new SglmmPredictor(trained, threads, cancellation)
                    .Predict(data.Points.Take(tested), new() { IncludeNugget = true });
                foreach (var (row, prediction) in tested.Zip(predictions))
                {
                    cancellation.ThrowIfCancellationRequested();
                    var forecast = new ResponseForecast(
                        fit.Options.Family,
                        trained.Parameters.Dispersion,
                        data.Size(row),
                        prediction.Latent,
                        prediction.LatentStdDev);
                    var rank = forecast.Rank(data.Response[row]);
                    double error = data.Response[row] - (data.Size(row) * prediction.Mean);
                    rows[row] = new(plan.UnitOf[row], -rank.LogDensity, error, rank.Coverage(options.Level));
                }

                progress?.Report(new(
                    (double)Interlocked.Increment(ref done) / options.Folds,
                    $"Fold {fold + 1}: {tested.Length} rows held out, variance {trained.Parameters.Variance:G4}, range "
                    + $"{trained.Parameters.Range:G4}, log score {tested.Average(row => rows[row].LogScore):G5}."));
            }
            catch (BayesException failure)
            {
                faults[fold] = new(
                    "FoldNotFitted",
                    $"The model cannot be fitted without fold {fold + 1}; more -Folds leave more to fit. "
                    + $"{failure.Message}");
            }
        }
    }

    // The method is pinned, since Auto might choose another for fewer sites.
    private static SglmmResult Train(
        SglmmResult fit, SglmmData data, bool refit, int threads, CancellationToken cancellation)
    {
        var options = fit.Options with { Method = fit.Method, Neighbors = fit.Neighbors, Threads = threads };
        return refit ? SglmmModel.Fit(data, options, null, cancellation) : fit with { Data = data, Field = null };
    }

    private static void RequireLevelsInEveryFit(SglmmData data, FoldPlan plan)
    {
        foreach (var factor in data.Predictors.Where(covariate => covariate.Labels is not null))
        {
            var foldsOfLevels = plan.FoldOf.Zip(factor.Labels!).Distinct().CountBy(pair => pair.Second);
            if (foldsOfLevels.FirstOrDefault(level => level.Value == 1).Key is { } lone)
            {
                throw new BayesException(
                    "LevelInOneFold",
                    $"Every row whose '{factor.Name}' is '{lone}' falls in one fold, so the other folds cannot "
                    + "estimate its effect. Merge that level with another, or try smaller blocks, more -Folds or "
                    + "another -Seed.");
            }
        }
    }
}
