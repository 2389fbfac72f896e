using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Directional;

/// <summary>A symmetric 3 × 3 matrix, such as the orientation tensor Σ y yᵀ of a set of directions.</summary>
internal readonly record struct OrientationTensor(double Xx, double Yy, double Zz, double Xy, double Xz, double Yz)
{
    public static OrientationTensor operator +(OrientationTensor a, OrientationTensor b) =>
        new(a.Xx + b.Xx, a.Yy + b.Yy, a.Zz + b.Zz, a.Xy + b.Xy, a.Xz + b.Xz, a.Yz + b.Yz);

    public static OrientationTensor operator *(double scale, OrientationTensor a) =>
        new(scale * a.Xx, scale * a.Yy, scale * a.Zz, scale * a.Xy, scale * a.Xz, scale * a.Yz);

    /// <summary>y yᵀ.</summary>
    public static OrientationTensor Of(Vector3D y) =>
        new(y.X * y.X, y.Y * y.Y, y.Z * y.Z, y.X * y.Y, y.X * y.Z, y.Y * y.Z);

    /// <summary>Σ y yᵀ.</summary>
    public static OrientationTensor Of(IEnumerable<Direction> directions)
    {
        OrientationTensor sum = default;
        foreach (var direction in directions)
        {
            sum += Of(direction);
        }

        return sum;
    }

    /// <summary>uᵀ T v.</summary>
    public double Between(Vector3D u, Vector3D v) =>
        (u.X * ((Xx * v.X) + (Xy * v.Y) + (Xz * v.Z)))
        + (u.Y * ((Xy * v.X) + (Yy * v.Y) + (Yz * v.Z)))
        + (u.Z * ((Xz * v.X) + (Yz * v.Y) + (Zz * v.Z)));

    /// <summary>The largest eigenvalue, by the trigonometric solution of the characteristic cubic.</summary>
    public double LargestEigenvalue()
    {
        double mean = (Xx + Yy + Zz) / 3;
        double a = Xx - mean;
        double b = Yy - mean;
        double c = Zz - mean;
        double spread = Math.Sqrt((((a * a) + (b * b) + (c * c)) / 6) + (((Xy * Xy) + (Xz * Xz) + (Yz * Yz)) / 3));
        if (spread == 0)
        {
            return mean;
        }

        double determinant = (a * b * c) + (2 * Xy * Xz * Yz) - (a * Yz * Yz) - (b * Xz * Xz) - (c * Xy * Xy);
        double cosine = Math.Clamp(determinant / (2 * spread * spread * spread), -1, 1);
        return mean + (2 * spread * Math.Cos(Math.Acos(cosine) / 3));
    }

    public double SmallestEigenvalue() => -(-1 * this).LargestEigenvalue();

    /// <summary>The eigenvalues, largest first, each with its unit eigenvector.</summary>
    public (double Value, Vector3D Axis)[] Decompose()
    {
        var matrix = Matrix<double>.Build.Dense(3, 3, [Xx, Xy, Xz, Xy, Yy, Yz, Xz, Yz, Zz]);
        var decomposition = matrix.Evd(Symmetricity.Symmetric);
        var axes = decomposition.EigenVectors;
        return [Pair(2), Pair(1), Pair(0)];

        (double, Vector3D) Pair(int i) => (decomposition.EigenValues[i].Real, new(axes[0, i], axes[1, i], axes[2, i]));
    }
}
