namespace BayesPS.Engine.Spatial;

/// <summary>A box with its sides along the axes.</summary>
internal sealed record Extent(double Left, double Right, double Bottom, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public double Diagonal => double.Hypot(Width, Height);

    public double MiddleX => (Left + Right) / 2;

    public double MiddleY => (Bottom + Top) / 2;

    /// <summary>Whether it is within the range of longitudes and latitudes, give or take a rounding.</summary>
    public bool MayBeDegrees => Math.Max(-Left, Right) < 360.01 && Math.Max(-Bottom, Top) < 90.01;

    public static Extent Of(IEnumerable<(double X, double Y)> points)
    {
        double left = double.PositiveInfinity;
        double right = double.NegativeInfinity;
        double bottom = double.PositiveInfinity;
        double top = double.NegativeInfinity;
        foreach (var (x, y) in points)
        {
            left = Math.Min(left, x);
            right = Math.Max(right, x);
            bottom = Math.Min(bottom, y);
            top = Math.Max(top, y);
        }

        return new(left, right, bottom, top);
    }

    public bool Contains(double x, double y) => x >= Left && x <= Right && y >= Bottom && y <= Top;

    /// <summary>The shortest distance to another box; zero if they meet.</summary>
    public double DistanceTo(Extent other) => double.Hypot(
        Math.Max(0, Math.Max(other.Left - Right, Left - other.Right)),
        Math.Max(0, Math.Max(other.Bottom - Top, Bottom - other.Top)));

    public override string ToString() => $"{Left:G7} to {Right:G7} and {Bottom:G7} to {Top:G7}";
}
