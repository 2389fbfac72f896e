using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Multiplies by R⁻¹, where R is the covariance of rows that see the field at their sites through noise of variance
/// 1/w.
/// </summary>
/// <param name="system">The system, factored at <paramref name="siteWeights"/>.</param>
/// <param name="siteOf">Each row's site.</param>
/// <param name="weights">Each row's w.</param>
/// <param name="siteWeights">W, the sum of w at each site.</param>
internal sealed class WorkingPrecision(ILatentSystem system, int[] siteOf, double[] weights, double[] siteWeights)
{
    private readonly double[] right = new double[siteWeights.Length];

    public int[] SiteOf => siteOf;

    /// <summary>z = (Σ⁻¹ + W)⁻¹Σwf for the values f last multiplied: the field that they would be taken for.</summary>
    public double[] Field { get; } = new double[siteWeights.Length];

    /// <summary>Σ⁻¹z.</summary>
    public double[] Dual { get; } = new double[siteWeights.Length];

    /// <summary>
    /// R⁻¹f = w·(f − z). Where W is vast that difference cancels, so it is taken about the site's mean.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] values, double[] product)
    {
        Array.Clear(right);
        for (int row = 0; row < values.Length; row++)
        {
            right[siteOf[row]] += weights[row] * values[row];
        }

        system.Solve(right, Field, Dual);
        for (int row = 0; row < values.Length; row++)
        {
            int site = siteOf[row];
            product[row] =
                weights[row] * (values[row] - (right[site] / siteWeights[site]) + (Dual[site] / siteWeights[site]));
        }
    }
}
