using System.Text.Json.Serialization;

namespace BayesPS.Engine.Directional;

/// <summary>The attitude of a bed, in degrees. A dip beyond 90° is that of an overturned bed.</summary>
internal readonly record struct Bedding(
    [property: JsonPropertyName("DipDirection")] double DipDirection,
    [property: JsonPropertyName("Dip")] double Dip)
{
    /// <summary>The normal that pointed straight down when the bed was level.</summary>
    [JsonIgnore]
    public Direction Pole => Untilt(new(0, 0, 1), -1);

    /// <summary>Turns a direction about the strike by a fraction of the dip. At 1 the bed is level.</summary>
    public Direction Untilt(Direction direction, double fraction = 1)
    {
        var (east, north) = double.SinCosPi(DipDirection / 180);
        var (sine, cosine) = double.SinCosPi(fraction * Dip / 180);
        double downDip = (direction.X * north) + (direction.Y * east);
        double change = (downDip * cosine) + (direction.Z * sine) - downDip;
        double down = (direction.Z * cosine) - (downDip * sine);
        return new(direction.X + (change * north), direction.Y + (change * east), down);
    }
}
