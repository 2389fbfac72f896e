using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>The posterior of the covariance parameters θ, were the pseudo-observations the data.</summary>
internal sealed class CovariancePosterior(ParameterLayout layout, SpatialPriors priors)
{
    // Beyond these logarithms a parameter has no posterior mass, and the algebra would overflow.
    private const double MinEntry = -60;
    private const double MaxEntry = 25;

    // A smaller nugget is below the sampler's jitter, and a Gaussian's evidence would be lost to rounding.
    private const double MinLogNugget = -20;

    /// <summary>Moves a conditional to θ; false if the posterior has no mass there.</summary>
    public bool Move(GaussianConditional conditional, double[] theta)
    {
        double[] point = [.. new double[layout.Coefficients], .. theta];
        return Array.TrueForAll(theta, entry => entry is > MinEntry and < MaxEntry)
            && (layout.Nugget < 0 || point[layout.Nugget] > MinLogNugget)
            && !layout.AtLower(point, layout.Smoothness)
            && !layout.AtUpper(point, layout.Smoothness)
            && conditional.MoveTo(point);
    }

    /// <summary>The log density at the conditional's θ, less a constant.</summary>
    public double LogDensity(GaussianConditional conditional)
    {
        double sum = conditional.LogEvidence;
        for (int index = layout.Coefficients; index < layout.Count; index++)
        {
            sum += priors.OfEntry(index, conditional.Point[index], out _);
        }

        return sum;
    }

    /// <summary>
    /// The log density at θ, brought nearer the true one by the mean log weight of a state's z and of −z; −∞ where
    /// there is none. A dispersion enters the likelihood only through that weight.
    /// </summary>
    public double CorrectedLogDensity(GaussianConditional conditional, LatentState state, double[] theta)
    {
        if (!Move(conditional, theta))
        {
            return double.NegativeInfinity;
        }

        double sum = LogDensity(conditional);
        for (int sign = 0; sign < 2; sign++)
        {
            state.Evaluate(conditional);
            sum += 0.5 * state.LogWeight;
            DenseVector.Scale(-1, state.Z);
        }

        return double.IsNaN(sum) ? double.NegativeInfinity : sum;
    }
}
