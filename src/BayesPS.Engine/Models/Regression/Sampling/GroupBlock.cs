using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// One grouping's part in the log density: it carries values between the rows and the groups' transport.
/// </summary>
internal sealed class GroupBlock(BlockRows rows, Grouping grouping, BlockExpansion expansion)
{
    private readonly GroupTransport transport = new(rows.Columns.Length, rows.LevelCount, expansion.Information);
    private readonly double[] factorSlopes = new double[rows.Columns.Length * rows.Columns.Length];
    private readonly double[] rowValues = new double[expansion.Weights.Length];
    private double scale;

    public BlockRows Rows => rows;

    public CovarianceFactor Factor { get; } = new(grouping);

    /// <summary>The number of effects, and of coordinates.</summary>
    public int Size => rows.LevelCount * rows.Columns.Length;

    public double Effect(int level, int column) => transport.Effects[(column * transport.Stride) + level];

    /// <summary>Adds the effects to the predictor, and gives their log prior with the Jacobian.</summary>
    /// <param name="parameters">The grouping's standard deviations and partial correlations.</param>
    /// <param name="informationScale">The rows' information, as a multiple of that in the expansion.</param>
    /// <param name="coordinates">Column by column; empty for zeros.</param>
    /// <param name="predictor">The predictor so far.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Forward(
        ReadOnlySpan<double> parameters, double informationScale, ReadOnlySpan<double> coordinates, double[] predictor)
    {
        scale = informationScale;
        Factor.Set(parameters);
        Span<Vector<double>> residuals = rowValues.AsVectors(), eta = predictor.AsVectors();
        Span<Vector<double>> targets = expansion.Targets.AsVectors(), weights = expansion.Weights.AsVectors();
        for (int i = 0; i < residuals.Length; i++)
        {
            residuals[i] = informationScale * (targets[i] - (weights[i] * eta[i]));
        }

        SumByGroup(rowValues, transport.Linear);
        transport.Coordinates.AsSpan().Clear();
        for (int column = 0; !coordinates.IsEmpty && column < rows.Columns.Length; column++)
        {
            var source = coordinates.Slice(column * rows.LevelCount, rows.LevelCount);
            source.CopyTo(ColumnOf(transport.Coordinates, column));
        }

        double logPrior = transport.Forward(Factor.Values, informationScale);
        AddEffects(predictor);
        return logPrior;
    }

    /// <summary>
    /// Differentiates the last <see cref="Forward"/>, and gives the slope in the log information scale.
    /// </summary>
    /// <param name="parameters">As they were.</param>
    /// <param name="score">The slope in the predictor after this block, which becomes that before it.</param>
    /// <param name="parameterSlopes">Receives the slopes in the parameters.</param>
    /// <param name="coordinateSlopes">Receives those in the coordinates, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Backward(
        ReadOnlySpan<double> parameters, double[] score, Span<double> parameterSlopes, Span<double> coordinateSlopes)
    {
        SumByGroup(score, transport.Slopes);
        double scaleSlope = transport.Backward(Factor.Values, factorSlopes);
        Factor.PullBack(parameters, factorSlopes, parameterSlopes);
        for (int column = 0; !coordinateSlopes.IsEmpty && column < rows.Columns.Length; column++)
        {
            ColumnOf(transport.Coordinates, column).CopyTo(coordinateSlopes[(column * rows.LevelCount)..]);
        }

        rowValues.AsSpan().Clear();
        AddToRows(transport.Slopes, rowValues);
        Span<Vector<double>> changes = rowValues.AsVectors(), scores = score.AsVectors();
        var weights = expansion.Weights.AsVectors();
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] -= scale * weights[i] * changes[i];
        }

        return scaleSlope;
    }

    public void AddEffects(double[] predictor) => AddToRows(transport.Effects, predictor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> ColumnOf(double[] groupValues, int column) =>
        groupValues.AsSpan(column * transport.Stride, rows.LevelCount);

    // Z′x. Neighbouring rows often share a group, and each addition would wait for the last. So four distant parts of
    // the rows are taken in turn.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void SumByGroup(double[] values, double[] sums)
    {
        sums.AsSpan().Clear();
        nint count = rows.Levels.Length;
        nint part = count / 4;
        for (int column = 0; column < rows.Columns.Length; column++)
        {
            fixed (int* levels = rows.Levels)
            fixed (double* z = rows.Columns[column], x = values, target = ColumnOf(sums, column))
            {
                for (nint first = 0; first < part; first++)
                {
                    nint second = first + part;
                    nint third = second + part;
                    nint fourth = third + part;
                    target[levels[first]] += z[first] * x[first];
                    target[levels[second]] += z[second] * x[second];
                    target[levels[third]] += z[third] * x[third];
                    target[levels[fourth]] += z[fourth] * x[fourth];
                }

                for (nint row = 4 * part; row < count; row++)
                {
                    target[levels[row]] += z[row] * x[row];
                }
            }
        }
    }

    // x ← x + Zu.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void AddToRows(double[] groupValues, double[] values)
    {
        nint count = rows.Levels.Length;
        for (int column = 0; column < rows.Columns.Length; column++)
        {
            fixed (int* levels = rows.Levels)
            fixed (double* z = rows.Columns[column], x = values, source = ColumnOf(groupValues, column))
            {
                nint row = 0;
                for (; row + 2 <= count; row += 2)
                {
                    var effects = Vector128.Create(source[levels[row]], source[levels[row + 1]]);
                    (Vector128.Load(x + row) + (Vector128.Load(z + row) * effects)).Store(x + row);
                }

                if (row < count)
                {
                    x[row] += z[row] * source[levels[row]];
                }
            }
        }
    }
}
