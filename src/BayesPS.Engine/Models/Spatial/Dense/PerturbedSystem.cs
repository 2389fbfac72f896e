using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A dense system after a small change of its variance and its weights, to first order and in O(n²) operations. With
/// V = (Σ⁻¹ + W)⁻¹ before it, c the variance's ratio and E = cW̃ − W, the field's covariance becomes c(V − VEV).
/// </summary>
/// <remarks>It knows no derivative in the range or the smoothness, and gives zero for them.</remarks>
/// <param name="original">Inverted, without groups, and left alone for as long as this is used.</param>
/// <param name="originalVariances">The diagonal of V.</param>
internal sealed class PerturbedSystem(DenseSystem original, double[] originalVariances) : ILatentSystem
{
    // The error is of the second order, so this is also the greatest relative error of a difference.
    private const double MaxRelativeChange = 0.01;

    private readonly double[] changes = new double[originalVariances.Length];
    private readonly double[] scratch = new double[originalVariances.Length];
    private readonly double[] fieldChange = new double[originalVariances.Length];
    private readonly double[] dualChange = new double[originalVariances.Length];
    private double ratio = 1;
    private double trace;

    public void SetPrior(SpatialParameters parameters, Matern matern) =>
        ratio = parameters.Variance / original.Variance;

    /// <returns>NaN too for a change that is not small.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Factor(ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<double> noise = original.Noise;
        for (int j = 0; j < changes.Length; j++)
        {
            changes[j] = (ratio * weights[j]) - (1 / noise[j]);
            if (Math.Abs(changes[j] * noise[j]) is not < MaxRelativeChange)
            {
                return double.NaN;
            }
        }

        return original.LogDeterminant + Vectors.Dot(changes, originalVariances);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> right, Span<double> field, Span<double> dual)
    {
        original.Solve(right, field, dual);
        if (changes.AsSpan().ContainsAnyExcept(0))
        {
            for (int j = 0; j < changes.Length; j++)
            {
                scratch[j] = changes[j] * field[j];
            }

            original.Solve(scratch, fieldChange, dualChange);
            Vectors.AddScaled(-1, fieldChange, field);
            Vectors.AddScaled(-1, dualChange, dual);
        }

        DenseVector.Scale(ratio, field);
    }

    // Off the diagonal V = −W⁻¹R⁻¹W⁻¹. A site's own change is taken exactly, as it is nearly all where W is large.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(Span<double> variances)
    {
        ReadOnlySpan<double> noise = original.Noise;
        for (int j = 0; j < changes.Length; j++)
        {
            scratch[j] = noise[j] * noise[j] * changes[j];
        }

        trace = 0;
        for (int j = 0; j < changes.Length; j++)
        {
            ReadOnlySpan<double> column = original.Working.Column(j);
            double before = WeightedSquares(column[..j], scratch);
            double after = WeightedSquares(column[(j + 1)..], scratch.AsSpan(j + 1));
            double shrinkage = 1 / (1 + (changes[j] * originalVariances[j]));
            double variance = shrinkage * (originalVariances[j] - (shrinkage * noise[j] * noise[j] * (before + after)));
            variances[j] = ratio * variance;
            trace += ((1 / noise[j]) + changes[j]) * variance;
        }
    }

    public double Differentiate(
        FieldParameter parameter, ReadOnlySpan<double> field, ReadOnlySpan<double> dual, Span<double> shift)
    {
        if (parameter != FieldParameter.Variance)
        {
            shift.Clear();
            return 0;
        }

        field.CopyTo(shift);
        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WeightedSquares(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            var value = new Vector<double>(values[i..]);
            sums += value * value * new Vector<double>(weights[i..]);
        }

        double sum = Vector.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += values[i] * values[i] * weights[i];
        }

        return sum;
    }
}
