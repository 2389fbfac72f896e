using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A Gaussian stand-in for each row's likelihood, fixed once for all chains: the row acts as an observation of its
/// latent value with noise of some variance. The sampler corrects for the difference, so these affect only its speed.
/// </summary>
internal sealed class PseudoObservations
{
    private const double MinWeight = 1e-6;

    /// <param name="data">The data.</param>
    /// <param name="terms">Expectation propagation's terms at the posterior mode.</param>
    /// <param name="nugget">The nugget there, which those terms include.</param>
    public PseudoObservations(SpatialData data, EpTerms terms, double nugget)
    {
        Rows = terms.Rows;
        AreExact = data.Family == SglmmFamily.Gaussian;
        AreWeak = terms.AreWeak;
        Values = [.. Rows.Response];
        Noise = new double[Rows.Count];
        for (int row = 0; row < Rows.Count && !AreExact; row++)
        {
            double slope = terms.Tilted[row].Slope;
            double variance = 1 / Math.Max(terms.Weights[row], MinWeight);
            Values[row] = terms.Trend[row] + terms.CavityMeans[row] + (slope * (terms.CavityVariances[row] + variance));
            Noise[row] = Math.Max(variance - nugget, 1e-9 * variance);
        }
    }

    public PooledRows Rows { get; }

    /// <summary>Whether they are the responses themselves, as a Gaussian's are; its noise is the nugget.</summary>
    public bool AreExact { get; }

    /// <summary>
    /// Whether most sites are worth less than one event, so that the stand-ins hold only near the mode.
    /// </summary>
    public bool AreWeak { get; }

    public double[] Values { get; }

    public double[] Noise { get; }

    /// <summary>
    /// The log of the rows' likelihood over that of their stand-ins, less a constant, and its gradient.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogRatio(in ResponseFamily family, double[] latent, double[] slopes)
    {
        double sum = 0;
        for (int row = 0; row < latent.Length; row++)
        {
            RowDensity density = family.At(Rows.Response[row], Rows.Size[row], latent[row]);
            double residual = latent[row] - Values[row];
            sum += density.Kernel + (0.5 * residual * residual / Noise[row]);
            slopes[row] = density.Score + (residual / Noise[row]);
        }

        return sum;
    }
}
