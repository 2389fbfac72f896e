using System.Text;
using BayesPS.Engine.Directional;
using OxyPlot.Series;
using static BayesPS.Reporting.Tests.Specimens;

namespace BayesPS.Reporting.Tests;

public class NetTests
{
    [Theory]
    [InlineData(0, 0, 0, 1)]
    [InlineData(90, 0, 1, 0)]
    [InlineData(123, 90, 0, 0)]
    [InlineData(180, 30, 0, -0.7071067812)]
    [InlineData(270, -30, -0.7071067812, 0)]
    public void North_is_up_east_is_right_and_half_the_area_lies_below_30_degrees(
        double declination,
        double inclination,
        double x,
        double y)
    {
        var point = EqualAreaNet.Project(Direction.FromAngles(declination, inclination), geographic: false);
        Assert.Equal(x, point.X, 9);
        Assert.Equal(y, point.Y, 9);
    }

    [Fact]
    public void Down_is_filled_and_up_is_open()
    {
        var net = new EqualAreaNet("Net", geographic: false);
        net.AddSets([(null, [Direction.FromAngles(0, 40), Direction.FromAngles(180, -40)])]);
        var symbols = Elements(Svg(net.Chart), "circle").OrderBy(circle => circle.Number("cy"));
        Assert.Equal(["#0072b2", "#ffffff"], symbols.Select(circle => circle.Parent!.Attribute("fill")!.Value));
    }

    [Theory]
    [InlineData(200, 35, 12)]
    [InlineData(0, 90, 5)]
    [InlineData(10, -3, 100)]
    public void A_cone_keeps_its_angle_from_the_axis(double declination, double inclination, double degrees)
    {
        var axis = Direction.FromAngles(declination, inclination);
        Assert.All(EqualAreaNet.Cone(axis, degrees), point => Assert.Equal(degrees, point.AngleTo(axis), 8));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void A_contour_of_a_Fisher_distribution_is_the_cone_that_holds_its_share(double share)
    {
        // Off both axes of the grid, so that a transposed or mirrored grid would show.
        const double Kappa = 30;
        var axis = Direction.FromAngles(115, 50);
        var net = new EqualAreaNet("Net", geographic: false);
        int frame = net.Chart.Model.Series.Count;
        Assert.True(
            net.AddContours(
                points => Array.ConvertAll(
                    points,
                    point => Kappa / (2 * Math.PI) * Math.Exp(Kappa * (double.CosPi(point.AngleTo(axis) / 180) - 1))),
                share));

        var cone = EqualAreaNet.Cone(axis, double.RadiansToDegrees(Math.Acos(1 + (Math.Log(1 - share) / Kappa))))
            .Select(point => EqualAreaNet.Project(point, false))
            .ToArray();
        var contour = net.Chart.Model.Series.Skip(frame)
            .Cast<LineSeries>()
            .SelectMany(line => line.Points)
            .ToLookup(point => point.IsDefined());
        Assert.Single(contour[false]);
        Assert.All(
            contour[true],
            point => Assert.InRange(cone.Min(exact => double.Hypot(exact.X - point.X, exact.Y - point.Y)), 0, 0.01));
    }

    [Fact]
    public void A_hundred_thousand_directions_stay_under_2_MB_and_the_picture_says_so()
    {
        var net = new EqualAreaNet("Net", geographic: false);
        net.AddSets(
            [
                .. Enumerable.Range(0, 5)
                    .Select(
                        set => (
                            (string?)$"Set {set}",
                            (IReadOnlyList<Direction>)[.. VonMisesFisher.Sample(new(1, 0, 0), 0, 20_000, set)])),
            ]);
        Assert.InRange(Encoding.UTF8.GetByteCount(Svg(net.Chart)), 100_000, 2_000_000);
        Assert.Contains("Of 100,000 directions", net.Chart.Caption);
    }
}
