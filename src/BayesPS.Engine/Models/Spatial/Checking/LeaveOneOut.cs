using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>
/// Each row's latent value given all the other rows, by expectation propagation (Minka 2001). A row is stood in for by a
/// Gaussian term exp(bu − wu²/2) in its site's field, and dividing that term out of the posterior leaves its cavity. The
/// Laplace terms are only the start: their cavities centre on modes, which skewed counts put visibly off the means.
/// </summary>
internal sealed class LeaveOneOut
{
    private const int MaxSweeps = 60, UndampedSweeps = 6, RowsPerTask = 512;

    // In predictive standard deviations of the latent value.
    private const double Tolerance = 0.005;

    private readonly SpatialData data;
    private readonly SpatialParameters parameters;
    private readonly ILatentSystem system;
    private readonly ParallelContext parallelism;
    private readonly double[] trend, weights, pulls, means, variances;
    private readonly double[] siteWeights, sitePulls, field, dual, fieldVariances;

    private LeaveOneOut(SglmmResult fit, ParallelContext parallelism)
    {
        data = new SpatialData(fit.Data, fit.Options.Family);
        parameters = SpatialParameters.FromUser(fit.Parameters, data);
        (system, this.parallelism) = (SystemFor(fit, data.Sites, parallelism), parallelism);
        var mode = new FieldMode(data, system, parallelism.Cancellation);
        mode.Require(parameters);
        (field, dual, fieldVariances) = (mode.Field, mode.Dual, mode.Variances());
        (trend, means, variances) = (new double[data.RowCount], new double[data.RowCount], new double[data.RowCount]);
        (siteWeights, sitePulls) = (new double[data.SiteCount], new double[data.SiteCount]);
        data.Trend(parameters.Coefficients, trend);
        weights = [.. Enumerable.Range(0, data.RowCount).Select(mode.Rows.Weight)];
        pulls = [.. weights.Select((weight, row) => mode.Rows.Score(row) + (weight * field[data.SiteOf[row]]))];
        SumOverSites();
    }

    /// <summary>The latent values, nugget included, in the user's units and order; null for a row without trials or exposure. Exact for a Gaussian response.</summary>
    public static (double Mean, double StdDev)?[] Latents(SglmmResult fit, ParallelContext parallelism, IProgress<WorkProgress>? progress)
    {
        var cavities = new LeaveOneOut(fit, parallelism);
        cavities.Divide();
        double change = fit.Options.Family == SglmmFamily.Gaussian ? 0 : double.PositiveInfinity;
        for (int sweep = 1; change > Tolerance; sweep++)
        {
            change = sweep <= MaxSweeps && cavities.Match(sweep <= UndampedSweeps ? 1 : 0.5) ? cavities.Divide() : double.NaN;
            if (double.IsNaN(change))
            {
                throw new BayesException("ResidualsNotFound", "The leave-one-out predictions do not settle at the fit's parameters. Mend what the fit warned of, and fit again.");
            }

            progress?.Report(new(Note: $"Sweep {sweep}: the leave-one-out predictions moved by at most {change:G2} standard deviations."));
        }

        return cavities.ToUser(fit.Data.Count);
    }

    // A pairwise fit may have more sites than dense algebra can take.
    private static ILatentSystem SystemFor(SglmmResult fit, Locations sites, ParallelContext parallelism)
    {
        if (fit.Method != SglmmMethod.Vecchia && (fit.Pairs is null || sites.Count <= VecchiaFit.MaxDenseSites))
        {
            DenseLimit.Check(sites.Count, "Finding dense residuals", "sites", "Fit with -Method Vecchia.");
            return new DenseSystem(sites, parallelism);
        }

        Point[] points = Point.From(sites);
        var cliques = NeighborSearch.Earlier(points, 0, VecchiaFit.Neighbors(fit.Neighbors, sites.Count), parallelism);
        return new VecchiaSystem(sites, new NeighborPrior(points, cliques), cliques, parallelism);
    }

    // Sets the cavities, and returns how far any of them moved.
    private double Divide()
    {
        double change = 0;
        for (int row = 0; row < trend.Length; row++)
        {
            // With a the slope of the row's term at the posterior mean u, the cavity is N(u − a·v, v), where 1/v = 1/V − w.
            int site = data.SiteOf[row];
            double kept = 1 - (weights[row] * fieldVariances[site]), share = weights[row] / siteWeights[site];
            double variance = kept > 0 ? Math.Min(parameters.Variance, fieldVariances[site] / kept) : parameters.Variance;

            // a = b − wu would magnify the error in u by a large weight, but the slopes at a site add up to Σ⁻¹u.
            double slope = pulls[row] - (share * sitePulls[site]) + (share * dual[site]);
            double mean = field[site] - (slope * variance), before = StdDev(row), shift = Math.Abs(mean - means[row]);
            (means[row], variances[row]) = (mean, variance);
            change = Math.Max(change, (shift + Math.Abs(StdDev(row) - before)) / Math.Max(StdDev(row), 0.01));
        }

        return change;
    }

    // Moves each row's term towards the one that has the same effect on its cavity's mean and variance as the row itself.
    private bool Match(double step)
    {
        Workers.For((trend.Length + RowsPerTask - 1) / RowsPerTask, parallelism.Threads, task =>
        {
            for (int row = task * RowsPerTask; row < Math.Min(trend.Length, (task + 1) * RowsPerTask); row++)
            {
                double? dispersion = double.IsFinite(parameters.Dispersion) ? parameters.Dispersion : null;
                var (slope, curvature, shrinkage) = new ResponseForecast(data.Family, dispersion, data.Size[row], trend[row] + means[row], StdDev(row)).Update(data.Response[row]);

                // 1 − curvature·v, without the subtraction.
                double kept = shrinkage + (curvature * parameters.Nugget);
                weights[row] = double.Lerp(weights[row], curvature / kept, step);
                pulls[row] = double.Lerp(pulls[row], (slope + (curvature * means[row])) / kept, step);
            }
        }, parallelism.Cancellation);

        SumOverSites();
        if (!double.IsFinite(system.Factor(siteWeights)))
        {
            return false;
        }

        system.Solve(sitePulls, field, dual);
        system.Invert(fieldVariances);
        return true;
    }

    private void SumOverSites()
    {
        // A dense system needs 1/W, and finds a variance from it by a subtraction that must keep some digits.
        Array.Fill(siteWeights, 1e-9 / Math.Max(parameters.Variance, 1));
        Array.Clear(sitePulls);
        for (int row = 0; row < trend.Length; row++)
        {
            siteWeights[data.SiteOf[row]] += weights[row];
            sitePulls[data.SiteOf[row]] += pulls[row];
        }
    }

    private double StdDev(int row) => Math.Sqrt(variances[row] + parameters.Nugget);

    private (double, double)?[] ToUser(int rows)
    {
        var latents = new (double, double)?[rows];
        for (int row = 0; row < trend.Length; row++)
        {
            latents[data.SourceRow[row]] = (data.ResponseCentre + (data.ResponseScale * (trend[row] + means[row])), data.ResponseScale * StdDev(row));
        }

        return latents;
    }
}
