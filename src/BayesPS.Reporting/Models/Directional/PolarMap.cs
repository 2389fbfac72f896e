using BayesPS.Engine.Directional;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>An equal-area map about the north or south pole, reaching just far enough to hold its places.</summary>
internal sealed class PolarMap : SpherePlot
{
    /// <summary>1 for a map of the north, and −1 for one of the south.</summary>
    private readonly int side;

    private readonly int rimLatitude;

    private PolarMap(string title, int side, int rimLatitude)
        : base(title, CaptionFor(side, rimLatitude))
    {
        this.side = side;
        this.rimLatitude = rimLatitude;
        DrawGraticule();
    }

    /// <summary>The map of the hemisphere that holds most of the places, with room for the means' cones.</summary>
    public static PolarMap Holding(string title, IEnumerable<Direction> places, IEnumerable<PlottedMean> means)
    {
        var circles = places.Select(place => (Latitude: place.Inclination, Radius: 0.0))
            .Concat(means.Where(mean => mean.Direction is not null)
                .Select(mean => (Latitude: mean.Direction!.Value.Inclination, Radius: mean.Cone ?? 0)))
            .ToArray();
        int side = circles.Sum(circle => circle.Latitude) < 0 ? -1 : 1;
        double lowest = circles.Select(circle => (side * circle.Latitude) - circle.Radius).DefaultIfEmpty().Min();
        return new(title, side, Math.Clamp(15 * (int)Math.Floor((lowest - 2) / 15), 0, 60));
    }

    /// <summary>Longitude 0 is at the foot of a northern map and at the head of a southern one.</summary>
    protected override DataPoint Place(Direction direction)
    {
        double scale = 1 / Math.Sqrt((1 + Math.Abs(direction.Z)) * (1 - double.SinPi(rimLatitude / 180.0)));
        return new(direction.Y * scale, -side * direction.X * scale);
    }

    protected override bool IsFar(Direction direction) => side * direction.Z < 0;

    private static string CaptionFor(int side, int rimLatitude)
    {
        string caption = $"Equal-area map about the {(side > 0 ? "north" : "south")} pole.";
        return rimLatitude > 0 ? caption : $"{caption} Open symbols and dashed lines are in the other hemisphere.";
    }

    private static string LongitudeLabel(int longitude) => longitude is 0 or 180 ? $"{longitude}°" : $"{longitude}°E";

    private DataPoint At(double longitude, double latitude) => Place(Direction.FromAngles(longitude, side * latitude));

    private void DrawGraticule()
    {
        int[] longitudes = [.. Enumerable.Range(0, 12).Select(meridian => 30 * meridian)];
        Chart.Strokes(longitudes.Select(each => (At(each, 90), At(each, rimLatitude))), Theme.Grid, thickness: 1);
        for (int latitude = 75; latitude >= rimLatitude; latitude -= 15)
        {
            bool isRim = latitude == rimLatitude;
            DataPoint[] parallel = [.. Enumerable.Range(0, 121).Select(step => At(3 * step, latitude))];
            Chart.Line(parallel, isRim ? Theme.Ink : Theme.Grid, thickness: isRim ? 1.2 : 1);
            var label = At(side > 0 ? 15 : 165, latitude);
            string text = latitude == 0 ? "0°" : $"{latitude}°{(side > 0 ? 'N' : 'S')}";
            Chart.Label(new(label.X, label.Y + 0.045), text, Theme.Muted, 9);
        }

        foreach (int longitude in longitudes)
        {
            var rim = At(longitude, rimLatitude);
            Chart.Label(new(1.09 * rim.X, 1.055 * rim.Y), LongitudeLabel(longitude), Theme.Ink, 9);
        }
    }
}
