using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The covariance that group intercepts add to the field's: a grouping's variance, for two points at one of its levels.
/// </summary>
internal static class GroupCovariance
{
    /// <summary>
    /// Adds the covariances of one point of <paramref name="origin"/> with the points from <paramref name="first"/> on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        Locations points, Locations origin, int point, int first, double[] variances, Span<double> covariances)
    {
        for (int grouping = 0; grouping < variances.Length; grouping++)
        {
            int level = origin.Levels[grouping][point];
            ReadOnlySpan<int> levels = points.Levels[grouping].AsSpan(first);
            for (int i = 0; level >= 0 && i < covariances.Length; i++)
            {
                covariances[i] += levels[i] == level ? variances[grouping] : 0;
            }
        }
    }

    /// <summary>The covariance of two points.</summary>
    public static double Between(Locations left, int i, Locations right, int j, double[] variances)
    {
        Span<double> covariance = [0];
        Add(left, right, j, i, variances, covariance);
        return covariance[0];
    }

    /// <summary>With Σ̇ one grouping's part of the covariance, sets shift = Σ̇·dual and returns tr(R⁻¹Σ̇).</summary>
    /// <param name="levels">Each site's level.</param>
    /// <param name="variance">The grouping's variance.</param>
    /// <param name="inverse">The lower triangle of R⁻¹.</param>
    /// <param name="dual">Σ⁻¹u.</param>
    /// <param name="shift">Receives Σ̇·dual.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Differentiate(
        int[] levels, double variance, MatrixView inverse, ReadOnlySpan<double> dual, Span<double> shift)
    {
        var totals = new double[levels.Max() + 1];
        double trace = 0;
        for (int j = 0; j < levels.Length; j++)
        {
            totals[levels[j]] += dual[j];
            ReadOnlySpan<double> column = inverse.Column(j);
            trace += column[j];
            for (int i = j + 1; i < levels.Length; i++)
            {
                trace += levels[i] == levels[j] ? 2 * column[i] : 0;
            }
        }

        for (int j = 0; j < levels.Length; j++)
        {
            shift[j] = variance * totals[levels[j]];
        }

        return variance * trace;
    }
}
