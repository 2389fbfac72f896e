using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// The likelihood as one block sees it, to second order: row i adds Targets(i)·η − ½·Weights(i)·η², where η holds the
/// coefficients, this block and those before it. It chooses coordinates only, so its errors cost time and never
/// accuracy.
/// </summary>
/// <param name="Weights">A value for each row, padded.</param>
/// <param name="Targets">The same.</param>
/// <param name="Information">Z′WZ of each group: element (a, b) is the padded array at a × order + b.</param>
internal sealed record BlockExpansion(double[] Weights, double[] Targets, double[][] Information);

/// <summary>The expansions of all the blocks about one point.</summary>
/// <param name="Blocks">In the order of the rows' blocks.</param>
/// <param name="FirstOwn">The family's first own parameter there, from which the information is rescaled.</param>
internal sealed record QuadraticExpansion(BlockExpansion[] Blocks, double FirstOwn)
{
    /// <param name="rows">The rows.</param>
    /// <param name="family">Their family.</param>
    /// <param name="predictor">The whole linear predictor at the point.</param>
    /// <param name="own">The family's own parameters there.</param>
    /// <param name="factors">Each block's Λ there.</param>
    /// <param name="contributions">Each block's part of the predictor.</param>
    public static QuadraticExpansion About(
        SamplingRows rows,
        Family family,
        double[] predictor,
        double[] own,
        double[][] factors,
        double[][] contributions)
    {
        if (rows.Blocks.Length == 0)
        {
            return new([], 1);
        }

        var likelihood = family.Likelihood(rows.Response);
        double[] information = likelihood.Information(predictor, own);
        var score = new double[predictor.Length];
        likelihood.Evaluate(predictor, own, score, new double[own.Length]);
        return new([.. rows.Blocks.Select((_, index) => Expand(index))], own.Length > 0 ? own[0] : 1);

        // A later block that is crossed with this one is held at its effects. One that is nested in it can imitate it,
        // so it is integrated out, which leaves its rows less to say.
        BlockExpansion Expand(int index)
        {
            double[] weights = [.. information];
            double[] targets = [.. score.Select((slope, row) => slope + (information[row] * predictor[row]))];
            for (int later = rows.Blocks.Length - 1; later > index; later--)
            {
                bool nested = rows.Blocks[later].NestedIn.Contains(index);
                double[]? shares = nested ? SharesLeft(rows.Blocks[later], factors[later], weights) : null;
                for (int row = 0; row < rows.Count; row++)
                {
                    double share = shares?[rows.Blocks[later].Levels[row]] ?? 1;
                    double held = nested ? 0 : weights[row] * contributions[later][row];
                    targets[row] = (share * targets[row]) - held;
                    weights[row] *= share;
                }
            }

            return new(weights, targets, InformationOf(rows.Blocks[index], weights));
        }
    }

    // 1/(1 + trace(Λ′AΛ)) for each group, which for intercepts is exact.
    private static double[] SharesLeft(BlockRows block, double[] factor, double[] weights)
    {
        int order = block.Columns.Length;
        double[][] information = InformationOf(block, weights);
        double[] traces = Padded.Zeros(block.LevelCount);
        for (int a = 0; a < order; a++)
        {
            for (int b = 0; b < order; b++)
            {
                double covariance = Vectors.Dot(factor.AsSpan(a * order, order), factor.AsSpan(b * order, order));
                Vectors.AddScaled(covariance, information[(a * order) + b], traces);
            }
        }

        return Array.ConvertAll(traces, trace => 1 / (1 + trace));
    }

    private static double[][] InformationOf(BlockRows block, double[] weights)
    {
        int order = block.Columns.Length;
        double[][] information = Padded.Zeros(order * order, block.LevelCount);
        for (int element = 0; element < information.Length; element++)
        {
            double[] left = block.Columns[element / order];
            double[] right = block.Columns[element % order];
            for (int row = 0; row < block.Levels.Length; row++)
            {
                information[element][block.Levels[row]] += weights[row] * left[row] * right[row];
            }
        }

        return information;
    }
}
