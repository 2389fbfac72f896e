using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>Sites' log-likelihoods ℓ, less their constants, with ℓ′ and w = −ℓ″ in the field's value.</summary>
internal readonly record struct SiteDensity(Vector<double> Kernel, Vector<double> Score, Vector<double> Weight);

/// <summary>
/// The likelihoods of as many sites as a vector has lanes. Layer k holds each site's k-th pool, and an empty one
/// where the site has fewer.
/// </summary>
internal sealed class SiteBatch(PooledRows rows)
{
    // Within it eˣ and its products neither overflow nor turn subnormal.
    private const double MaxLatent = 200;

    private readonly bool binomial = rows.Family == SglmmFamily.Binomial;
    private readonly int columns = rows.SiteDesign.Length;

    private Vector<double>[] trends = [], responses = [], sizes = [], contrasts = [];
    private int layers;

    public static int Width => Vector<double>.Count;

    /// <summary>Whether covariates vary within any of these sites.</summary>
    public bool HasContrasts => layers > 1;

    /// <summary>
    /// Takes up to <see cref="Width"/> sites; spare lanes have no data. The trend and the response have a value for
    /// each pool.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> sites, double[] trend, double[] response)
    {
        int[] first = rows.First;
        layers = 0;
        foreach (int site in sites)
        {
            layers = Math.Max(layers, first[site + 1] - first[site]);
        }

        Span<double> trendLanes = ClearedLanes(ref trends, layers);
        Span<double> responseLanes = ClearedLanes(ref responses, layers);
        Span<double> sizeLanes = ClearedLanes(ref sizes, layers);
        Span<double> contrastLanes = ClearedLanes(ref contrasts, HasContrasts ? layers * columns : 0);
        for (int lane = 0; lane < sites.Length; lane++)
        {
            for (int layer = 0, pool = first[sites[lane]]; pool < first[sites[lane] + 1]; layer++, pool++)
            {
                int slot = (layer * Width) + lane;
                trendLanes[slot] = trend[pool];
                responseLanes[slot] = response[pool];
                sizeLanes[slot] = rows.Size[pool];
                for (int column = 0; HasContrasts && column < columns; column++)
                {
                    int contrastSlot = (((layer * columns) + column) * Width) + lane;
                    contrastLanes[contrastSlot] = rows.Contrast(column, sites[lane], pool);
                }
            }
        }
    }

    /// <summary>The likelihoods at these values of the field. Without the kernel, a logarithm is saved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SiteDensity At(Vector<double> field, bool withKernel)
    {
        Vector<double> kernel = default, score = default, weight = default;
        for (int layer = 0; layer < layers; layer++)
        {
            var pool = Layer(layer, field, withKernel);
            kernel += pool.Kernel;
            score += pool.Score;
            weight += pool.Weight;
        }

        return new(kernel, score, weight);
    }

    /// <summary>
    /// Adds ℓ at many values of the field. Exponentials and logarithms have a pass each, so that none waits for
    /// another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddKernels(ReadOnlySpan<Vector<double>> fields, Span<Vector<double>> sums, Span<Vector<double>> scratch)
    {
        for (int layer = 0; layer < layers; layer++)
        {
            for (int i = 0; i < fields.Length; i++)
            {
                var latent = Latent(layer, fields[i]);
                sums[i] += responses[layer] * latent;
                scratch[i] = VectorFunctions.Exp(latent);
            }

            for (int i = 0; i < fields.Length; i++)
            {
                var cumulant = binomial ? VectorFunctions.Log(Vector<double>.One + scratch[i]) : scratch[i];
                sums[i] -= sizes[layer] * cumulant;
            }
        }
    }

    /// <summary>
    /// Adds scale·Σ (h − h̄)ℓ′ over each site's pools: the part of the coefficients' score that the field's mean cannot
    /// carry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddContrastScores(Vector<double> field, Vector<double> scale, Span<Vector<double>> scores)
    {
        for (int layer = 0; HasContrasts && layer < layers; layer++)
        {
            var score = scale * Layer(layer, field, withKernel: false).Score;
            for (int column = 0; column < columns; column++)
            {
                scores[column] += score * contrasts[(layer * columns) + column];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> ClearedLanes(ref Vector<double>[] store, int count)
    {
        if (store.Length < count)
        {
            store = new Vector<double>[count];
        }

        for (int i = 0; i < count; i++)
        {
            store[i] = default;
        }

        return MemoryMarshal.Cast<Vector<double>, double>(store.AsSpan());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Latent(int layer, Vector<double> field)
    {
        var floored = Vector.MaxNative(trends[layer] + field, new Vector<double>(-MaxLatent));
        return Vector.MinNative(floored, new Vector<double>(MaxLatent));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SiteDensity Layer(int layer, Vector<double> field, bool withKernel)
    {
        Vector<double> response = responses[layer];
        Vector<double> size = sizes[layer];
        Vector<double> latent = Latent(layer, field);
        var odds = VectorFunctions.Exp(latent);
        if (!binomial)
        {
            var mean = size * odds;
            return new((response * latent) - mean, response - mean, mean);
        }

        var total = Vector<double>.One + odds;
        var failure = Vector<double>.One / total;
        var success = odds * failure;
        return new(
            withKernel ? (response * latent) - (size * VectorFunctions.Log(total)) : default,
            (response * failure) - ((size - response) * success),
            size * success * failure);
    }
}
