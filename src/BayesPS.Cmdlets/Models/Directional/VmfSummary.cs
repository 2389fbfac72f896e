using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>Fisher's statistics of a set of directions.</summary>
public sealed class VmfSummary : IGroupedRow
{
    internal VmfSummary(FisherSummary result, string? group, bool geographic) => (Result, Group, Geographic) = (result, group, geographic);

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group { get; }

    /// <summary>The number of directions.</summary>
    public long Observations => Result.Observations;

    /// <summary>The declination of the mean, in degrees clockwise from north.</summary>
    public double? Declination => Result.Mean?.Declination;

    /// <summary>The inclination of the mean, in degrees below the horizontal.</summary>
    public double? Inclination => Result.Mean?.Inclination;

    /// <summary>The latitude of the mean, if the input was latitudes and longitudes.</summary>
    public double? Latitude => Geographic ? Inclination : null;

    /// <summary>The longitude of the mean, from −180 to 180, if the input was latitudes and longitudes.</summary>
    public double? Longitude => Geographic ? Result.Mean?.Longitude : null;

    /// <summary>The north component of the mean, a unit vector.</summary>
    public double? X => Result.Mean?.X;

    /// <summary>Its east component.</summary>
    public double? Y => Result.Mean?.Y;

    /// <summary>Its downward component.</summary>
    public double? Z => Result.Mean?.Z;

    /// <summary>R, the length of the sum of the unit vectors.</summary>
    public double ResultantLength => Result.ResultantLength;

    /// <summary>Fisher's k = (n − 1)/(n − R).</summary>
    public double? Precision => Result.Precision;

    /// <summary>The maximum-likelihood concentration.</summary>
    public double? Kappa => Result.Kappa;

    /// <summary>The half-angle, in degrees, of the 95% confidence cone of the mean.</summary>
    public double? Alpha95 => Result.Alpha95;

    internal FisherSummary Result { get; }

    internal bool Geographic { get; }
}
