namespace BayesPS.Engine.Directional;

/// <summary>A vector of any length: a sum of directions, or a natural parameter κλ.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public double SquaredLength => Dot(this);

    public double Length => Math.Sqrt(SquaredLength);

    public static implicit operator Vector3D(Direction direction) => new(direction.X, direction.Y, direction.Z);

    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3D operator *(double scale, Vector3D a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    public static Vector3D Sum(IEnumerable<Vector3D> vectors)
    {
        Vector3D sum = default;
        foreach (var vector in vectors)
        {
            sum += vector;
        }

        return sum;
    }

    public double Dot(Vector3D other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Vector3D Cross(Vector3D other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>The end of this unit axis that points down or, if it is level, north or east.</summary>
    public Direction DownwardEnd()
    {
        double[] preferences = [Z, X, Y];
        var end = Math.Sign(preferences.First(component => Math.Abs(component) > 1e-12)) * this;
        return new(end.X + 0.0, end.Y + 0.0, end.Z + 0.0);
    }

    /// <summary>The unit vector along this one, or null if it is no longer than <paramref name="minLength"/>.</summary>
    public Direction? ToDirection(double minLength = 0)
    {
        double length = Length;
        return length > minLength ? new Direction(X / length, Y / length, Z / length) : null;
    }
}
