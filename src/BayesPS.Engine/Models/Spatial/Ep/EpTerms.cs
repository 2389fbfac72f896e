using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The Gaussian terms exp(bx − wx²/2) that stand in for the rows, x being a row's trend plus the field at its site.
/// Dividing a term out of the posterior leaves its cavity. The nugget is integrated out with the response.
/// </summary>
internal sealed class EpTerms(SpatialData data, PooledRows rows, ParallelContext parallelism)
{
    private const int RowsPerTask = 1024;

    // A dense system needs 1/W, and finds a variance from it by a subtraction that must keep some digits.
    private const double MinSiteWeight = 1e-9;

    private readonly double[] linear = new double[rows.Count], savedLinear = new double[rows.Count];
    private readonly double[] slopes = new double[rows.Count];
    private ResponseFamily family;
    private double nugget, priorVariance, constant;
    private double dispersion = double.NaN;

    public PooledRows Rows => rows;

    public double[] Trend { get; private set; } = [];

    /// <summary>Each term's w.</summary>
    public double[] Weights { get; } = new double[rows.Count];

    /// <summary>W, the sum of w over each site's terms.</summary>
    public double[] SiteWeights { get; } = new double[data.SiteCount];

    /// <summary>The sum of b − w·trend over each site's terms; the field's mean is (Σ⁻¹ + W)⁻¹ times this.</summary>
    public double[] SiteLinear { get; } = new double[data.SiteCount];

    /// <summary>The mean of the field at each row's site, given all the other rows.</summary>
    public double[] CavityMeans { get; } = new double[rows.Count];

    public double[] CavityVariances { get; } = new double[rows.Count];

    /// <summary>What each row says of its cavity.</summary>
    public TiltedMoments[] Tilted { get; } = new TiltedMoments[rows.Count];

    /// <summary>Whether most sites are worth less than one event.</summary>
    public bool AreWeak =>
        data.Family != SglmmFamily.Gaussian && SiteWeights.Count(weight => weight < 1) > data.SiteCount / 2;

    public void SetParameters(SpatialParameters parameters)
    {
        bool gaussian = data.Family == SglmmFamily.Gaussian;
        Trend = rows.Trend(parameters.Coefficients);
        nugget = gaussian ? 0 : parameters.Nugget;
        priorVariance = parameters.SiteVariance;
        double wanted = gaussian ? parameters.Nugget : parameters.Dispersion;
        if (wanted != dispersion)
        {
            dispersion = wanted;
            family = new ResponseFamily(data.Family, wanted);
            constant = data.LogDensityConstant(family);
        }
    }

