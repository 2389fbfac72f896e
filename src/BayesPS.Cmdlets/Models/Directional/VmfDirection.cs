using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>A direction drawn at random.</summary>
public sealed class VmfDirection : IGroupedRow
{
    private readonly Direction drawn;
    private readonly bool geographic;

    internal VmfDirection(Direction drawn, int seed, string? group = null, bool geographic = false)
    {
        this.drawn = drawn;
        this.geographic = geographic;
        Seed = seed;
        Group = group;
    }

    /// <summary>The group of the fit that it was drawn from, if there was one.</summary>
    public string? Group { get; }

    /// <summary>The declination of the draw, in degrees clockwise from north.</summary>
    public double Declination => drawn.Declination;

    /// <summary>The inclination of the draw, in degrees below the horizontal.</summary>
    public double Inclination => drawn.Inclination;

    /// <summary>The latitude of the draw, if the input was latitudes and longitudes.</summary>
    public double? Latitude => geographic ? Inclination : null;

    /// <summary>The longitude of the draw, from −180 to 180, if the input was latitudes and longitudes.</summary>
    public double? Longitude => geographic ? drawn.Longitude : null;

    /// <summary>The north component of the draw, a unit vector.</summary>
    public double X => drawn.X;

    /// <summary>Its east component.</summary>
    public double Y => drawn.Y;

    /// <summary>Its downward component.</summary>
    public double Z => drawn.Z;

    /// <summary>The seed that repeats the draws.</summary>
    public int Seed { get; }
}
