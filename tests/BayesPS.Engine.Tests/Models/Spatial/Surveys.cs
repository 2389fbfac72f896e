using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Spatial;

/// <summary>Small simulated surveys, and their matrices written out plainly.</summary>
internal static class Surveys
{
    /// <summary>
    /// Random sites in a square of side 10, visited <paramref name="visits"/> times, with a numeric covariate that has
    /// no effect.
    /// </summary>
    public static SglmmData Draw(
        SglmmFamily family,
        int sites = 40,
        int visits = 1,
        int seed = 1,
        double size = 20,
        double variance = 1,
        double nugget = 0)
    {
        var random = new Random(seed);
        double[] x = Uniform(sites), y = Uniform(sites);
        int[] siteOf = [.. Enumerable.Range(0, sites * visits).Select(row => row % sites)];
        var points = new SglmmPoints { X = x, Y = y }.Take(siteOf) with
        {
            Covariates = [new() { Name = "Height", Numbers = Uniform(siteOf.Length) }],
        };
        double[] sizes = [.. siteOf.Select(_ => Math.Ceiling(size * (0.5 + random.NextDouble())))];
        var model = new SglmmSimulation
        {
            Family = family,
            Variance = variance,
            Range = 2,
            Nugget = family == SglmmFamily.Gaussian ? 0.1 : nugget,
            Dispersion = family == SglmmFamily.NegativeBinomial ? 4 : null,
            Seed = seed,
        };
        return model.Draw(
            points,
            family == SglmmFamily.Binomial ? sizes : null,
            family is SglmmFamily.Poisson or SglmmFamily.NegativeBinomial ? sizes : null).Data;

        double[] Uniform(int count) => [.. Enumerable.Range(0, count).Select(_ => 10 * random.NextDouble())];
    }

    public static SglmmResult Fit(SglmmData data, SglmmFamily family, bool nugget = false) =>
        SglmmModel.Fit(data, new() { Family = family, Nugget = nugget, Threads = 1 });

    /// <summary>The field's covariance between two sets of points, at smoothness 3⁄2.</summary>
    public static Matrix<double> Covariance(SglmmPoints from, SglmmPoints to, SglmmParameters parameters) =>
        Matrix<double>.Build.Dense(from.Count, to.Count, (i, j) =>
    {
        double t = Math.Sqrt(3) * double.Hypot(from.X[i] - to.X[j], from.Y[i] - to.Y[j]) / parameters.Range;
        return parameters.Variance * (1 + t) * Math.Exp(-t);
    });

    public static Vector<double> Trend(SglmmPoints points, SglmmParameters parameters) =>
        Vector<double>.Build.Dense(
            points.Count,
            row => parameters.Coefficients[0] + (parameters.Coefficients[1] * points.Covariates[0].Numbers![row]));

    /// <summary>
    /// The Laplace approximation with one latent value a row, by textbook Newton steps: its log-likelihood, K⁻¹(mode −
    /// trend) and K + W⁻¹.
    /// </summary>
    public static (double LogLikelihood, Vector<double> Dual, Matrix<double> Marginal) Laplace(
        SglmmData data, SglmmFamily kind, SglmmParameters parameters)
    {
        bool gaussian = kind == SglmmFamily.Gaussian;
        var family = new ResponseFamily(kind, (gaussian ? parameters.Nugget : parameters.Dispersion) ?? 0);
        var prior = Covariance(data.Points, data.Points, parameters)
            + (Matrix<double>.Build.DenseIdentity(data.Count) * (gaussian ? 0 : parameters.Nugget ?? 0));
        Vector<double> trend = Trend(data.Points, parameters),
        latent =
            trend.MapIndexed((row, _) => family.EmpiricalLatent(data.Response[row], data.Size(row)), Zeros.Include);
        for (int step = 0; ; step++)
        {
            RowDensity[] rows =
                [.. latent.Select((value, row) => family.At(data.Response[row], data.Size(row), value))];
            var marginal =
                prior + Matrix<double>.Build.DenseDiagonal(data.Count, data.Count, row => 1 / rows[row].Weight);
            var dual = marginal.Cholesky().Solve(
                latent - trend + Vector<double>.Build.Dense(data.Count, row => rows[row].Score / rows[row].Weight));
            latent = trend + (prior * dual);
            if (step == 12)
            {
                double density = latent.Select(
                    (value, row) =>
                        family.LogDensity(data.Response[row], data.Size(row), value)
                            - (0.5 * Math.Log(rows[row].Weight))).Sum();
                double penalty = (0.5 * dual * (latent - trend)) + (0.5 * marginal.Cholesky().DeterminantLn);
                return (density - penalty, dual, marginal);
            }
        }
    }
}
