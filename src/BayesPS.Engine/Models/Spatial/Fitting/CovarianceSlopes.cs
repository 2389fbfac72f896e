using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>The derivatives of a Gaussian likelihood in the field's parameters, with the rows' weights held fixed.</summary>
internal sealed class CovarianceSlopes
{
    private readonly ILatentSystem system;
    private readonly (int Index, FieldParameter Parameter)[] parameters;

    public CovarianceSlopes(ParameterLayout layout, ILatentSystem system, int sites)
    {
        this.system = system;
        parameters = [(layout.Variance, FieldParameter.Variance), (layout.Range, FieldParameter.Range)];
        if (layout.Smoothness >= 0)
        {
            parameters = [.. parameters, (layout.Smoothness, FieldParameter.Smoothness)];
        }

        Shifts = new double[layout.Count][];
        foreach (var (index, _) in parameters)
        {
            Shifts[index] = new double[sites];
        }
    }

    /// <summary>Σ̇Σ⁻¹u for each parameter of the field, at its index in the layout; null for the other parameters.</summary>
    public double[]?[] Shifts { get; }

    /// <summary>Sets the gradient's entries for the field's parameters to ½a′Σ̇a − ½tr(R⁻¹Σ̇), where a = Σ⁻¹u.</summary>
    public void Differentiate(double[] field, double[] dual, double[] gradient)
    {
        foreach (var (index, parameter) in parameters)
        {
            double trace = system.Differentiate(parameter, field, dual, Shifts[index]);
            gradient[index] = 0.5 * (Vectors.Dot(dual, Shifts[index]) - trace);
        }
    }
}
