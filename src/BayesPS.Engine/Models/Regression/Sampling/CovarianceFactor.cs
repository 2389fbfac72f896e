using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>
/// The lower triangular Λ for which ΛΛ′ is the covariance of one group's effects. Row i is sd(i) times a unit vector,
/// whose element j is the partial correlation c(i, j) times the length that the earlier elements have left.
/// </summary>
internal sealed class CovarianceFactor(Grouping grouping)
{
    private readonly int order = grouping.Columns.Count;
    private readonly int[] starts = grouping.BlockStarts;
    private readonly (int First, int Second)[] pairs = [.. grouping.Pairs];

    /// <summary>By rows: element (i, j) is at i × order + j.</summary>
    public double[] Values { get; } = new double[grouping.Columns.Count * grouping.Columns.Count];

    /// <param name="parameters">The grouping's standard deviations, and then its partial correlations.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<double> parameters)
    {
        int next = order;
        for (int i = 0; i < order; i++)
        {
            double left = parameters[i];
            for (int j = starts[i]; j < i; j++)
            {
                double partial = parameters[next++];
                Values[(i * order) + j] = partial * left;
                left *= Math.Sqrt(1 - (partial * partial));
            }

            Values[(i * order) + i] = left;
        }
    }

    /// <summary>Turns slopes in Λ into slopes in the parameters last set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(ReadOnlySpan<double> parameters, double[] factorSlopes, Span<double> slopes)
    {
        int next = order + pairs.Length;
        for (int i = order - 1; i >= 0; i--)
        {
            // Σ slope × element over the rest of the row, all of which scales with the length left.
            double later = factorSlopes[(i * order) + i] * Values[(i * order) + i];
            double left = Values[(i * order) + i];
            for (int j = i - 1; j >= starts[i]; j--)
            {
                double partial = parameters[--next];
                double remainder = 1 - (partial * partial);
                left /= Math.Sqrt(remainder);
                slopes[next] = (factorSlopes[(i * order) + j] * left) - (later * partial / remainder);
                later += factorSlopes[(i * order) + j] * Values[(i * order) + j];
            }

            slopes[i] = later / parameters[i];
        }
    }

    /// <summary>Replaces the partial correlations in the parameters last set by plain ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToCorrelations(Span<double> parameters)
    {
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            var (first, second) = pairs[pair];
            double correlation = 0;
            for (int j = 0; j <= first; j++)
            {
                double ofFirst = Values[(first * order) + j] / parameters[first];
                correlation += ofFirst * (Values[(second * order) + j] / parameters[second]);
            }

            parameters[order + pair] = correlation;
        }
    }

    /// <summary>Sets Λ from standard deviations and plain correlations, by Cholesky's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetFromCorrelations(ReadOnlySpan<double> parameters)
    {
        int next = order;
        for (int i = 0; i < order; i++)
        {
            for (int j = starts[i]; j <= i; j++)
            {
                double rest = parameters[i] * parameters[j] * (j == i ? 1 : parameters[next++]);
                for (int k = 0; k < j; k++)
                {
                    rest -= Values[(i * order) + k] * Values[(j * order) + k];
                }

                double pivot = Values[(j * order) + j];
                double below = pivot > 0 ? rest / pivot : 0;
                Values[(i * order) + j] = j == i ? Math.Sqrt(Math.Max(rest, 0)) : below;
            }
        }
    }
}
