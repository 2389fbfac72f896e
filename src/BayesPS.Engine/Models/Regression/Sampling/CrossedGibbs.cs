using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// One chain of a collapsed Gibbs sampler for a Gaussian response with several varying intercepts (Papaspiliopoulos,
/// Roberts and Zanella 2020). Each block in turn is integrated out while the coefficients and its SD are updated, and
/// is then drawn. A sweep costs one addition a row for each pair of blocks, and its mixing does not worsen as the data
/// grow.
/// </summary>
internal sealed class CrossedGibbs
{
    // Below this many cells NUTS is quick enough, and it copes better with few groups.
    private const int MinCells = 2000;
    private const int MaxCoefficients = 100;

    private readonly CrossedStatistics sums;
    private readonly Prior[] priors;
    private readonly RandomStream random;
    private readonly int width;
    private readonly int[] deviationIndices;

    // The parameters in the model's order, with the intercept less the centre.
    private readonly double[] values;

    // For each block: its effects u, X′Zu, and room for a value a group.
    private readonly double[][] effects;
    private readonly double[][] effectProducts;
    private readonly double[][] totals;
    private readonly double[][] scratch;
    private readonly MatrixView precision;

    public CrossedGibbs(RegressionModel model, CrossedStatistics sums, RandomStream random)
    {
        this.sums = sums;
        this.random = random;
        priors = [.. model.Priors.Select(parameter => parameter.Prior)];
        width = model.CoefficientCount;
        deviationIndices = Array.ConvertAll(sums.Blocks, block => model.FirstParameterOf(block.Grouping));
        double spread = Math.Sqrt(sums.ResponseSquares / sums.Count);
        values = [.. priors.Select((_, index) => index < width ? 0 : spread * (0.1 + random.NextDouble()))];
        effects = Array.ConvertAll(sums.Blocks, block => new double[block.Counts.Length]);
        totals = Array.ConvertAll(effects, each => new double[each.Length]);
        scratch = Array.ConvertAll(effects, each => new double[each.Length]);
        effectProducts = Array.ConvertAll(effects, _ => new double[width]);
        precision = MatrixView.Allocate(width, width);
    }

    private ref double Sigma => ref values[width];

    /// <param name="model">The model.</param>
    /// <param name="reduced">Its rows after <see cref="GaussianReduction"/>.</param>
    public static bool Suits(RegressionModel model, SamplingRows reduced) =>
        model is { IsLinearGaussian: true, Data.StandardError: null, Design.HasIntercept: true }
        && model.CoefficientCount <= MaxCoefficients
        && reduced is { Count: >= MinCells, Blocks.Length: >= 2 }
        && model.Design.Groupings.All(grouping => grouping.Columns is [{ Name: TermEncoder.Intercept }])
        && !model.Priors.Take(model.CoefficientCount).Any(parameter => parameter.Prior.IsPositive);

