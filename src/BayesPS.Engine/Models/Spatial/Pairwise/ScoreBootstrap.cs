using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Em;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>
/// The pairwise score of data simulated from the fitted model, whose variance is the middle of the sandwich. Pairs
/// share sites and the field ties distant pairs together, so no sum over single pairs gives it. Nothing is refitted,
/// and fields are drawn from their nearest neighbours, so the cost is proportional to the number of pairs.
/// </summary>
internal static class ScoreBootstrap
{
    /// <summary>This many copies give a standard error to about 5%.</summary>
    public const int Copies = 200;

    private const int Neighbors = 30;

    // From this mean on a count is as good as normal; below it, the probability of zero does not underflow.
    private const double LargeMean = 200;

    public static double[][] Simulate(SpatialProblem problem, PooledRows rows, PairwiseScore score, double[] point)
    {
        problem.Progress?.Report(new WorkProgress(0.1, $"Simulating {Copies} data sets for the standard errors."));
        var parameters = problem.Layout.Unpack(point);
        Point[] places = Point.From(problem.Data.Sites);
        var prior = new NeighborPrior(places, NeighborSearch.Earlier(places, 0, Neighbors, problem.Parallelism));
        prior.Set(parameters.Range, new Matern(parameters.Smoothness), problem.Parallelism);
        double[] trend = rows.Trend(point);
        var scores = new double[Copies][];
        int done = 0;
        Workers.For(Copies, problem.Options.Threads, copy =>
        {
            // The streams are fixed, like the nodes of a quadrature, so the same data always get the same standard
            // errors.
            var random = new RandomStream(0, nameof(ScoreBootstrap), copy);
            double[] responses = Responses(rows, prior, trend, Math.Sqrt(parameters.Variance), random);
            scores[copy] = score.At(point, responses, threads: 1);
            int finished = Interlocked.Increment(ref done);
            problem.Progress?.Report(new WorkProgress(0.1 + (0.9 * finished / Copies)));
        }, problem.Cancellation);
        return scores;
    }

    /// <summary>
    /// The quantile of a binomial count (or, with infinite trials, a Poisson count) whose probability is at most ½.
    /// One uniform number a count keeps the stream in step, so that rounding in the estimate cannot change later draws.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double CountQuantile(double mean, double trials, double uniform)
    {
        double probability = mean / trials;
        if (mean >= LargeMean)
        {
            double deviation = Math.Sqrt(mean * (1 - probability));
            double quantile = MathNet.Numerics.Distributions.Normal.InvCDF(mean, deviation, uniform);
            return Math.Round(Math.Clamp(quantile, 0, trials));
        }

        double count = 0;
        double mass = Math.Exp(double.IsFinite(trials) ? trials * NearZero.Log1p(-probability) : -mean);
        double remaining = uniform - mass;
        while (remaining > 0 && mass > 0 && count < trials)
        {
            mass *= (mean - (count * probability)) / ((count + 1) * (1 - probability));
            remaining -= mass;
            count++;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Responses(
        PooledRows rows, NeighborPrior prior, double[] trend, double deviation, RandomStream random)
    {
        double[] field = new double[rows.SiteCount];
        double[] response = new double[trend.Length];
        prior.Colour(VecchiaSampler.Normals(field.Length, deviation, random), field);
        for (int site = 0; site < field.Length; site++)
        {
            for (int pool = rows.First[site]; pool < rows.First[site + 1]; pool++)
            {
                double latent = trend[pool] + field[site];
                double size = rows.Size[pool];
                if (rows.Family == SglmmFamily.Poisson)
                {
                    double mean = Math.Min(size * Math.Exp(latent), 1e15);
                    response[pool] = CountQuantile(mean, double.PositiveInfinity, random.NextDouble());
                    continue;
                }

                double uniform = latent > 0 ? 1 - random.NextDouble() : random.NextDouble();
                double rarer = CountQuantile(size / (1 + Math.Exp(Math.Abs(latent))), size, uniform);
                response[pool] = latent > 0 ? size - rarer : rarer;
            }
        }

        return response;
    }
}
