using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Keeps a picture of very many points small without hiding the lone ones, which matter most.</summary>
internal static class Thinning
{
    public const int MaxPoints = 8000;

    /// <summary>
    /// Gathers points of one <paramref name="kind"/> that share a cell of the finest grid that leaves at most
    /// <see cref="MaxPoints"/> gatherings. With no more points than that, each stays by itself.
    /// </summary>
    public static IReadOnlyList<T[]> Gather<T>(IReadOnlyList<T> points, Func<T, DataPoint> place, Func<T, int> kind)
    {
        if (points.Count <= MaxPoints)
        {
            return [.. points.Select(point => new[] { point })];
        }

        DataPoint[] places = [.. points.Select(place)];
        double left = places.Min(at => at.X);
        double width = Math.Max(places.Max(at => at.X) - left, double.Epsilon);
        double bottom = places.Min(at => at.Y);
        double height = Math.Max(places.Max(at => at.Y) - bottom, double.Epsilon);
        for (double cells = 400; ; cells *= 0.8)
        {
            long Column(DataPoint at) => (long)(cells * (at.X - left) / width);
            long Row(DataPoint at) => (long)(cells * (at.Y - bottom) / height);
            long Key(DataPoint at, int index) => (1_000_003L * kind(points[index])) + (1009 * Column(at)) + Row(at);
            long[] keys = [.. places.Select(Key)];
            if (keys.Distinct().Count() <= MaxPoints || cells < 1)
            {
                var gathered = points.Index().GroupBy(point => keys[point.Index], point => point.Item);
                return [.. gathered.Select(cell => cell.ToArray())];
            }
        }
    }

    /// <summary>At most <paramref name="most"/> items at even steps, the first and the last among them.</summary>
    public static IReadOnlyList<T> Evenly<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? items
            : [.. Enumerable.Range(0, most).Select(step => items[(int)((long)step * (items.Count - 1) / (most - 1))])];

    /// <summary>Markers shrink as they grow in number.</summary>
    public static double Radius(int points) =>
        Math.Clamp(4.2 - (1.3 * Math.Log10(Math.Max(1, points / 40.0))), 1.4, 4.2);
}
