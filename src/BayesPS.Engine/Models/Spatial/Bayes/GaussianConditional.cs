using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// For given covariance parameters θ, the Gaussian posterior of the coefficients, the field and the nugget effects
/// under the pseudo-observations, as a linear map of a standard normal vector z. With z held fixed, the latent values
/// then follow a change of θ as the posterior does: they stay put where the data decide them, and scale with the prior
/// where they do not.
/// </summary>
/// <remarks>
/// z has a block for the coefficients, two for the sites and, with a nugget, one for the rows. The field is its mean
/// plus u₀ − (Σ⁻¹ + W)⁻¹(Wu₀ + W^½z₂), where u₀ = Lz₁ is a draw from the prior; that takes two Cholesky factors.
/// </remarks>
internal sealed class GaussianConditional
{
    /// <summary>
    /// The share of the variance that each site has to itself, so that the prior of a smooth field can be factored.
    /// </summary>
    public const double Jitter = 1e-8;

    private readonly SpatialData data;
    private readonly ParameterLayout layout;
    private readonly PseudoObservations observed;
    private readonly PooledRows rows;
    private readonly (double[,] Precision, double[] Linear) coefficientPrior;
    private readonly ParallelContext parallelism;
    private readonly DenseSystem system;
    private readonly WorkingPrecision precision;
    private readonly MatrixView priorRoot;
    private readonly int sites, coefficients;
    private readonly double[] weights, siteWeights, rootWeights, rowValues, siteValues, solved, solvedDual;

    // The field's mean is observedField − Σ γⱼ·designFields[j].
    private readonly double[] observedField;
    private readonly double[][] designFields;
    private double[] coefficientMean = [];
    private double[][] coefficientRoot = [];
    private Matern? matern;
    private double nugget;

    public GaussianConditional(
        SpatialProblem problem,
        PseudoObservations observed,
        (double[,], double[]) coefficientPrior,
        ParallelContext parallelism)
    {
        data = problem.Data;
        layout = problem.Layout;
        rows = observed.Rows;
        this.observed = observed;
        this.coefficientPrior = coefficientPrior;
        this.parallelism = parallelism;
        sites = data.SiteCount;
        coefficients = layout.Coefficients;
        HasNuggetEffects = layout.Nugget >= 0 && !observed.AreExact;
        system = new DenseSystem(data.Sites, parallelism);
        priorRoot = MatrixView.Allocate(sites, sites);
        weights = new double[rows.Count];
        rowValues = new double[rows.Count];
        siteWeights = new double[sites];
        rootWeights = new double[sites];
        siteValues = new double[sites];
        solved = new double[sites];
        solvedDual = new double[sites];
        observedField = new double[sites];
        designFields = Array.ConvertAll(rows.Design, _ => new double[sites]);
        precision = new WorkingPrecision(system, rows.SiteOf, weights, siteWeights);
    }

    public bool HasNuggetEffects { get; }

    /// <summary>The length of z.</summary>
    public int Dimension => coefficients + (2 * sites) + (HasNuggetEffects ? rows.Count : 0);

    /// <summary>A point whose covariance parameters are θ.</summary>
    public double[] Point { get; private set; } = [];

    /// <summary>The prior variance of a row's latent value.</summary>
    public double LatentVariance { get; private set; }

    public ResponseFamily Family { get; private set; }

    /// <summary>
    /// The log density of the pseudo-observations given θ, with the part of the responses' that depends on θ alone.
    /// </summary>
    public double LogEvidence { get; private set; }

    /// <summary>Sets θ; false if a factorisation fails there.</summary>
    public bool MoveTo(double[] point)
    {
        Point = point;
        SpatialParameters parameters = layout.Unpack(point);
        nugget = parameters.Nugget;
        LatentVariance = parameters.SiteVariance + nugget;
        Family = new ResponseFamily(data.Family, parameters.Dispersion);
        if (matern?.Smoothness != parameters.Smoothness)
        {
            matern = new Matern(parameters.Smoothness);
        }

        system.SetPrior(parameters, matern);
        for (int j = 0; j < sites; j++)
        {
            system.Covariance[j, j] *= 1 + Jitter;
            system.Covariance.Column(j)[j..].CopyTo(priorRoot.Column(j)[j..]);
        }

        double logNoise = SetWeights();
        double logDeterminant = Dense.Cholesky(priorRoot, parallelism) ? system.Factor(siteWeights) : double.NaN;
        double constant = layout.Dispersion < 0 ? 0 : data.LogDensityConstant(Family);
        LogEvidence = double.IsFinite(logDeterminant)
            ? constant + IntegrateCoefficients() - (0.5 * (logNoise + logDeterminant))
            : double.NaN;
        return double.IsFinite(LogEvidence);
    }

