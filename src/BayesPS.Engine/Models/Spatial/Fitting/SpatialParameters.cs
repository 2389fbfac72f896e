namespace BayesPS.Engine.Spatial;

/// <summary>A model's parameters in the scaled units of <see cref="SpatialData"/>. Without a nugget it is 0; without a dispersion, infinite.</summary>
internal sealed record SpatialParameters(double[] Coefficients, double Variance, double Range, double Smoothness, double Nugget = 0, double Dispersion = double.PositiveInfinity)
{
    public static SpatialParameters FromUser(SglmmParameters user, SpatialData data)
    {
        double scale = data.ResponseScale;
        double[] coefficients = data.Basis.FromUser(user.Coefficients);
        coefficients[0] -= data.ResponseCentre;
        return new(
            Array.ConvertAll(coefficients, coefficient => coefficient / scale),
            user.Variance / (scale * scale),
            user.Range / data.Frame.Scale,
            user.Smoothness,
            (user.Nugget ?? 0) / (scale * scale),
            user.Dispersion ?? double.PositiveInfinity);
    }

    /// <summary>Whether the two give the field the same covariance.</summary>
    public bool HasSameField(SpatialParameters other) => Variance == other.Variance && Range == other.Range && Smoothness == other.Smoothness;

    public SglmmParameters ToUser(SpatialData data)
    {
        double scale = data.ResponseScale;
        double[] coefficients = Array.ConvertAll(data.Basis.ToUser(Coefficients), coefficient => coefficient * scale);
        coefficients[0] += data.ResponseCentre;
        return new()
        {
            Coefficients = coefficients,
            Variance = Variance * scale * scale,
            Range = Range * data.Frame.Scale,
            Smoothness = Smoothness,
            Nugget = Nugget > 0 ? Nugget * scale * scale : null,
            Dispersion = double.IsFinite(Dispersion) ? Dispersion : null,
        };
    }
}
