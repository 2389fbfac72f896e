using BayesPS.Cmdlets;
using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>A Dirichlet process mixture of directions.</summary>
public sealed class VmfMixtureFit : SampledFit
{
    internal VmfMixtureFit(VmfMixtureResult result, FitContext context)
        : base(result, context)
    {
    }

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The posterior mean number of clusters.</summary>
    public double? Clusters => Posterior.Find(nameof(Clusters))?.Estimate;

    /// <summary>The number of clusters in the summary partition, which Get-VmfCluster gives.</summary>
    public int SummaryClusters => Mixture.Clusters.Count;

    /// <summary>How many directions more probably than not stand alone.</summary>
    public int Outliers => Mixture.Clusters.Count(cluster => cluster.Outlier);

    /// <summary>The concentration within a cluster: as given, or its posterior mean.</summary>
    public double? Kappa => Mixture.Options.Kappa ?? Posterior.Find(nameof(Kappa))?.Estimate;

    /// <summary>The lower end of the interval for an estimated concentration.</summary>
    public double? KappaLower => Posterior.Find(nameof(Kappa))?.Lower;

    /// <summary>The upper end of the interval for an estimated concentration.</summary>
    public double? KappaUpper => Posterior.Find(nameof(Kappa))?.Upper;

    /// <summary>The readiness to open a cluster: as given, or its posterior mean.</summary>
    public double Alpha => Posterior.Find(nameof(Alpha))?.Estimate ?? Mixture.Options.Alpha;

    /// <summary>The declination of the predictive mean, in degrees clockwise from north.</summary>
    public double? Declination => Mixture.Mean?.Declination;

    /// <summary>The inclination of the predictive mean, in degrees below the horizontal.</summary>
    public double? Inclination => Mixture.Mean?.Inclination;

    /// <summary>The latitude of the predictive mean, if the input was latitudes and longitudes.</summary>
    public double? Latitude => Geographic ? Inclination : null;

    /// <summary>
    /// The longitude of the predictive mean, from −180 to 180, if the input was latitudes and longitudes.
    /// </summary>
    public double? Longitude => Geographic ? Mixture.Mean?.Longitude : null;

    /// <summary>The north component of the predictive mean, a unit vector.</summary>
    public double? X => Mixture.Mean?.X;

    /// <summary>Its east component.</summary>
    public double? Y => Mixture.Mean?.Y;

    /// <summary>Its downward component.</summary>
    public double? Z => Mixture.Mean?.Z;

    /// <summary>
    /// The length of the predictive mean before it was normalised: near 0 when the clusters point different ways.
    /// </summary>
    public double MeanLength => Mixture.MeanLength;

    internal static ResultKind Kind =>
        ResultKind.OneRow<VmfMixtureResult>(
            "DirectionMixture", (result, context) => new VmfMixtureFit(result, context));

    internal VmfMixtureResult Mixture => (VmfMixtureResult)Result;

    internal bool Geographic => DirectionColumns.AreGeographic(Context);
}
