namespace BayesPS.Engine.Spatial;

/// <summary>
/// What an estimator found, in scaled units. The entry point adds the diagnoses that all methods share (a variance at
/// zero, a range below the spacing or beyond the region, separation), builds the intervals and goes back to the user's
/// units.
/// </summary>
internal sealed record Estimation
{
    /// <summary>The estimate, laid out by <see cref="ParameterLayout"/>; finite even when the fit failed.</summary>
    public required double[] Point { get; init; }

    /// <summary>
    /// The covariance of <see cref="Point"/>; null when there is none. A parameter with a zero on the diagonal gets no
    /// standard error.
    /// </summary>
    public double[,]? Covariance { get; init; }

    /// <summary>The Monte Carlo covariance of <see cref="Point"/>, from which each estimate gets its Mcse.</summary>
    public double[,]? MonteCarloCovariance { get; init; }

    /// <summary>With all constants; null for a method that has none.</summary>
    public double? LogLikelihood { get; init; }

    public required int Iterations { get; init; }

    public required bool Converged { get; init; }

    /// <summary>The method's own warnings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Doubts about the method's accuracy for these data; the search itself may have converged.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>The method that gave the estimate.</summary>
    public SglmmMethod Method { get; init; }

    /// <summary>The result of <see cref="LaplaceCheck"/>, for a method that rests on a Gaussian at the mode.</summary>
    public double? LaplaceError { get; init; }

    public long? Pairs { get; init; }

    /// <summary>The radius used, in the user's units.</summary>
    public double? Radius { get; init; }

    public int? Samples { get; init; }

    public int? Neighbors { get; init; }
}
