using BayesPS.Engine.Linear;
using BayesPS.Engine.Spatial;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Spatial;

/// <summary>
/// Expectation propagation with one latent value a row, updated a row at a time, with moments by brute force.
/// </summary>
internal static class TextbookEp
{
    /// <summary>The log-likelihood, K⁻¹(mean − trend) and K + W⁻¹. Equal rows at one site are not pooled.</summary>
    public static (double LogLikelihood, Vector<double> Dual, Matrix<double> Marginal) Run(
        SglmmData data, SglmmFamily kind, SglmmParameters parameters)
    {
        if (kind == SglmmFamily.Gaussian)
        {
            return Surveys.Laplace(data, kind, parameters);
        }

        int count = data.Count;
        var family = new ResponseFamily(kind, parameters.Dispersion ?? double.PositiveInfinity);
        var prior = Surveys.Covariance(data.Points, data.Points, parameters)
            + (Matrix<double>.Build.DenseIdentity(count) * (parameters.Nugget ?? 0));
        var trend = Surveys.Trend(data.Points, parameters);
        var covariance = prior.Clone();
        Vector<double> weights = Vector<double>.Build.Dense(count), linear = weights.Clone(), scales = weights.Clone();
        for (int update = 0; update < 12 * count; update++)
        {
            int row = update % count;
            var column = covariance.Column(row);
            double variance = 1 / ((1 / column[row]) - weights[row]);
            double mean = variance * ((column * linear / column[row]) - linear[row]);
            var tilted = Tilt(
                latent => family.LogDensity(data.Response[row], data.Size(row), trend[row] + latent), mean, variance);
            double change = (1 / tilted.Variance) - (1 / variance) - weights[row];
            weights[row] += change;
            linear[row] = (tilted.Mean / tilted.Variance) - (mean / variance);
            covariance -= column.OuterProduct(column) * (change / (1 + (change * column[row])));
            double spread = variance + (1 / weights[row]);
            scales[row] = tilted.LogMass + (0.5 * Math.Log(spread))
                + (0.5 * Math.Pow(mean - (linear[row] / weights[row]), 2) / spread);
        }

        var marginal = prior + Matrix<double>.Build.DenseOfDiagonalVector(1 / weights);
        var observed = linear.PointwiseDivide(weights);
        var dual = marginal.Cholesky().Solve(observed);
        return (scales.Sum() - (0.5 * marginal.Cholesky().DeterminantLn) - (0.5 * dual * observed), dual, marginal);
    }

    /// <summary>The mass, mean and variance of a likelihood times a normal, by a fine and wide midpoint rule.</summary>
    public static (double LogMass, double Mean, double Variance) Tilt(
        Func<double, double> logLikelihood, double mean, double variance, int nodes = 600)
    {
        double step = 24.0 / nodes;
        double[] z = [.. Enumerable.Range(0, nodes).Select(node => ((node + 0.5) * step) - 12)];
        double[] logs = Array.ConvertAll(z, at => logLikelihood(mean + (at * Math.Sqrt(variance))) - (0.5 * at * at));
        double peak = logs.Max();
        double[] masses = Array.ConvertAll(logs, log => Math.Exp(log - peak));
        double mass = masses.Sum(), first = masses.Zip(z, (weight, at) => weight * at).Sum() / mass;
        double second = masses.Zip(z, (weight, at) => weight * (at - first) * (at - first)).Sum() / mass;
        double logMass = peak + Math.Log(mass * step / Math.Sqrt(2 * Math.PI));
        return (logMass, mean + (first * Math.Sqrt(variance)), second * variance);
    }
}
