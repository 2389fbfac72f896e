namespace BayesPS.Engine.Spatial;

/// <summary>A log-likelihood that <see cref="LikelihoodFit"/> can maximise, over the points of a <see cref="ParameterLayout"/>.</summary>
internal interface ISpatialLikelihood
{
    /// <summary>The log-likelihood with all constants, or −∞ where it cannot be computed.</summary>
    /// <param name="point">The parameters.</param>
    /// <param name="tolerance">How closely the mode of the field is wanted, in latent units.</param>
    double Evaluate(double[] point, double tolerance);

    /// <summary>The exact gradient at the point last evaluated.</summary>
    double[] Gradient();

    /// <summary>A positive semi-definite guess at the information there; called only after <see cref="Gradient"/>.</summary>
    double[,] Information();
}