    /// <summary>Takes the terms of the Laplace approximation.</summary>
    public void StartFrom(FieldMode mode)
    {
        Array.Clear(Weights);
        Array.Clear(linear);
        for (int row = 0; row < data.RowCount; row++)
        {
            int pool = rows.PoolOf[row];
            double weight = mode.Rows.Weight(row);
            Weights[pool] += weight;
            linear[pool] += mode.Rows.Score(row) + (weight * (Trend[pool] + mode.Field[data.SiteOf[row]]));
        }

        SumWeights();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumLinear()
    {
        Array.Clear(SiteLinear);
        for (int row = 0; row < linear.Length; row++)
        {
            SiteLinear[rows.SiteOf[row]] += linear[row] - (Weights[row] * Trend[row]);
        }
    }

    /// <summary>
    /// Finds the cavities of a posterior with the given means, Σ⁻¹·means and variances, and tilts each by its row.
    /// </summary>
    public void Tilt(double[] field, double[] dual, double[] variances)
    {
        int tasks = (rows.Count + RowsPerTask - 1) / RowsPerTask;
        Workers.For(tasks, parallelism.Threads, TiltBlock, parallelism.Cancellation);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void TiltBlock(int task)
        {
            int end = Math.Min(rows.Count, (task + 1) * RowsPerTask);
            for (int row = task * RowsPerTask; row < end; row++)
            {
                // With a the slope of the term at the posterior mean u, the cavity is N(u − av, v), where 1/v = 1/V −
                // w.
                int site = rows.SiteOf[row];
                double kept = 1 - (Weights[row] * variances[site]);
                double variance = kept > 0 ? Math.Min(priorVariance, variances[site] / kept) : priorVariance;
                variance = Math.Max(variance, 1e-14 * priorVariance);

                // a = b − wx would magnify the error in u by a large weight, but the slopes at a site add up to Σ⁻¹u.
                double share = Weights[row] / SiteWeights[site];
                double slope =
                    linear[row] - (Weights[row] * Trend[row]) - (share * SiteLinear[site]) + (share * dual[site]);
                double mean = field[site] - (slope * variance);
                slopes[row] = slope;
                CavityMeans[row] = mean;
                CavityVariances[row] = variance;
                Tilted[row] = TiltedDistribution.Moments(
                    family,
                    rows.Response[row],
                    rows.Size[row],
                    Trend[row] + mean,
                    variance + nugget,
                    slope * (variance + nugget));
            }
        }
    }

    /// <summary>
    /// How far the terms are from having their rows' effects on the cavities' means, and on their variances. Each is a
    /// root sum of squares in the units of a score, and so bounds the error of the gradient in standard errors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mean, double Variance) Mismatch()
    {
        double meanSum = 0, varianceSum = 0;
        for (int row = 0; row < slopes.Length; row++)
        {
            TiltedMoments tilted = Tilted[row];
            double curvature = Weights[row] / (1 + (Weights[row] * CavityVariances[row]));
            double scale = Math.Max(curvature, tilted.Curvature) + (1e-3 * tilted.Slope * tilted.Slope) + 1e-12;
            double slopeError = tilted.Slope - slopes[row];
            double curvatureError = tilted.Curvature - curvature;
            meanSum += slopeError * slopeError / scale;
            varianceSum += curvatureError * curvatureError / (scale * (1 + scale));
        }

        return (Math.Sqrt(meanSum), Math.Sqrt(varianceSum));
    }

    /// <summary>
    /// Moves each term by a share of the way to the one that gives its cavity the tilted mean, keeping w.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MatchMeans(double share)
    {
        linear.CopyTo(savedLinear, 0);
        for (int row = 0; row < linear.Length; row++)
        {
            linear[row] = double.Lerp(linear[row], MatchingLinear(row, Weights[row]), share);
        }
    }

    /// <summary>Takes back the last <see cref="MatchMeans"/>.</summary>
    public void UndoMatchMeans() => savedLinear.CopyTo(linear, 0);

    /// <summary>
    /// Moves each term by a share of the way to the one that gives its cavity the tilted mean and variance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MatchMoments(double share)
    {
        for (int row = 0; row < linear.Length; row++)
        {
            // The denominator is 1 − curvature·v, without the subtraction.
            TiltedMoments tilted = Tilted[row];
            double weight = tilted.Curvature / (tilted.Shrinkage + (tilted.Curvature * nugget));
            linear[row] = double.Lerp(linear[row], MatchingLinear(row, weight), share);
            Weights[row] = double.Lerp(Weights[row], weight, share);
        }

        SumWeights();
    }

    /// <summary>
    /// The rows' share of the log-likelihood: each tilted mass, less the mass that its term gives the cavity.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogMass()
    {
        double sum = constant;
        for (int row = 0; row < slopes.Length; row++)
        {
            double variance = CavityVariances[row];
            double termMass = (slopes[row] * slopes[row] * variance) + Math.Log(1 + (Weights[row] * variance));
            sum += Tilted[row].LogMass + (0.5 * termMass);
        }

        return sum;
    }

    // The term must have the tilted slope at the tilted mean.
    private double MatchingLinear(int row, double weight)
    {
        double slope = Tilted[row].Slope;
        return slope + (weight * (Trend[row] + CavityMeans[row] + (CavityVariances[row] * slope)));
    }

    private void SumWeights()
    {
        Array.Fill(SiteWeights, MinSiteWeight / Math.Max(priorVariance, 1));
        for (int row = 0; row < Weights.Length; row++)
        {
            SiteWeights[rows.SiteOf[row]] += Weights[row];
        }
    }
}
