using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>The sums that <see cref="CrossedGibbs"/> needs, which all its chains share.</summary>
internal sealed class CrossedStatistics
{
    public CrossedStatistics(SamplingRows rows, double centre, CancellationToken cancellation)
    {
        Count = rows.Count;
        Centre = centre;
        double[] response = [.. rows.Response.Values.Take(Count).Zip(rows.Offset, (y, offset) => y - offset - centre)];
        ResponseSquares = Vectors.Dot(response, response);
        ResponseProducts = Array.ConvertAll(rows.Columns, column => Vectors.Dot(response, column));
        ColumnProducts = [.. rows.Columns.SelectMany(left => rows.Columns.Select(right => Vectors.Dot(left, right)))];
        Blocks = Array.ConvertAll(rows.Blocks, block =>
        {
            cancellation.ThrowIfCancellationRequested();
            return new CrossedBlock(block, rows, response);
        });
    }

    public int Count { get; }

    /// <summary>What is taken from the response, and so from the intercept, to keep sums of squares small.</summary>
    public double Centre { get; }

    /// <summary>y′y.</summary>
    public double ResponseSquares { get; }

    /// <summary>X′y.</summary>
    public double[] ResponseProducts { get; }

    /// <summary>X′X, column after column.</summary>
    public double[] ColumnProducts { get; }

    public CrossedBlock[] Blocks { get; }
}

/// <summary>One grouping's sums, and the other groupings' levels in the order of its own.</summary>
internal sealed class CrossedBlock
{
    private readonly int[] starts;
    private readonly int[][] otherLevels;

    public CrossedBlock(BlockRows block, SamplingRows rows, double[] response)
    {
        Grouping = block.Grouping;
        (int[] order, starts) = RowsByLevel.Sort(block, [.. Enumerable.Range(0, rows.Count)]);
        otherLevels = Array.ConvertAll(
            rows.Blocks,
            other => ReferenceEquals(other, block) ? [] : Array.ConvertAll(order, row => other.Levels[row]));
        Counts = [.. starts.Zip(starts.Skip(1), (start, end) => end - start)];
        Layout = new(Counts);
        ResponseTotals = Totals(block, response);
        ColumnTotals = Array.ConvertAll(rows.Columns, column => Totals(block, column));
        int width = rows.Columns.Length;
        ProductsBySize = Array.ConvertAll(Layout.Sizes, _ => new double[width * width]);
        for (int level = 0; level < Counts.Length; level++)
        {
            double[] totals = Array.ConvertAll(ColumnTotals, column => column[level]);
            for (int column = 0; column < width; column++)
            {
                var products = ProductsBySize[Layout.SizeIndices[level]].AsSpan(column * width);
                Vectors.AddScaled(totals[column], totals, products);
            }
        }

        Nestings = Array.ConvertAll(block.NestedIn, outer =>
        {
            int[] parents = SamplingRows.Parents(block, rows.Blocks[outer])!;
            var children = new int[rows.Blocks[outer].LevelCount];
            Array.ForEach(parents, parent => children[parent]++);
            return (outer, parents, new OneWayLayout(children));
        });
    }

    public int Grouping { get; }

    public int[] Counts { get; }

    public OneWayLayout Layout { get; }

    /// <summary>Z′y.</summary>
    public double[] ResponseTotals { get; }

    /// <summary>Z′X, by columns.</summary>
    public double[][] ColumnTotals { get; }

    /// <summary>Σ cc′ over the groups of each size, where c is a group's row of Z′X.</summary>
    public double[][] ProductsBySize { get; }

    /// <summary>
    /// Each block that this one is nested in, with each group's parent there, and the parents as a layout.
    /// </summary>
    public (int Outer, int[] Parents, OneWayLayout Layout)[] Nestings { get; }

    /// <summary>
    /// Takes from each group's total the effects that another block has in its rows. A sweep's time goes here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Subtract(int other, double[] otherEffects, double[] totals)
    {
        fixed (int* levels = otherLevels[other])
        fixed (double* effects = otherEffects)
        {
            for (int group = 0; group < totals.Length; group++)
            {
                double first = 0, second = 0;
                nint row = starts[group];
                nint end = starts[group + 1];
                for (; row + 4 <= end; row += 4)
                {
                    first += effects[levels[row]] + effects[levels[row + 1]];
                    second += effects[levels[row + 2]] + effects[levels[row + 3]];
                }

                for (; row < end; row++)
                {
                    first += effects[levels[row]];
                }

                totals[group] -= first + second;
            }
        }
    }

    private static double[] Totals(BlockRows block, double[] values)
    {
        var totals = new double[block.LevelCount];
        for (int row = 0; row < block.Levels.Length; row++)
        {
            totals[block.Levels[row]] += values[row];
        }

        return totals;
    }
}
