namespace BayesPS.Engine.Spatial;

/// <summary>
/// The algebra of a field whose sites are independent, Σ = σ²I. At a variance of zero it is the model without a field.
/// </summary>
internal sealed class IndependentSystem(int sites) : ILatentSystem
{
    // 1/(1 + σ²W)
    private readonly double[] shrinkage = new double[sites];
    private double variance, trace;

    public void SetPrior(SpatialParameters parameters, Matern matern) => variance = parameters.Variance;

    public double Factor(ReadOnlySpan<double> weights)
    {
        double logDeterminant = 0;
        trace = 0;
        for (int site = 0; site < sites; site++)
        {
            shrinkage[site] = 1 / (1 + (variance * weights[site]));
            logDeterminant -= Math.Log(shrinkage[site]);
            trace += variance * weights[site] * shrinkage[site];
        }

        return logDeterminant;
    }

    public void Solve(ReadOnlySpan<double> right, Span<double> field, Span<double> dual)
    {
        for (int site = 0; site < sites; site++)
        {
            dual[site] = right[site] * shrinkage[site];
            field[site] = variance * dual[site];
        }
    }

    public void Invert(Span<double> variances)
    {
        for (int site = 0; site < sites; site++)
        {
            variances[site] = variance * shrinkage[site];
        }
    }

    public double Differentiate(
        FieldParameter parameter, ReadOnlySpan<double> field, ReadOnlySpan<double> dual, Span<double> shift)
    {
        if (parameter != FieldParameter.Variance)
        {
            shift.Clear();
            return 0;
        }

        field.CopyTo(shift);
        return trace;
    }
}
