using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// A mass matrix, held as the linear map from the sampler's coordinates, in which mass is the identity, to the
/// density's: a stretch along a few orthonormal directions, and then a scale for each coordinate. All arrays are
/// padded.
/// </summary>
internal sealed class LowRankMetric(double[] scales, double[][] directions, double[] stretches)
{
    public static LowRankMetric Identity(int dimension)
    {
        double[] ones = Padded.Zeros(dimension);
        Array.Fill(ones, 1);
        return new(ones, [], []);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToPosition(double[] coordinates, double[] position)
    {
        if (directions.Length == 0)
        {
            Scale(coordinates, position);
            return;
        }

        coordinates.AsSpan().CopyTo(position);
        Stretch(position);
        Scale(position, position);
    }

    /// <summary>Turns the density's gradient into the gradient in the sampler's coordinates, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(double[] gradient)
    {
        Scale(gradient, gradient);
        Stretch(gradient);
    }

    public void ToCoordinates(double[] position, double[] coordinates)
    {
        for (int i = 0; i < position.Length; i++)
        {
            coordinates[i] = position[i] / scales[i];
        }

        for (int k = 0; k < directions.Length; k++)
        {
            double share = ((1 / stretches[k]) - 1) * Vectors.Dot(directions[k], coordinates);
            Vectors.AddScaled(share, directions[k], coordinates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scale(double[] source, double[] target)
    {
        var from = source.AsVectors();
        var to = target.AsVectors();
        var factors = scales.AsVectors();
        for (int i = 0; i < factors.Length; i++)
        {
            to[i] = from[i] * factors[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Stretch(double[] vector)
    {
        for (int k = 0; k < directions.Length; k++)
        {
            Vectors.AddScaled((stretches[k] - 1) * Vectors.Dot(directions[k], vector), directions[k], vector);
        }
    }
}
