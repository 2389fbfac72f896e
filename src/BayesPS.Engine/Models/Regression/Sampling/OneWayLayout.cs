using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Groups of values N(u, σ²) with u ~ N(0, τ²), of which only each group's size n and total t are needed.
/// Groups of one size are handled together, so that the likelihood of τ costs a term for each distinct size.
/// </summary>
internal sealed class OneWayLayout
{
    private readonly int[] groupsOfSize;

    public OneWayLayout(int[] counts)
    {
        Sizes = [.. counts.Distinct().Order()];
        SizeIndices = Variable.IndicesIn(Sizes, counts);
        groupsOfSize = new int[Sizes.Length];
        foreach (int index in SizeIndices)
        {
            groupsOfSize[index]++;
        }
    }

    public int[] Sizes { get; }

    /// <summary>Each group's index in <see cref="Sizes"/>.</summary>
    public int[] SizeIndices { get; }

    /// <summary>Updates τ with the effects integrated out, and then draws the effects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(
        double[] totals, double sigma, ref double tau, Prior prior, double[] effects, RandomStream random)
    {
        var squares = new double[Sizes.Length];
        for (int group = 0; group < totals.Length; group++)
        {
            squares[SizeIndices[group]] += totals[group] * totals[group];
        }

        double width = 4 / Math.Sqrt(totals.Length);
        tau = ScaleSlice.Update(tau, width, prior, value => LogLikelihood(squares, sigma, value), random);

        // u | t is N(f·t, f·σ²), with f = 1/(n + σ²/τ²).
        double ratio = sigma * sigma / (tau * tau);
        var normal = Ziggurat.Normal;
        for (int group = 0; group < totals.Length; group++)
        {
            double share = 1 / (Sizes[SizeIndices[group]] + ratio);
            effects[group] = (share * totals[group]) + (sigma * Math.Sqrt(share) * normal.NextSigned(random));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogLikelihood(double[] squares, double sigma, double tau)
    {
        double ratio = tau * tau / (sigma * sigma);
        double sum = 0;
        for (int index = 0; index < Sizes.Length; index++)
        {
            double inflation = 1 + (Sizes[index] * ratio);
            sum += (squares[index] * ratio / (inflation * sigma * sigma)) - (groupsOfSize[index] * Math.Log(inflation));
        }

        return 0.5 * sum;
    }
}

/// <summary>A slice of a positive parameter's posterior, in its logarithm.</summary>
internal struct ScaleSlice(Prior prior, Func<double, double> logLikelihood) : ISlice<double>
{
    private const int MaxSteps = 100;

    private double level;

    public static double Update(
        double value, double width, Prior prior, Func<double, double> logLikelihood, RandomStream random)
    {
        double current = Math.Log(value);
        var slice = new ScaleSlice(prior, logLikelihood);
        slice.level = slice.Height(current) - random.NextExponential();
        var interval = SliceSampler.StepOut(ref slice, current, width, MaxSteps, random);
        return Math.Exp(SliceSampler.Shrink(ref slice, current, interval, random, minWidth: 1e-12) ?? current);
    }

    public readonly bool Contains(double point) => Height(point) > level;

    private readonly double Height(double logarithm)
    {
        double value = Math.Exp(logarithm);
        return logLikelihood(value) + prior.LogDensity(value, out _) + logarithm;
    }
}
