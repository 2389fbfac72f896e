using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// Joint draws of a design's coefficients and group effects, which give a row's linear predictor under each.
/// </summary>
/// <param name="Count">The number of draws.</param>
/// <param name="Coefficients">The draws of each of the design's columns.</param>
/// <param name="GroupEffects">For each grouping, the draws of each effect, at level × columns + column.</param>
internal sealed record LinearDraws(int Count, double[][] Coefficients, double[][][] GroupEffects)
{
    /// <summary>
    /// Sets the predictor to the row's offset, columns and the effects of those of its groups that were fitted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(DesignMatrix rows, int row, Span<double> predictor)
    {
        predictor.Fill(rows.Offset is null ? 0 : rows.Offset[row]);
        for (int column = 0; column < Coefficients.Length; column++)
        {
            Add(rows.Columns[column][row], Coefficients[column], predictor);
        }

        for (int grouping = 0; grouping < rows.Groups.Count; grouping++)
        {
            var (levels, columns, _) = rows.Groups[grouping];
            int first = levels[row] * columns.Length;
            for (int column = 0; column < columns.Length && first < GroupEffects[grouping].Length; column++)
            {
                Add(columns[column][row], GroupEffects[grouping][first + column], predictor);
            }
        }
    }

    /// <summary>The draws of Σ weight × predictor over the rows, at the cost of one pass over them.</summary>
    public double[] WeightedSum(DesignMatrix rows, double[] weights)
    {
        var sum = new double[Count];
        Array.Fill(sum, rows.Offset is null ? 0 : Vectors.Dot(weights, rows.Offset));
        for (int column = 0; column < Coefficients.Length; column++)
        {
            Add(Vectors.Dot(weights, rows.Columns[column]), Coefficients[column], sum);
        }

        foreach (var ((levels, columns, _), effects) in rows.Groups.Zip(GroupEffects))
        {
            var totals = new double[effects.Length];
            for (int column = 0; column < columns.Length; column++)
            {
                for (int row = 0; row < weights.Length; row++)
                {
                    totals[(levels[row] * columns.Length) + column] += weights[row] * columns[column][row];
                }
            }

            for (int effect = 0; effect < effects.Length; effect++)
            {
                Add(totals[effect], effects[effect], sum);
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double value, double[] draws, Span<double> predictor)
    {
        if (value != 0)
        {
            Vectors.AddScaled(value, draws, predictor);
        }
    }
}
