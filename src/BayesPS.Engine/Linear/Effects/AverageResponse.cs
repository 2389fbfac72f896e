using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// Draws of the expected response, averaged over the fitted rows after some of their values are changed.
/// </summary>
internal sealed class AverageResponse
{
    // A fixed number, so that the sums do not depend on the threads.
    private const int Shares = 16;

    private readonly ILinearFit fit;
    private readonly ParallelContext parallelism;
    private readonly IResponseDraws draws;
    private readonly DesignMatrix fitted;
    private readonly double[] weights;

    /// <param name="fit">The fit.</param>
    /// <param name="maxDraws">The most draws to use.</param>
    /// <param name="maxRows">
    /// With more rows than this, an average runs over a fixed random sample of about so many.
    /// </param>
    /// <param name="parallelism">The threads and the cancellation token.</param>
    public AverageResponse(ILinearFit fit, int maxDraws, int maxRows, ParallelContext parallelism)
    {
        this.fit = fit;
        this.parallelism = parallelism;
        draws = fit.Draw(maxDraws, parallelism.Cancellation);
        fitted = fit.Design.Encode(fit.Frame, withOffset: !fit.OffsetIsExposure);
        var random = new RandomStream(0);
        weights = [.. Enumerable.Range(0, fitted.Rows).Select(row =>
            random.NextDouble() * fitted.Rows <= maxRows ? fit.RowWeights?[row] ?? 1 : 0)];
        DenseVector.Scale(1 / weights.Sum(), weights);
    }

    /// <summary>False sets every group effect to zero.</summary>
    public bool WithGroups { get; init; } = true;

    /// <summary>
    /// The fitted rows as another frame has them, each in its own groups; null if one cannot be predicted.
    /// </summary>
    public DesignMatrix? Encode(ModelFrame frame)
    {
        var rows = fit.Design.Encode(frame, WithGroups, withOffset: !fit.OffsetIsExposure);
        var groups = rows.Groups.Zip(fitted.Groups, (changed, own) => own with { Columns = changed.Columns });
        return rows.Estimable.Contains(false) ? null : rows with { Groups = [.. groups] };
    }

    /// <summary>The average of the formula's part of the predictor, over rows from <see cref="Encode"/>.</summary>
    public double[] MeanPredictor(DesignMatrix rows) => draws.Linear.WeightedSum(rows, weights);

    /// <summary>The average of the expected response, over rows from <see cref="Encode"/>.</summary>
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
                if (weights[row] == 0)
                {
                    continue;
                }

                parallelism.Cancellation.ThrowIfCancellationRequested();
                linear.Predict(rows, row, predictor);
                draws.AddLatent(row, predictor);
                draws.ToMean(predictor);
                Vectors.AddScaled(weights[row], predictor, sums[share]);
            }
        }
    }
}
