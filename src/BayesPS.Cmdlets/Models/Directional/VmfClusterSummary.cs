using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>One cluster of a fitted mixture of directions.</summary>
public sealed class VmfClusterSummary : IGroupedRow
{
    private readonly VmfCluster cluster;
    private readonly bool geographic;

    internal VmfClusterSummary(VmfCluster cluster, VmfMixtureFit fit)
    {
        this.cluster = cluster;
        geographic = fit.Geographic;
        Group = fit.Group;
        Level = fit.Level;
    }

    /// <summary>The fit's group, or null without <c>-GroupBy</c>.</summary>
    public string? Group { get; }

    /// <summary>The cluster's number: 1 is the largest.</summary>
    public int Cluster => cluster.Number;

    /// <summary>The number of its members.</summary>
    public int Size => cluster.Size;

    /// <summary>The average probability that a member belongs to it.</summary>
    public double Probability => cluster.Probability;

    /// <summary>The declination of its posterior mean direction, in degrees clockwise from north.</summary>
    public double? Declination => cluster.Mean?.Declination;

    /// <summary>The inclination of its posterior mean direction, in degrees below the horizontal.</summary>
    public double? Inclination => cluster.Mean?.Inclination;

    /// <summary>The latitude of its posterior mean direction, if the input was latitudes and longitudes.</summary>
    public double? Latitude => geographic ? Inclination : null;

    /// <summary>
    /// The longitude of its posterior mean direction, from −180 to 180, if the input was latitudes and longitudes.
    /// </summary>
    public double? Longitude => geographic ? cluster.Mean?.Longitude : null;

    /// <summary>The north component of its posterior mean direction, a unit vector.</summary>
    public double? X => cluster.Mean?.X;

    /// <summary>Its east component.</summary>
    public double? Y => cluster.Mean?.Y;

    /// <summary>Its downward component.</summary>
    public double? Z => cluster.Mean?.Z;

    /// <summary>The half-angle, in degrees, of the credible cone about that direction.</summary>
    public double? Cone => cluster.Cone;

    /// <summary>The probability of the cone.</summary>
    public double Level { get; }
}
