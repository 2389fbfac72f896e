using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The derivatives of a Gaussian likelihood in the parameters of Σ, with the rows' weights held fixed.
/// </summary>
internal sealed class CovarianceSlopes
{
    private readonly ParameterLayout layout;
    private readonly ILatentSystem system;
    private readonly (int Index, FieldParameter Parameter)[] parameters;

    public CovarianceSlopes(ParameterLayout layout, ILatentSystem system, int sites)
    {
        this.layout = layout;
        this.system = system;
        parameters = [(layout.Variance, FieldParameter.Variance), (layout.Range, FieldParameter.Range)];
        if (layout.Smoothness >= 0)
        {
            parameters = [.. parameters, (layout.Smoothness, FieldParameter.Smoothness)];
        }

        Shifts = new double[layout.Count][];
        foreach (int index in parameters.Select(parameter => parameter.Index).Concat(layout.Groups))
        {
            Shifts[index] = new double[sites];
        }
    }

    /// <summary>Σ̇Σ⁻¹u for each parameter of Σ, at its index in the layout; null for the other parameters.</summary>
    public double[]?[] Shifts { get; }

    /// <summary>Sets the gradient's entries for those parameters to ½a′Σ̇a − ½tr(R⁻¹Σ̇), where a = Σ⁻¹u.</summary>
    public void Differentiate(double[] field, double[] dual, double[] gradient)
    {
        foreach (var (index, parameter) in parameters)
        {
            double trace = system.Differentiate(parameter, field, dual, Shifts[index]);
            gradient[index] = 0.5 * (Vectors.Dot(dual, Shifts[index]) - trace);
        }

        // Only a dense system holds groups.
        foreach (var (grouping, index) in layout.Groups.Index())
        {
            double trace = ((DenseSystem)system).DifferentiateGroup(grouping, dual, Shifts[index]);
            gradient[index] = 0.5 * (Vectors.Dot(dual, Shifts[index]) - trace);
        }
    }
}
