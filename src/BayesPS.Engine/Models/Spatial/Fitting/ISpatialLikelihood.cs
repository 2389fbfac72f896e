namespace BayesPS.Engine.Spatial;

/// <summary>
/// A log-likelihood that <see cref="LikelihoodFit"/> can maximise, over the points of a <see cref="ParameterLayout"/>.
/// </summary>
internal interface ISpatialLikelihood
{
    /// <summary>
    /// For differences of the gradient: the step, in standard errors, and the tolerance that it needs.
    /// </summary>
    (double Step, double Tolerance) Differences { get; }

    /// <summary>The log-likelihood with all constants, or −∞ where it cannot be computed.</summary>
    /// <param name="point">The parameters.</param>
    /// <param name="tolerance">
    /// How closely the field is wanted, from <see cref="FieldMode.Exact"/> up to about 0.05.
    /// </param>
    double Evaluate(double[] point, double tolerance);

    /// <summary>The gradient at the point last evaluated.</summary>
    double[] Gradient();

    /// <summary>
    /// A positive semi-definite guess at the information there; called only after <see cref="Gradient"/>.
    /// </summary>
    double[,] Information();

    /// <summary>
    /// A far cheaper likelihood that is right to first order round a point, or null if there is none. It cannot move or
    /// differentiate the field's correlations, is −∞ too far out, and lasts until this one is next evaluated.
    /// </summary>
    ISpatialLikelihood? Linearise(double[] centre) => null;
}