    public void Run(Chain chain, SamplerOptions options, ChainDraws draws)
    {
        for (int sweep = 0; sweep < options.Warmup; sweep++)
        {
            Sweep(chain);
        }

        for (int draw = 0; draw < options.Draws; draw++)
        {
            for (int sweep = 0; sweep < options.Thin; sweep++)
            {
                Sweep(chain);
            }

            Keep(draws, draw);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(ChainDraws draws, int draw)
    {
        double[] kept = [.. values];
        kept[0] += sums.Centre;
        draws.KeepParameters(draw, kept);
        for (int k = 0; k < effects.Length && draws.KeepsEffects(draw); k++)
        {
            var (stored, place) = draws.PlaceOfEffects(sums.Blocks[k].Grouping, draw);
            for (int level = 0; level < stored.Length; level++)
            {
                stored[level][place] = effects[k][level];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(Chain chain)
    {
        // |y − Xβ − ΣZu|² is gathered as the blocks are drawn, without a pass over the rows.
        double squares = sums.ResponseSquares;
        for (int k = 0; k < effects.Length; k++)
        {
            squares += UpdateBlock(k);
        }

        for (int i = 0; i < width; i++)
        {
            double product = Vectors.Dot(sums.ColumnProducts.AsSpan(i * width, width), values);
            product -= 2 * sums.ResponseProducts[i];
            foreach (double[] products in effectProducts)
            {
                product += 2 * products[i];
            }

            squares += values[i] * product;
        }

        UpdateSigma(Math.Max(squares, 1e-15 * sums.ResponseSquares));
        for (int k = 0; k < effects.Length; k++)
        {
            foreach (var (outer, parents, layout) in sums.Blocks[k].Nestings)
            {
                UpdateNested(k, outer, parents, layout);
            }
        }

        chain.Advance();
    }

    private void UpdateSigma(double squares) => Sigma = ScaleSlice.Update(
        Sigma,
        3 / Math.Sqrt(sums.Count),
        priors[width],
        sigma => (-sums.Count * Math.Log(sigma)) - (0.5 * squares / (sigma * sigma)),
        random);

    // Gives the block's share of the residual sum of squares: |Zu|² − 2·u′Z′(y − the earlier blocks).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double UpdateBlock(int k)
    {
        var block = sums.Blocks[k];
        double[] lessEarlier = scratch[k];
        double[] remaining = totals[k];
        block.ResponseTotals.CopyTo(lessEarlier, 0);
        for (int other = 0; other < k; other++)
        {
            block.Subtract(other, effects[other], lessEarlier);
        }

        lessEarlier.CopyTo(remaining, 0);
        for (int other = k + 1; other < effects.Length; other++)
        {
            block.Subtract(other, effects[other], remaining);
        }

        UpdateCoefficients(k);
        for (int i = 0; i < width; i++)
        {
            Vectors.AddScaled(-values[i], block.ColumnTotals[i], remaining);
        }

        double[] drawn = effects[k];
        int index = deviationIndices[k];
        block.Layout.Update(remaining, Sigma, ref values[index], priors[index], drawn, random);
        RenewProducts(k);
        double share = 0;
        for (int level = 0; level < drawn.Length; level++)
        {
            share += drawn[level] * ((block.Counts[level] * drawn[level]) - (2 * lessEarlier[level]));
        }

        return share;
    }

    // With f = 1/(n + σ²/τ²) for each group, σ² times the precision is X′X − Σ f·cc′,
    // and the right side is X′r − Σ f·t·c.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateCoefficients(int k)
    {
        var block = sums.Blocks[k];
        double variance = Sigma * Sigma;
        double ratio = variance / (values[deviationIndices[k]] * values[deviationIndices[k]]);
        sums.ColumnProducts.CopyTo(precision.Data, 0);
        for (int size = 0; size < block.ProductsBySize.Length; size++)
        {
            Vectors.AddScaled(-1 / (block.Layout.Sizes[size] + ratio), block.ProductsBySize[size], precision.Data);
        }

        // The block's effects are integrated out, so their array is free until they are drawn.
        double[] shrunk = effects[k];
        for (int level = 0; level < shrunk.Length; level++)
        {
            shrunk[level] = totals[k][level] / (block.Counts[level] + ratio);
        }

        var proposal = new double[width];
        for (int i = 0; i < width; i++)
        {
            proposal[i] = sums.ResponseProducts[i] - Vectors.Dot(block.ColumnTotals[i], shrunk);
            for (int other = 0; other < effects.Length; other++)
            {
                proposal[i] -= other == k ? 0 : effectProducts[other][i];
            }

            if (priors[i] is { Kind: PriorKind.Normal, Arguments: [var mean, var deviation] })
            {
                double weight = variance / (deviation * deviation);
                precision[i, i] += weight;
                proposal[i] += weight * (mean - CentreOf(i));
            }
        }

        if (Dense.Cholesky(precision, new(1, default)))
        {
            DenseVector.Solve(precision, transpose: false, proposal);
            for (int i = 0; i < width; i++)
            {
                proposal[i] += Sigma * Ziggurat.Normal.NextSigned(random);
            }

            DenseVector.Solve(precision, transpose: true, proposal);
            AcceptByOtherPriors(proposal);
        }
    }

    // A prior that is not normal was left out of the proposal, and enters by Metropolis's rule.
    private void AcceptByOtherPriors(double[] proposal)
    {
        double logRatio = 0;
        for (int i = 0; i < width; i++)
        {
            if (priors[i].Kind != PriorKind.Normal)
            {
                logRatio += priors[i].LogDensity(proposal[i] + CentreOf(i), out _);
                logRatio -= priors[i].LogDensity(values[i] + CentreOf(i), out _);
            }
        }

        if (logRatio >= 0 || -random.NextExponential() < logRatio)
        {
            proposal.CopyTo(values, 0);
        }
    }

    // The data fix the sum of an inner effect and its parent's, so the two could otherwise trade only slowly.
    // Holding the sums, the outer block is a one-way layout of them, with the inner SD in the place of σ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateNested(int inner, int outer, int[] parents, OneWayLayout layout)
    {
        Array.Clear(totals[outer]);
        for (int level = 0; level < parents.Length; level++)
        {
            effects[inner][level] += effects[outer][parents[level]];
            totals[outer][parents[level]] += effects[inner][level];
        }

        int index = deviationIndices[outer];
        double innerDeviation = values[deviationIndices[inner]];
        layout.Update(totals[outer], innerDeviation, ref values[index], priors[index], effects[outer], random);
        for (int level = 0; level < parents.Length; level++)
        {
            effects[inner][level] -= effects[outer][parents[level]];
        }

        RenewProducts(inner);
        RenewProducts(outer);
    }

    private void RenewProducts(int k)
    {
        for (int i = 0; i < width; i++)
        {
            effectProducts[k][i] = Vectors.Dot(sums.Blocks[k].ColumnTotals[i], effects[k]);
        }
    }

    private double CentreOf(int coefficient) => coefficient == 0 ? sums.Centre : 0;
}
