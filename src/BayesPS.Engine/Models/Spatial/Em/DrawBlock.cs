using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// One state of each chain, a column a chain. The field is û + Lε, for LL′ the covariance of the Gaussian
/// approximation, and r is the ratio of the true posterior to that approximation.
/// </summary>
internal sealed class DrawBlock(int sites)
{
    /// <summary>Enough to make the products efficient, and to measure Monte Carlo error between the chains.</summary>
    public const int Chains = 32;

    /// <summary>ε, which would be standard normal if the approximation were exact.</summary>
    public MatrixView Whitened { get; } = Allocate(sites);

    /// <summary>Lε.</summary>
    public MatrixView Offset { get; } = Allocate(sites);

    /// <summary>ρ, the gradient of log r in the field.</summary>
    public MatrixView Residual { get; } = Allocate(sites);

    /// <summary>D, the diagonal second derivative of log r.</summary>
    public MatrixView Curvature { get; } = Allocate(sites);

    /// <summary>L′ρ, the gradient of log r in ε.</summary>
    public MatrixView WhitenedGradient { get; } = Allocate(sites);

    /// <summary>log r, less a constant.</summary>
    public double[] LogRatio { get; } = new double[Chains];

    /// <summary>A sites × chains matrix whose columns are spaced by whole vectors.</summary>
    public static MatrixView Allocate(int sites) =>
        MatrixView.Allocate(Padded.Length(sites), Chains).Block(0, 0, sites, Chains);

    public void CopyChain(int chain, DrawBlock target)
    {
        Whitened.Column(chain).CopyTo(target.Whitened.Column(chain));
        Offset.Column(chain).CopyTo(target.Offset.Column(chain));
        Residual.Column(chain).CopyTo(target.Residual.Column(chain));
        Curvature.Column(chain).CopyTo(target.Curvature.Column(chain));
        WhitenedGradient.Column(chain).CopyTo(target.WhitenedGradient.Column(chain));
        target.LogRatio[chain] = LogRatio[chain];
    }
}
