namespace BayesPS.Engine.Directional;

/// <summary>A vector of any length: a sum of directions, or a natural parameter κλ.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public double SquaredLength => Dot(this);

    public double Length => Math.Sqrt(SquaredLength);

    public static implicit operator Vector3D(Direction direction) => new(direction.X, direction.Y, direction.Z);

    public static Vector3D operator +(Vector3D left, Vector3D right) => new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    public static Vector3D operator -(Vector3D left, Vector3D right) => new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    public static Vector3D operator *(double scale, Vector3D vector) => new(scale * vector.X, scale * vector.Y, scale * vector.Z);

    public double Dot(Vector3D other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>The unit vector along this one, or null if it is no longer than <paramref name="shortest"/>.</summary>
    public Direction? ToDirection(double shortest = 0) =>
        Length is var length && length > shortest ? new Direction(X / length, Y / length, Z / length) : null;
}
