namespace BayesPS.Engine.Linear;

/// <summary>A result with a formula's linear predictor, of which <see cref="AverageEffects"/> can be asked.</summary>
internal interface ILinearFit
{
    Design Design { get; }

    /// <summary>The fitted rows.</summary>
    ModelFrame Frame { get; }

    /// <summary>How much each fitted row counts in an average, such as its trials; null if they count alike.</summary>
    double[]? RowWeights { get; }

    Link Link { get; }

    /// <summary>
    /// Whether an offset is a log exposure, and so no part of the expected response, which is a rate.
    /// </summary>
    bool OffsetIsExposure { get; }

    /// <summary>The probability of the fit's intervals.</summary>
    double Level { get; }

    /// <summary>
    /// At most so many joint draws, the same at every call. A likelihood fit may draw from its normal approximation.
    /// </summary>
    IResponseDraws Draw(int maxDraws, CancellationToken cancellation);
}

/// <summary>
/// Joint draws of all that a fitted row's expected response depends on. Several threads may read them.
/// </summary>
internal interface IResponseDraws
{
    LinearDraws Linear { get; }

    /// <summary>Adds what a fitted row's predictor has beyond the formula, such as a spatial field.</summary>
    void AddLatent(int row, Span<double> predictor);

    /// <summary>Replaces each draw's predictor by the expected response.</summary>
    void ToMean(Span<double> predictor);
}
