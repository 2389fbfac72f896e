using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>How one response compares with what all the other rows predict for it.</summary>
/// <param name="Expected">The predictive mean, in the response's own units.</param>
/// <param name="Residual">
/// The randomised predictive quantile of the response: uniform on (0, 1) when the model is true.
/// </param>
/// <param name="NormalScore">The same as a standard normal deviate.</param>
/// <param name="LogScore">Minus the log predictive probability or density.</param>
public sealed record QuantileResidual(double Expected, double Residual, double NormalScore, double LogScore);

/// <summary>
/// Leave-one-out randomised quantile residuals, with the parameters taken as known. The fitted field has already moved
/// towards each row, so residuals about it would be far too small.
/// </summary>
public static class QuantileResiduals
{
    private const int RowsPerTask = 512;

    /// <summary>A residual for each row of the fit's data; null for a row without trials or exposure.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="seed">Breaks the ties among counts.</param>
    /// <param name="threads">The most threads to use (0: every core). It never changes a result.</param>
    /// <param name="progress">Hears the share of the rows that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static QuantileResidual?[] Of(
        SglmmResult fit,
        int seed = 0,
        int threads = 0,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var latents = LeaveOneOut.Latents(fit, new ParallelContext(threads, cancellation));
        var residuals = new QuantileResidual?[latents.Length];
        int tasks = (latents.Length + RowsPerTask - 1) / RowsPerTask, done = 0;
        Workers.For(tasks, threads, task =>
        {
            var random = new RandomStream(seed, $"residuals:{fit.Options.Stream}", task);
            for (int row = task * RowsPerTask; row < Math.Min(latents.Length, (task + 1) * RowsPerTask); row++)
            {
                if (latents[row] is { } latent)
                {
                    var (mean, deviation) = latent;
                    var forecast = new ResponseForecast(
                        fit.Options.Family, fit.Parameters.Dispersion, fit.Data.Size(row), mean, deviation);
                    var rank = forecast.Rank(fit.Data.Response[row]);
                    var (quantile, score) = rank.Randomise(random.NextDouble());
                    residuals[row] = new(forecast.Mean, quantile, score, -rank.LogDensity);
                }
            }

            progress?.Report(new((double)Interlocked.Increment(ref done) / tasks));
        }, cancellation);
        return residuals;
    }
}
