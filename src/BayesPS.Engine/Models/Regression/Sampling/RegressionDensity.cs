using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// A regression's log posterior. A position is the unconstrained parameters and then each block's coordinates.
/// For a Gaussian response the last block's coordinates are exactly standard normal and independent of all else, so
/// they are left out, which integrates its effects out, and are drawn afresh for each kept draw.
/// </summary>
internal sealed class RegressionDensity : ILogDensity
{
    private readonly SamplingRows rows;
    private readonly Family family;
    private readonly ParameterTransform transform;
    private readonly RowLikelihood likelihood;
    private readonly GroupBlock[] blocks;
    private readonly int coefficientCount;
    private readonly int ownCount;
    private readonly double informationPower;
    private readonly double expansionOwn;

    // For each block, the index of its first parameter, and of its first coordinate. The last entry ends the position.
    private readonly int[] parameterStarts;
    private readonly int[] coordinateStarts;

    private readonly double[] values;
    private readonly double[] derivatives;
    private readonly double[] predictor;
    private readonly double[] score;
    private readonly double[] integrated = [];

    public RegressionDensity(RegressionModel model, SamplingRows rows, QuadraticExpansion expansion)
    {
        this.rows = rows;
        family = model.Family;
        transform = new(model);
        likelihood = family.Likelihood(rows.Response);
        coefficientCount = model.CoefficientCount;
        ownCount = model.OwnCount;
        informationPower = rows.Blocks.Length > 0 ? family.InformationPower : 0;
        expansionOwn = expansion.FirstOwn;
        blocks = [.. rows.Blocks.Zip(
            expansion.Blocks, (block, own) => new GroupBlock(block, model.Design.Groupings[block.Grouping], own))];
        parameterStarts = Array.ConvertAll(rows.Blocks, block => model.FirstParameterOf(block.Grouping));
        coordinateStarts = [.. Enumerable.Range(0, blocks.Length + 1)
            .Select(earlier => transform.Count + blocks.Take(earlier).Sum(block => block.Size))];
        if (model.IsLinearGaussian && blocks.Length > 0)
        {
            coordinateStarts[^1] = coordinateStarts[^2];
            integrated = new double[blocks[^1].Size];
        }

        values = new double[transform.Count];
        derivatives = new double[transform.Count];
        predictor = Padded.Zeros(rows.Count);
        score = Padded.Zeros(rows.Count);
    }

    public int Dimension => coordinateStarts[^1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double sum = Forward(position, []);
        sum += likelihood.Evaluate(
            predictor, values.AsSpan(coefficientCount, ownCount), score, gradient.Slice(coefficientCount, ownCount));
        double scaleSlope = 0;
        for (int k = blocks.Length - 1; k >= 0; k--)
        {
            var coordinateSlopes = gradient[coordinateStarts[k]..coordinateStarts[k + 1]];
            int first = parameterStarts[k];
            scaleSlope += blocks[k].Backward(values.AsSpan(first), score, gradient[first..], coordinateSlopes);
        }

        if (informationPower != 0)
        {
            gradient[coefficientCount] += informationPower * scaleSlope / values[coefficientCount];
        }

        ColumnProducts.MultiplyTransposed(rows.Columns, score, gradient);
        return sum + transform.AddPriors(position, values, derivatives, gradient);
    }

    /// <summary>Stores the parameters and effects at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(ReadOnlySpan<double> position, ChainDraws draws, int draw, RandomStream random)
    {
        transform.Constrain(position, values, derivatives);
        if (draws.KeepsEffects(draw))
        {
            var normal = Ziggurat.Normal;
            foreach (ref double coordinate in integrated.AsSpan())
            {
                coordinate = normal.NextSigned(random);
            }

            Forward(position, integrated);
            foreach (var block in blocks)
            {
                KeepEffects(block, draws, draw);
            }
        }

        for (int k = 0; k < blocks.Length; k++)
        {
            blocks[k].Factor.Set(values.AsSpan(parameterStarts[k]));
            blocks[k].Factor.ToCorrelations(values.AsSpan(parameterStarts[k]));
        }

        draws.KeepParameters(draw, values);
    }

    public QuadraticExpansion ExpandAt(ReadOnlySpan<double> position)
    {
        Forward(position, []);
        double[][] contributions = Padded.Zeros(blocks.Length, rows.Count);
        foreach (var (block, contribution) in blocks.Zip(contributions))
        {
            block.AddEffects(contribution);
        }

        double[][] factors = Array.ConvertAll(blocks, block => block.Factor.Values);
        double[] own = values[coefficientCount..(coefficientCount + ownCount)];
        return QuadraticExpansion.About(rows, family, predictor, own, factors, contributions);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepEffects(GroupBlock block, ChainDraws draws, int draw)
    {
        int columns = block.Rows.Columns.Length;
        var (effects, place) = draws.PlaceOfEffects(block.Rows.Grouping, draw);
        for (int level = 0; level < block.Rows.LevelCount; level++)
        {
            for (int column = 0; column < columns; column++)
            {
                effects[(level * columns) + column][place] = block.Effect(level, column);
            }
        }
    }

    // Sets the parameters' values and the predictor, and gives the effects' log prior.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Forward(ReadOnlySpan<double> position, ReadOnlySpan<double> integratedCoordinates)
    {
        transform.Constrain(position, values, derivatives);
        ColumnProducts.Multiply(rows.Columns, values, rows.Offset, predictor);
        double scale = informationPower == 0 ? 1 : Math.Pow(values[coefficientCount] / expansionOwn, informationPower);
        double sum = 0;
        for (int k = 0; k < blocks.Length; k++)
        {
            var coordinates = position[coordinateStarts[k]..coordinateStarts[k + 1]];
            sum += blocks[k].Forward(
                values.AsSpan(parameterStarts[k]),
                scale,
                coordinates.IsEmpty ? integratedCoordinates : coordinates,
                predictor);
        }

        return sum;
    }
}
