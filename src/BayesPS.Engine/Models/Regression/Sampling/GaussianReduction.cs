using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Sufficient statistics in the form of rows. A sum of squares is unchanged by rotating rows that share their groups,
/// so each such cell [Z X y] is rotated to as many rows as Z has columns. What remains has Z = 0, belongs to no group,
/// and is rotated into one triangle. Unlike cross-products, this loses no digits.
/// </summary>
internal static class GaussianReduction
{
    /// <summary>Rows of unit variance, without offsets, that stand for all of <paramref name="whole"/>.</summary>
    public static SamplingRows Reduce(SamplingRows whole, CancellationToken cancellation)
    {
        List<double[]> varying = [];
        int[][] places =
            [.. whole.Blocks.Select(block => Array.ConvertAll(block.Columns, column => PlaceOf(column, varying)))];
        double[] response = [.. whole.Response.Values.Zip(whole.Offset, (y, offset) => y - offset)];
        double[][] columns = [.. varying, .. whole.Columns, response];
        var triangle = new double[columns.Length][];
        List<(int Source, double[] Values)> reduced = [];
        int[] order = OrderByCell(whole);
        var row = new double[columns.Length];
        for (int i = 0; i < order.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = columns[column][order[i]] / whole.Response.Sizes[order[i]];
            }

            RotateIn(triangle, row);
            if (i == order.Length - 1 || !ShareCell(whole.Blocks, order[i], order[i + 1]))
            {
                Flush(varying.Count, order[i]);
            }
        }

        int freedom = whole.Count - reduced.Count - whole.Columns.Length;
        double residual = Math.Abs(triangle[^1]?[^1] ?? 0);
        Flush(triangle.Length, 0);

        Observation[] responses = [.. reduced.Select(each => new Observation(each.Values[^1]))];
        var blocks = whole.Blocks.Select((block, index) => block with
        {
            Levels = [.. reduced.Select(each => block.Levels[each.Source])],
            Columns = Array.ConvertAll(places[index], Column),
        });
        return new(
            [.. Enumerable.Range(varying.Count, whole.Columns.Length).Select(Column)],
            Padded.Zeros(reduced.Count),
            new(responses, Array.ConvertAll(responses, _ => 1.0)) { Observed = whole.Count },
            [.. blocks])
        {
            ResidualSpread = freedom > 0 ? residual / Math.Sqrt(freedom) : null,
        };

        double[] Column(int index) => Padded.Copy([.. reduced.Select(each => each.Values[index])]);

        void Flush(int count, int source)
        {
            for (int pivot = 0; pivot < count; pivot++)
            {
                if (triangle[pivot] is { } values)
                {
                    reduced.Add((source, values));
                }
            }

            Array.Clear(triangle, 0, count);
        }
    }

    // Groupings share columns, the intercept above all, and a shared one is rotated once.
    private static int PlaceOf(double[] column, List<double[]> distinct)
    {
        int place = distinct.FindIndex(other => other.AsSpan().SequenceEqual(column));
        if (place >= 0)
        {
            return place;
        }

        distinct.Add(column);
        return distinct.Count - 1;
    }

    // A stable counting sort by each block in turn.
    private static int[] OrderByCell(SamplingRows rows)
    {
        int[] order = [.. Enumerable.Range(0, rows.Count)];
        foreach (var block in rows.Blocks)
        {
            order = RowsByLevel.Sort(block, order).Rows;
        }

        return order;
    }

    private static bool ShareCell(BlockRows[] blocks, int first, int second)
    {
        foreach (var block in blocks)
        {
            if (block.Levels[first] != block.Levels[second])
            {
                return false;
            }
        }

        return true;
    }

    // Givens's rotations clear the row against each pivot in turn. A null row of the triangle is all zeros.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RotateIn(double[]?[] triangle, double[] row)
    {
        for (int pivot = 0; pivot < row.Length; pivot++)
        {
            if (Math.Abs(row[pivot]) < 1e-150)
            {
                row[pivot] = 0;
                continue;
            }

            if (triangle[pivot] is not { } upper)
            {
                triangle[pivot] = (double[])row.Clone();
                return;
            }

            double length = Math.Sqrt((upper[pivot] * upper[pivot]) + (row[pivot] * row[pivot]));
            double cosine = upper[pivot] / length;
            double sine = row[pivot] / length;
            for (int column = pivot; column < row.Length; column++)
            {
                double old = upper[column];
                upper[column] = (cosine * old) + (sine * row[column]);
                row[column] = (cosine * row[column]) - (sine * old);
            }

            row[pivot] = 0;
        }
    }
}

/// <summary>
/// Rows in the order of their groups. Those of group j are from <c>Starts[j]</c> up to <c>Starts[j + 1]</c>.
/// </summary>
internal sealed record RowsByLevel(int[] Rows, int[] Starts)
{
    public static RowsByLevel Sort(BlockRows block, int[] rows)
    {
        var starts = new int[block.LevelCount + 1];
        foreach (int row in rows)
        {
            starts[block.Levels[row] + 1]++;
        }

        for (int level = 0; level < block.LevelCount; level++)
        {
            starts[level + 1] += starts[level];
        }

        int[] next = [.. starts];
        var sorted = new int[rows.Length];
        foreach (int row in rows)
        {
            sorted[next[block.Levels[row]]++] = row;
        }

        return new(sorted, starts);
    }
}
