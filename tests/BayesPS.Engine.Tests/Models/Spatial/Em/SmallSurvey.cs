using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;

namespace BayesPS.Engine.Tests.Spatial.Em;

/// <summary>
/// Three sites with low counts and a covariate that varies within two of them: few enough to integrate by brute force.
/// </summary>
internal static class SmallSurvey
{
    /// <summary>Coefficients, log variance and log range, well away from the maximum.</summary>
    public static double[] Point => [-0.4, 0.3, Math.Log(1.6), Math.Log(0.7)];

    public static SpatialProblem Problem(SglmmFamily family)
    {
        double[] sizes = [4, 2, 6, 3, 1, 2];
        var data = new SglmmData
        {
            Points = new()
            {
                X = [0, 0, 1, 0.4, 0.4, 0.4],
                Y = [0, 0, 0.2, 1, 1, 1],
                Covariates = [new() { Name = "Age", Numbers = [1, 3, 2, 0, 5, 5] }],
            },
            Response = [0, 0, 5, 1, 1, 0],
            Trials = family == SglmmFamily.Binomial ? sizes : null,
            Exposure = family == SglmmFamily.Poisson ? sizes : null,
        };
        return new SpatialProblem(data, new() { Family = family, Threads = 1 }, null, default);
    }

    /// <summary>
    /// The log-likelihood of some sites' rows, by the trapezoid rule on a fixed grid, with the covariance inverted
    /// outright.
    /// </summary>
    public static double LogLikelihood(SpatialProblem problem, double[] point, params int[] sites)
    {
        var data = problem.Data;
        var parameters = problem.Layout.Unpack(point);
        var trend = new double[data.RowCount];
        data.Trend(parameters.Coefficients, trend);
        var covariance = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(sites.Length, sites.Length, (i, j) =>
        {
            double t = Math.Sqrt(3) * data.Sites.Distance(sites[i], sites[j]) / parameters.Range;
            return parameters.Variance * (1 + t) * Math.Exp(-t);
        });
        double[,] precision = covariance.Inverse().ToArray();
        double[] grid = [.. Enumerable.Range(-36, 65).Select(step => step / 4.0)], field = new double[sites.Length];
        var family = new ResponseFamily(data.Family);
        double[][] likelihoods = Array.ConvertAll(sites, site => Array.ConvertAll(grid, value =>
            Enumerable.Range(0, data.RowCount)
                .Where(row => data.SiteOf[row] == site)
                .Sum(row => family.LogDensity(data.Response[row], data.Size[row], trend[row] + value))));
        return Math.Log(Integral(0, 0)) - (0.5 * Math.Log(covariance.Determinant()));

        double Integral(int depth, double exponent)
        {
            double sum = 0;
            for (int node = 0; node < grid.Length; node++)
            {
                double value = field[depth] = grid[node], next = exponent + likelihoods[depth][node]
                    - (0.5 * precision[depth, depth] * value * value);
                for (int other = 0; other < depth; other++)
                {
                    next -= precision[depth, other] * field[other] * value;
                }

                sum += depth + 1 == sites.Length ? Math.Exp(next) : Integral(depth + 1, next);
            }

            return sum;
        }
    }

    public static double[] Gradient(Func<double[], double> function, double[] point) =>
        [.. Enumerable.Range(0, point.Length).Select(index =>
        (function(Nudge(point, index, 1e-4)) - function(Nudge(point, index, -1e-4))) / 2e-4)];

    public static double[] Nudge(double[] point, int index, double change) =>
        [.. point.Select((value, i) => i == index ? value + change : value)];
}
