namespace BayesPS.Engine.Spatial;

/// <summary>
/// A model's parameters in the scaled units of <see cref="SpatialData"/>. Without a nugget it is 0; without a
/// dispersion, infinite.
/// </summary>
internal sealed record SpatialParameters(
    double[] Coefficients,
    double Variance,
    double Range,
    double Smoothness,
    double Nugget = 0,
    double Dispersion = double.PositiveInfinity)
{
    /// <summary>The variance of each grouping's intercepts.</summary>
    public double[] GroupVariances { get; init; } = [];

    /// <summary>The prior variance at a site: the field's and the groups'.</summary>
    public double SiteVariance => Variance + GroupVariances.Sum();

    public static SpatialParameters FromUser(SglmmParameters user, SpatialData data)
    {
        double square = data.ResponseScale * data.ResponseScale;
        return new(
            data.CoefficientsFromUser(user.Coefficients),
            user.Variance / square,
            user.Range / data.Frame.Scale,
            user.Smoothness,
            (user.Nugget ?? 0) / square,
            user.Dispersion ?? double.PositiveInfinity)
        {
            GroupVariances = Array.ConvertAll(user.GroupVariances, variance => variance / square),
        };
    }

    /// <summary>Whether the two give the sites the same covariance.</summary>
    public bool HasSameField(SpatialParameters other) =>
        (Variance, Range, Smoothness) == (other.Variance, other.Range, other.Smoothness)
            && GroupVariances.SequenceEqual(other.GroupVariances);

    public SglmmParameters ToUser(SpatialData data)
    {
        double scale = data.ResponseScale;
        return new()
        {
            Coefficients = data.CoefficientsToUser(Coefficients),
            Variance = Variance * scale * scale,
            Range = Range * data.Frame.Scale,
            Smoothness = Smoothness,
            Nugget = Nugget > 0 ? Nugget * scale * scale : null,
            Dispersion = double.IsFinite(Dispersion) ? Dispersion : null,
            GroupVariances = Array.ConvertAll(GroupVariances, variance => variance * scale * scale),
        };
    }
}
