using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Directional;

/// <summary>Splits a collection into its two polarities, by the side of its principal axis on which each direction lies.</summary>
internal static class Polarities
{
    /// <summary>The normal directions, and the reversed ones flipped. Normal is the side of <paramref name="towards"/> or, if that is zero, the northern side.</summary>
    public static (Direction[] Normal, Direction[] Flipped) Split(Direction[] directions, Vector3D towards)
    {
        var axis = PrincipalAxis(directions);
        double side = new[] { axis.Dot(towards), axis.X, axis.Z, axis.Y }.First(component => Math.Abs(component) > 1e-9);
        var modes = directions.ToLookup(direction => side * axis.Dot(direction) >= 0);
        return modes.Count == 2
            ? ([.. modes[true]], [.. modes[false].Select(direction => direction.Reverse())])
            : throw new BayesException("OnePolarity", "All the directions have one polarity, and a reversal test needs both. If one polarity is already flipped, compare the two with -GroupBy.");
    }

    /// <summary>Whether the directions gather at both ends of one axis, where their mean stands for neither.</summary>
    public static bool AreMixed(Direction[] directions)
    {
        // Uniform directions have a mean |cosine| of ½ to any axis; that of a Fisher mode with κ = 7 is 0.86.
        const double Gathered = 0.85;
        var axis = PrincipalAxis(directions);
        int reversed = directions.Count(direction => axis.Dot(direction) < 0);
        return Math.Min(reversed, directions.Length - reversed) >= 2 && directions.Average(direction => Math.Abs(axis.Dot(direction))) > Gathered;
    }

    private static Vector3D PrincipalAxis(Direction[] directions)
    {
        Vector3D x = default, y = default, z = default;
        foreach (Vector3D direction in directions)
        {
            (x, y, z) = (x + (direction.X * direction), y + (direction.Y * direction), z + (direction.Z * direction));
        }

        // The eigenvalues of a symmetric matrix come in ascending order.
        var axis = Matrix<double>.Build.Dense(3, 3, [x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z]).Evd(Symmetricity.Symmetric).EigenVectors.Column(2);
        return new(axis[0], axis[1], axis[2]);
    }
}
