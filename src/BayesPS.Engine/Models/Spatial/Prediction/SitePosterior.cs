using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The field at the sites, given the data and a fit's parameters. It comes from expectation propagation whatever method
/// made the fit, since the mode of a field seen through small counts lies well above its mean.
/// </summary>
internal sealed class SitePosterior
{
    private SitePosterior(ExpectationPropagation propagation, ILatentSystem system)
    {
        Mean = new SiteField(propagation.Field, propagation.Dual);
        Variances = propagation.Variances;
        Terms = propagation.Terms;
        CoefficientErrors = FindCoefficientErrors(system);
    }

    public SiteField Mean { get; }

    public double[] Variances { get; }

    public EpTerms Terms { get; }

    /// <summary>
    /// Independent errors of the coefficients, each of one standard deviation, and how the field's mean moves in answer
    /// to each. Empty when the coefficients have no finite error.
    /// </summary>
    public (double[] Coefficients, SiteField Field)[] CoefficientErrors { get; }

    /// <summary>The posterior, and the kriging that carries it to other points.</summary>
    public static (SitePosterior Posterior, ILatentField Field) Find(
        SpatialData data, SpatialParameters parameters, int? neighbors, ParallelContext parallelism)
    {
        var (posterior, dense, prior) = Propagate(data, parameters, neighbors, parallelism);
        double[] weights = posterior.Terms.SiteWeights;
        return dense is not null
            ? (posterior, new DenseField(data.Sites, parameters, dense, weights))
            : (posterior, new VecchiaField(data.Sites, parameters, prior!, weights, parallelism));
    }

    public static void Require(bool computed)
    {
        if (!computed)
        {
            throw new BayesException(
                "ModeNotFound",
                "The field cannot be computed at the fit's parameters. Mend what the fit warned of, and fit again.");
        }
    }

    // A sparse factor is not returned, so that its memory is free for the larger one that kriging needs.
    private static (SitePosterior Posterior, DenseSystem? Dense, NeighborPrior? Prior) Propagate(
        SpatialData data, SpatialParameters parameters, int? neighbors, ParallelContext parallelism)
    {
        ILatentSystem system = LatentSystems.Create(data.Sites, neighbors, [], parallelism);
        var rows = new PooledRows(data, pool: parameters.Nugget == 0 && data.Family != SglmmFamily.NegativeBinomial);
        var propagation = new ExpectationPropagation(data, rows, system, parallelism);
        double tolerance = ExpectationPropagation.PredictionTolerance(rows.Count);
        Require(double.IsFinite(propagation.Run(parameters, tolerance)));
        return (new SitePosterior(propagation, system), system as DenseSystem, (system as VecchiaSystem)?.Prior);
    }

    // The coefficients have the information M = H′R⁻¹H = LL′, so the columns of L⁻ᵀ are independent errors.
    private (double[], SiteField)[] FindCoefficientErrors(ILatentSystem system)
    {
        double[][] design = Terms.Rows.Design;
        var precision = new WorkingPrecision(system, Terms.Rows.SiteOf, Terms.Weights, Terms.SiteWeights);
        var information = new double[design.Length, design.Length];
        var product = new double[Terms.Rows.Count];
        for (int i = 0; i < design.Length; i++)
        {
            precision.Multiply(design[i], product);
            for (int j = 0; j <= i; j++)
            {
                information[i, j] = Vectors.Dot(design[j], product);
            }
        }

        double[][] errors = SmallSystem.Factor(information, [.. Enumerable.Range(0, design.Length)])?.InverseRoot()
            ?? [];
        return Array.ConvertAll(errors, error =>
        {
            precision.Multiply(Terms.Rows.Trend(Array.ConvertAll(error, value => -value)), product);
            return (error, new SiteField([.. precision.Field], [.. precision.Dual]));
        });
    }
}
