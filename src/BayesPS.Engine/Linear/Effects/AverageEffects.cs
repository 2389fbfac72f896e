using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>The change in the expected response under a contrast. If it cannot be had, only the problem is set.</summary>
internal sealed record AverageEffect(Contrast Contrast)
{
    public DrawInterval? Difference { get; init; }

    public double? StdDev { get; init; }

    public double? ProbabilityPositive { get; init; }

    /// <summary>The ratio of odds, rates or means, with its posterior median in place of the mean.</summary>
    public DrawInterval? Ratio { get; init; }

    public string? Problem { get; init; }
}

/// <summary>Effects on the response's scale, averaged over the fitted rows, for any model with a linear predictor.</summary>
internal sealed class AverageEffects
{
    // Rows × contrasts × draws is kept near this, by using fewer draws, but never fewer than MinDraws.
    private const double WorkBudget = 4e8;
    private const int MinDraws = 1000;

    // A fixed number, so that the sums do not depend on the threads.
    private const int Shares = 16;

    private readonly ILinearFit fit;
    private readonly ParallelContext parallelism;
    private readonly IResponseDraws draws;
    private readonly DesignMatrix fitted;
    private readonly double[] weights;
    private readonly Dictionary<string, double[]> baselines = [];

    /// <param name="fit">The fit.</param>
    /// <param name="contrasts">How many averages will be asked for.</param>
    /// <param name="parallelism">The threads and the cancellation token.</param>
    public AverageEffects(ILinearFit fit, int contrasts, ParallelContext parallelism)
    {
        this.fit = fit;
        this.parallelism = parallelism;
        double affordable = fit.Link == Link.Identity ? int.MaxValue : WorkBudget / fit.Frame.Rows / Math.Max(1, contrasts);
        draws = fit.Draw((int)Math.Max(MinDraws, affordable), parallelism.Cancellation);
        fitted = fit.Design.Encode(fit.Frame, withOffset: !fit.OffsetIsExposure);
        double[] counts = fit.RowWeights ?? [.. Enumerable.Repeat(1.0, fitted.Rows)];
        double total = counts.Sum();
        weights = Array.ConvertAll(counts, count => count / total);
    }

    public static List<AverageEffect> Estimate(
        ILinearFit fit, IReadOnlyList<Contrast> contrasts, double level, ParallelContext parallelism, IProgress<WorkProgress>? progress)
    {
        var averages = new AverageEffects(fit, contrasts.Count, parallelism);
        List<AverageEffect> effects = [];
        foreach (var contrast in contrasts)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            effects.Add(averages.Of(contrast, level));
            progress?.Report(new((double)effects.Count / contrasts.Count));
        }

        return effects;
    }

    /// <summary>The fitted rows as another frame has them, each in its own groups; null if one cannot be predicted.</summary>
    public DesignMatrix? Encode(ModelFrame frame)
    {
        var rows = fit.Design.Encode(frame, withOffset: !fit.OffsetIsExposure);
        var groups = rows.Groups.Zip(fitted.Groups, (changed, own) => own with { Columns = changed.Columns });
        return rows.Estimable.Contains(false) ? null : rows with { Groups = [.. groups] };
    }

    /// <summary>The draws of the expected response, averaged over rows from <see cref="Encode"/>.</summary>
    public double[] MeanResponse(DesignMatrix rows)
    {
        var linear = draws.Linear;
        var sums = new double[Shares][];
        Workers.For(Shares, parallelism.Threads, SumShare, parallelism.Cancellation);
        foreach (double[] share in sums.Skip(1))
        {
            Vectors.AddScaled(1, share, sums[0]);
        }

        return sums[0];

        void SumShare(int share)
        {
            sums[share] = new double[linear.Count];
            var predictor = new double[linear.Count];
            for (int row = share; row < rows.Rows; row += Shares)
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                linear.Predict(rows, row, predictor);
                draws.AddLatent(row, predictor);
                draws.ToMean(predictor);
                Vectors.AddScaled(weights[row], predictor, sums[share]);
            }
        }
    }

    private AverageEffect Of(Contrast contrast, double level)
    {
        DesignMatrix? before, after;
        try
        {
            before = Encode(contrast.Before(fit.Frame));
            after = Encode(contrast.After(fit.Frame));
        }
        catch (CellException fault)
        {
            return new(contrast) { Problem = fault.Problem };
        }

        if (before is null || after is null)
        {
            return new(contrast) { Problem = "it needs a column that was left out of the fit." };
        }

        double[] logRatios = draws.Linear.WeightedSum(after, weights);
        Vectors.AddScaled(-1, draws.Linear.WeightedSum(before, weights), logRatios);
        if (fit.Link == Link.Identity)
        {
            return Summarise(contrast, logRatios, level);
        }

        double[] differences = MeanResponse(after);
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
            mean = MeanResponse(before);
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
