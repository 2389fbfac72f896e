namespace BayesPS.Engine.Spatial;

/// <summary>A parameter of the field's covariance Σ. Derivatives are taken in its logarithm.</summary>
internal enum FieldParameter
{
    Variance,
    Range,
    Smoothness,
}

/// <summary>
/// The linear algebra of a zero-mean field u ~ N(0, Σ) at the sites, seen through diagonal weights W. It is all that
/// <see cref="LaplaceLikelihood"/> needs: the mode, the families, the nugget, the gradient and the information are
/// built on it. Vectors have one entry a site, in the order of <see cref="SpatialData.Sites"/>.
/// </summary>
internal interface ILatentSystem
{
    /// <summary>
    /// Sets Σ. Until the next <see cref="Factor"/>, <see cref="Solve"/> uses the old factor: its field is then only
    /// approximate, but its dual is still exactly Σ⁻¹·field.
    /// </summary>
    void SetPrior(SpatialParameters parameters, Matern matern);

    /// <summary>Sets W, which is positive, and returns log|I + ΣW|; NaN if the factorisation fails.</summary>
    double Factor(ReadOnlySpan<double> weights);

    /// <summary>
    /// field = (Σ⁻¹ + W)⁻¹·right, and dual = Σ⁻¹·field = right − W·field. It is also called after <see cref="Invert"/>.
    /// </summary>
    void Solve(ReadOnlySpan<double> right, Span<double> field, Span<double> dual);

    /// <summary>The diagonal of (Σ⁻¹ + W)⁻¹. Called at most once for each <see cref="Factor"/>.</summary>
    void Invert(Span<double> variances);

    /// <summary>
    /// With Σ̇ the derivative of Σ, sets shift = Σ̇·dual (which is −Σ·Q̇·field for Q = Σ⁻¹) and returns the derivative
    /// of log|I + ΣW| at fixed W. Called only after <see cref="Invert"/>, with field = Σ·dual.
    /// </summary>
    double Differentiate(
        FieldParameter parameter, ReadOnlySpan<double> field, ReadOnlySpan<double> dual, Span<double> shift);
}
