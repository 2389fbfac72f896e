using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Holds all the chains' draws. Where groups are many, their effects are kept at evenly spaced draws only.
/// </summary>
internal sealed class DrawStore
{
    // Effects are thinned to about this many values, but to no fewer draws than the next, unless that passes the last.
    private const long WantedValues = 2_000_000;
    private const int WantedDraws = 1000;
    private const long MaxValues = 40_000_000;

    private readonly RegressionModel model;
    private readonly SamplerOptions options;
    private readonly ChainDraws[] chains;

    public DrawStore(RegressionModel model, SamplerOptions options)
    {
        this.model = model;
        this.options = options;
        chains = new ChainDraws[options.Chains];
        int[] sizes = [.. model.Design.Groupings.Select(grouping => grouping.Levels.Length * grouping.Columns.Count)];
        int effects = sizes.Sum();
        long draws = (long)options.Chains * options.Draws;
        long wanted = effects == 0
            ? draws
            : Math.Min(Math.Max(WantedValues / effects, WantedDraws), MaxValues / effects);
        Stride = (int)Math.Clamp(draws / wanted, 1, options.Draws);
        KeptPerChain = ((options.Draws - 1) / Stride) + 1;
        ValuesPerDraw = model.Priors.Count + (effects / Stride);
        GroupEffects = Array.ConvertAll(sizes, size =>
            Enumerable.Range(0, size).Select(_ => new double[KeptPerChain * options.Chains]).ToArray());
    }

    public int Stride { get; }

    public int KeptPerChain { get; }

    public int ValuesPerDraw { get; }

    /// <summary>As <see cref="LinearDraws.GroupEffects"/> has them, with the chains end to end.</summary>
    public double[][][] GroupEffects { get; }

    public ChainDraws Open(Chain chain) => chains[chain.Index] = new(this, model, chain.Index, options.Draws);

    public ParameterDraws[] Parameters() => [.. model.Priors.Select((parameter, index) =>
    {
        bool isPositive = parameter.Role is ParameterRole.Scale or ParameterRole.Freedom
            || (parameter.Role == ParameterRole.Coefficient && parameter.Prior.IsPositive);
        double[][] draws = Array.ConvertAll(chains, chain => chain.Parameters[index]);
        return new ParameterDraws(parameter.Parameter, isPositive ? Support.Positive : Support.Real, draws);
    })];
}

/// <summary>One chain's part of a <see cref="DrawStore"/>.</summary>
internal sealed class ChainDraws(DrawStore store, RegressionModel model, int chain, int draws)
{
    private readonly double[] centres = model.Centres;
    private readonly ParameterRole[] roles = [.. model.Priors.Select(parameter => parameter.Role)];

    public double[][] Parameters { get; } = [.. model.Priors.Select(_ => new double[draws])];

    public bool KeepsEffects(int draw) => store.GroupEffects.Length > 0 && draw % store.Stride == 0;

    /// <summary>A grouping's effects, and the index in each at which this draw belongs.</summary>
    public (double[][] Effects, int Place) PlaceOfEffects(int grouping, int draw) =>
        (store.GroupEffects[grouping], (chain * store.KeptPerChain) + (draw / store.Stride));

    /// <summary>
    /// Takes values whose intercept or cuts hold at the columns' centres, and stores them as at zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepParameters(int draw, double[] values)
    {
        double atCentres = Vectors.Dot(centres, values);
        for (int i = 0; i < values.Length; i++)
        {
            Parameters[i][draw] = roles[i] switch
            {
                ParameterRole.Intercept => values[i] - atCentres,
                ParameterRole.Cut => values[i] + atCentres,
                _ => values[i],
            };
        }
    }
}