    /// <summary>
    /// Sets the coefficients, the field at the sites and the rows' latent values that a z stands for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Map(double[] z, double[] gamma, double[] field, double[] latent)
    {
        coefficientMean.CopyTo(gamma, 0);
        for (int k = 0; k < coefficients; k++)
        {
            Vectors.AddScaled(z[k], coefficientRoot[k], gamma);
        }

        Array.Clear(field);
        for (int j = 0; j < sites; j++)
        {
            Vectors.AddScaled(z[coefficients + j], priorRoot.Column(j)[j..], field.AsSpan(j));
        }

        for (int site = 0; site < sites; site++)
        {
            siteValues[site] = (siteWeights[site] * field[site]) + (rootWeights[site] * z[coefficients + sites + site]);
        }

        system.Solve(siteValues, solved, solvedDual);
        Vectors.AddScaled(-1, solved, field);
        Vectors.AddScaled(1, observedField, field);
        Array.Clear(latent);
        for (int k = 0; k < coefficients; k++)
        {
            Vectors.AddScaled(-gamma[k], designFields[k], field);
            Vectors.AddScaled(gamma[k], rows.Design[k], latent);
        }

        for (int row = 0; row < latent.Length; row++)
        {
            latent[row] += field[rows.SiteOf[row]];
            if (HasNuggetEffects)
            {
                double share = nugget * weights[row];
                double deviation = Math.Sqrt(share * observed.Noise[row]);
                latent[row] +=
                    (share * (observed.Values[row] - latent[row])) + (deviation * z[coefficients + (2 * sites) + row]);
            }
        }
    }

    /// <summary>
    /// The gradient in z of a function with the given gradients in the latent values and the coefficients, which are
    /// spoilt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MapGradient(double[] latentSlopes, double[] gammaSlopes, double[] gradient)
    {
        Array.Clear(siteValues);
        for (int row = 0; row < latentSlopes.Length; row++)
        {
            if (HasNuggetEffects)
            {
                gradient[coefficients + (2 * sites) + row] =
                    latentSlopes[row] * Math.Sqrt(nugget * weights[row] * observed.Noise[row]);
                latentSlopes[row] *= weights[row] * observed.Noise[row];
            }

            siteValues[rows.SiteOf[row]] += latentSlopes[row];
        }

        for (int k = 0; k < coefficients; k++)
        {
            gammaSlopes[k] += Vectors.Dot(rows.Design[k], latentSlopes) - Vectors.Dot(designFields[k], siteValues);
        }

        for (int k = 0; k < coefficients; k++)
        {
            gradient[k] = Vectors.Dot(coefficientRoot[k], gammaSlopes);
        }

        system.Solve(siteValues, solved, solvedDual);
        for (int j = 0; j < sites; j++)
        {
            gradient[coefficients + j] = Vectors.Dot(priorRoot.Column(j)[j..], solvedDual.AsSpan(j));
            gradient[coefficients + sites + j] = -rootWeights[j] * solved[j];
        }
    }

    // Returns the sum of the logs of the rows' noise variances.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SetWeights()
    {
        Array.Clear(siteWeights);
        double logNoise = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] = 1 / (observed.Noise[row] + nugget);
            siteWeights[rows.SiteOf[row]] += weights[row];
            logNoise -= nugget > 0 ? Math.Log(weights[row]) : 0;
        }

        for (int site = 0; site < sites; site++)
        {
            rootWeights[site] = Math.Sqrt(siteWeights[site]);
        }

        return logNoise;
    }

    // With P the rows' precision, M = H′PH + Λ and b = H′Py + h, the integral is exp(½b′M⁻¹b − ½y′Py)/√|M|.
    private double IntegrateCoefficients()
    {
        var information = (double[,])coefficientPrior.Precision.Clone();
        double[] linear = [.. coefficientPrior.Linear];
        for (int i = 0; i < coefficients; i++)
        {
            precision.Multiply(rows.Design[i], rowValues);
            precision.Field.CopyTo(designFields[i], 0);
            linear[i] += Vectors.Dot(observed.Values, rowValues);
            for (int j = 0; j <= i; j++)
            {
                information[i, j] += Vectors.Dot(rows.Design[j], rowValues);
            }
        }

        if (SmallSystem.Factor(information, [.. Enumerable.Range(0, coefficients)]) is not { } factor)
        {
            return double.NaN;
        }

        coefficientMean = factor.Solve(linear);
        coefficientRoot = factor.InverseRoot();
        precision.Multiply(observed.Values, rowValues);
        precision.Field.CopyTo(observedField, 0);
        double residualSquare = Vectors.Dot(observed.Values, rowValues) - Vectors.Dot(linear, coefficientMean);
        return -0.5 * (residualSquare + factor.LogDeterminant);
    }
}
