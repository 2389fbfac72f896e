using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A standard normal vector z, what it stands for under a <see cref="GaussianConditional"/>, and its weight r.
/// </summary>
/// <remarks>
/// The exact posterior is p(θ)·evidence(θ)·N(z; 0, I)·r, where r is the true likelihood and prior over their stand-ins.
/// </remarks>
internal sealed class LatentState(
    int dimension,
    PseudoObservations observed,
    SpatialPriors priors,
    (double[,] Precision, double[] Linear) normalPrior)
{
    private readonly double[] latent = new double[observed.Rows.Count], latentSlopes = new double[observed.Rows.Count];
    private readonly double[] coefficientSlopes = new double[normalPrior.Linear.Length];
    private bool hasGradient;

    public double[] Z { get; } = new double[dimension];

    public double[] Coefficients { get; } = new double[normalPrior.Linear.Length];

    /// <summary>The field at the sites, group effects included.</summary>
    public double[] Field { get; } = new double[observed.Rows.SiteCount];

    public double LogWeight { get; private set; }

    private double[] StoredGradient { get; } = new double[dimension];

    /// <summary>Finds what <see cref="Z"/> stands for, and its weight.</summary>
    public void Evaluate(GaussianConditional conditional)
    {
        conditional.Map(Z, Coefficients, Field, latent);
        hasGradient = false;
        Array.Clear(coefficientSlopes);
        double sum = priors.OfCoefficients(Coefficients, coefficientSlopes);
        for (int i = 0; i < Coefficients.Length; i++)
        {
            double product = 0;
            for (int j = 0; j < Coefficients.Length; j++)
            {
                product += normalPrior.Precision[i, j] * Coefficients[j];
            }

            sum -= Coefficients[i] * (normalPrior.Linear[i] - (0.5 * product));
            coefficientSlopes[i] -= normalPrior.Linear[i] - product;
        }

        LogWeight = sum + (observed.AreExact ? 0 : observed.LogRatio(conditional.Family, latent, latentSlopes));
    }

    /// <summary>
    /// The gradient of <see cref="LogWeight"/> in z, under the conditional with which it was evaluated.
    /// </summary>
    public double[] Gradient(GaussianConditional conditional)
    {
        if (!hasGradient)
        {
            conditional.MapGradient(latentSlopes, coefficientSlopes, StoredGradient);
            hasGradient = true;
        }

        return StoredGradient;
    }

    /// <summary>Minus the log density of z, less its constant.</summary>
    public double Potential() => (0.5 * Vectors.Dot(Z, Z)) - LogWeight;
}
