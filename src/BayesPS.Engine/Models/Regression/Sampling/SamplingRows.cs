using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>One grouping over the sampler's rows.</summary>
/// <param name="Grouping">Its index in the design.</param>
/// <param name="LevelCount">The number of groups.</param>
/// <param name="Levels">Each row's group.</param>
/// <param name="Columns">The values that its effects multiply, padded.</param>
internal sealed record BlockRows(int Grouping, int LevelCount, int[] Levels, double[][] Columns)
{
    /// <summary>
    /// The blocks with fewer effects in which this one is nested, so that each group lies in one of theirs.
    /// </summary>
    public int[] NestedIn { get; init; } = [];
}

/// <summary>The rows as the samplers see them: as few as give the same likelihood, in padded columns.</summary>
/// <param name="Columns">The coefficients' columns, less their centres.</param>
/// <param name="Offset">The part of the predictor that is known.</param>
/// <param name="Response">The working responses.</param>
/// <param name="Blocks">The groupings, the one with the most effects last.</param>
internal sealed record SamplingRows(double[][] Columns, double[] Offset, ResponseRows Response, BlockRows[] Blocks)
{
    // Merging must save this share of the rows, for weights make the binomial's fastest kernel unusable.
    private const double MinSaving = 0.25;

    public int Count => Response.Count;

    /// <summary>
    /// After <see cref="GaussianReduction"/>, the least-squares residual SD; null if no row is left for it.
    /// </summary>
    public double? ResidualSpread { get; init; }

    public static SamplingRows Reduced(RegressionModel model, CancellationToken cancellation)
    {
        var whole = Whole(model);
        if (model.PriorOnly)
        {
            return whole.Take([], new([], []));
        }

        return model.IsLinearGaussian ? GaussianReduction.Reduce(whole, cancellation) : whole.MergeEqual(model);
    }

    /// <summary>A row for each fitted row.</summary>
    public static SamplingRows Whole(RegressionModel model)
    {
        var matrix = model.Matrix;
        double[][] columns = [.. matrix.Columns.Skip(model.FirstColumn).Zip(model.Centres, Centred)];
        BlockRows[] blocks = [.. matrix.Groups
            .Select((group, index) => new BlockRows(
                index,
                model.Design.Groupings[index].Levels.Length,
                group.Levels,
                [.. group.Columns.Select(column => Padded.Copy(column))]))
            .OrderBy(block => block.LevelCount * block.Columns.Length)];
        blocks = [.. blocks.Select((block, index) =>
            block with
            {
                NestedIn = [.. Enumerable.Range(0, index).Where(outer => Parents(block, blocks[outer]) is not null)],
            })];
        var working = Array.ConvertAll(model.Observations, row => row with { Value = model.Family.Working(row.Value) });
        double[] offset = matrix.Offset is null ? Padded.Zeros(matrix.Rows) : Padded.Copy(matrix.Offset);
        return new(columns, offset, new(working, [.. Enumerable.Repeat(1.0, matrix.Rows)]), blocks);
    }

    /// <summary>
    /// For each group of the inner block, the outer group that holds all its rows; null if there is none.
    /// </summary>
    public static int[]? Parents(BlockRows inner, BlockRows outer)
    {
        var parents = new int[inner.LevelCount];
        for (int row = 0; row < inner.Levels.Length; row++)
        {
            parents[inner.Levels[row]] = outer.Levels[row];
        }

        for (int row = 0; row < inner.Levels.Length; row++)
        {
            if (parents[inner.Levels[row]] != outer.Levels[row])
            {
                return null;
            }
        }

        return parents;
    }

    private static double[] Centred(double[] column, double centre)
    {
        double[] centred = Padded.Zeros(column.Length);
        for (int row = 0; row < column.Length; row++)
        {
            centred[row] = column[row] - centre;
        }

        return centred;
    }

    // Equal rows become one with a weight. Binomial rows need only equal predictors, for their counts add.
    private SamplingRows MergeEqual(RegressionModel model)
    {
        bool adds = model.Family is BinomialFamily;
        double[][] keys =
        [
            .. Columns,
            Offset,
            .. Blocks.SelectMany(block => block.Columns.Append(Array.ConvertAll(block.Levels, level => (double)level))),
            .. adds ? [] : new[] { Response.Values, Response.Sizes, Response.Weights },
        ];
        var places = new Dictionary<int, int>(Count, new RowComparer(keys));
        List<int> firsts = [];
        List<Observation> merged = [];
        List<double> repeats = [];
        for (int row = 0; row < Count; row++)
        {
            var observation = model.Observations[row] with { Value = Response.Values[row] };
            if (places.TryAdd(row, firsts.Count))
            {
                firsts.Add(row);
                merged.Add(observation);
                repeats.Add(1);
                continue;
            }

            int place = places[row];
            if (adds)
            {
                merged[place] = new(merged[place].Value + observation.Value, merged[place].Size + observation.Size);
            }
            else
            {
                repeats[place]++;
            }
        }

        return firsts.Count > (1 - MinSaving) * Count ? this : Take([.. firsts], new(merged, repeats));
    }

    private SamplingRows Take(int[] rows, ResponseRows response)
    {
        var blocks = Blocks.Select(block => block with
        {
            Levels = Array.ConvertAll(rows, row => block.Levels[row]),
            Columns = Array.ConvertAll(block.Columns, Pick),
        });
        return new(Array.ConvertAll(Columns, Pick), Pick(Offset), response, [.. blocks]);

        double[] Pick(double[] column) => Padded.Copy(Array.ConvertAll(rows, row => column[row]));
    }

    private sealed class RowComparer(double[][] columns) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y) => Array.TrueForAll(columns, column => column[x] == column[y]);

        public int GetHashCode(int row)
        {
            HashCode hash = default;
            foreach (double[] column in columns)
            {
                hash.Add(column[row]);
            }

            return hash.ToHashCode();
        }
    }
}
