using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// The change in the expected response under a contrast. If it cannot be had, only the problem is set.
/// </summary>
internal sealed record AverageEffect(Contrast Contrast)
{
    public DrawInterval? Difference { get; init; }

    public double? StdDev { get; init; }

    public double? ProbabilityPositive { get; init; }

    /// <summary>The ratio of odds, rates or means, with its posterior median in place of the mean.</summary>
    public DrawInterval? Ratio { get; init; }

    public string? Problem { get; init; }
}

/// <summary>
/// Effects on the response's scale, averaged over the fitted rows, for any model with a linear predictor.
/// </summary>
internal sealed class AverageEffects
{
    // Rows × contrasts × draws is kept near this, by using fewer draws, but never fewer than MinDraws.
    private const double WorkBudget = 4e8;
    private const int MinDraws = 1000;

    private readonly ILinearFit fit;
    private readonly AverageResponse average;
    private readonly Dictionary<string, double[]> baselines = [];

    private AverageEffects(ILinearFit fit, int contrasts, bool withGroups, ParallelContext parallelism)
    {
        this.fit = fit;
        double affordable = Math.Max(MinDraws, WorkBudget / fit.Frame.Rows / Math.Max(1, contrasts));
        int draws = fit.Link == Link.Identity ? int.MaxValue : (int)affordable;
        average = new(fit, draws, int.MaxValue, parallelism) { WithGroups = withGroups };
    }

    public static List<AverageEffect> Estimate(
        ILinearFit fit,
        IReadOnlyList<Contrast> contrasts,
        double level,
        ParallelContext parallelism,
        IProgress<WorkProgress>? progress,
        bool withGroups = true)
    {
        var averages = new AverageEffects(fit, contrasts.Count, withGroups, parallelism);
        List<AverageEffect> effects = [];
        foreach (var contrast in contrasts)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            effects.Add(averages.Of(contrast, level));
            progress?.Report(new((double)effects.Count / contrasts.Count));
        }

        return effects;
    }

    private AverageEffect Of(Contrast contrast, double level)
    {
        DesignMatrix? before, after;
        try
        {
            before = average.Encode(contrast.Before(fit.Frame));
            after = average.Encode(contrast.After(fit.Frame));
        }
        catch (CellException fault)
        {
            return new(contrast) { Problem = fault.Problem };
        }

        if (before is null || after is null)
        {
            return new(contrast) { Problem = "it needs a column that was left out of the fit." };
        }

        double[] logRatios = average.MeanPredictor(after);
        Vectors.AddScaled(-1, average.MeanPredictor(before), logRatios);
        if (fit.Link == Link.Identity)
        {
            return Summarise(contrast, logRatios, level);
        }

        double[] differences = average.MeanResponse(after);
        Vectors.AddScaled(-1, MeanResponseBefore(contrast, before), differences);
        SpanFunctions.Exp(logRatios);
        var ratio = DrawInterval.Of(logRatios, level) with { Mean = OrderStatistics.Quantile(logRatios, 0.5) };
        return Summarise(contrast, differences, level) with { Ratio = ratio };
    }

    // All rises start from the fitted rows, and all of a factor's levels from its baseline.
    private double[] MeanResponseBefore(Contrast contrast, DesignMatrix before)
    {
        string key = contrast.From is null ? "" : contrast.Variable;
        if (!baselines.TryGetValue(key, out double[]? mean))
        {
            mean = average.MeanResponse(before);
            baselines[key] = mean;
        }

        return mean;
    }

    private static AverageEffect Summarise(Contrast contrast, double[] differences, double level) => new(contrast)
    {
        StdDev = differences.Length > 1 ? ColumnMoments.Of(differences).Spread : null,
        ProbabilityPositive = DrawInterval.ShareAbove(differences, 0),
        Difference = DrawInterval.Of(differences, level),
    };
}
