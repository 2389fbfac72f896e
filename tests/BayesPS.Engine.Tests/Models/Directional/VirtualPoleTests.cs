using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

public class VirtualPoleTests
{
    [Fact]
    public void A_dipole_at_the_pole_gives_back_the_direction_and_the_oval_follows_the_textbook()
    {
        var random = new Random(1);
        foreach (var field in FieldSamples.Fisher(0, 0, 0, 300, seed: 1))
        {
            double latitude = (178 * random.NextDouble()) - 89;
            double longitude = (720 * random.NextDouble()) - 360;
            var pole = VirtualPole.Of(field, latitude, longitude, alpha95: 5);

            // The declination is the pole's bearing from the site, and tan I = 2 cot p at the colatitude p.
            var place = Direction.FromAngles(longitude, latitude);
            double colatitude = double.DegreesToRadians(place.AngleTo(pole.Position));
            var site = double.SinCosPi(latitude / 180);
            var target = double.SinCosPi(pole.Position.Inclination / 180);
            var apart = double.SinCosPi((pole.Position.Declination - longitude) / 180);
            double north = (site.CosPi * target.SinPi) - (site.SinPi * target.CosPi * apart.CosPi);
            double bearing = 180 * double.Atan2Pi(apart.SinPi * target.CosPi, north);
            FieldSamples.AssertAt(bearing, 180 * double.AtanPi(2 / Math.Tan(colatitude)), field);

            Assert.Equal(90 - double.RadiansToDegrees(colatitude), pole.Paleolatitude, 1e-9);
            Assert.Equal(5 * (1 + (3 * Math.Pow(Math.Cos(colatitude), 2))) / 2, pole.Dp!.Value, 1e-9);
            Assert.Equal(5 * Math.Sin(colatitude) / double.CosPi(field.Inclination / 180), pole.Dm!.Value, 1e-9);
        }
    }

    [Fact]
    public void A_vertical_field_puts_the_pole_at_the_site()
    {
        var pole = VirtualPole.Of(Direction.FromAngles(77, 90), -20, 130, alpha95: 3);
        FieldSamples.AssertAt(130, -20, pole.Position);
        Assert.Equal((6.0, 6.0), (pole.Dp, pole.Dm));
    }

    [Theory]
    [InlineData(90)]
    [InlineData(-90)]
    public void A_site_at_a_geographic_pole_is_the_limit_along_its_meridian(double latitude)
    {
        var field = Direction.FromAngles(25, 70);
        var near = VirtualPole.Of(field, latitude * (1 - 1e-9), 40, null).Position;
        Assert.InRange(VirtualPole.Of(field, latitude, 40, null).Position.AngleTo(near), 0, 1e-6);
    }
}
