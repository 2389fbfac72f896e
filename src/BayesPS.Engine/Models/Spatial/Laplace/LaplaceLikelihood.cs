using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>The Laplace likelihood over any <see cref="ILatentSystem"/>, with its exact gradient and average information.</summary>
internal sealed class LaplaceLikelihood : ISpatialLikelihood
{
    private readonly SpatialData data;
    private readonly ParameterLayout layout;
    private readonly ILatentSystem system;
    private readonly CancellationToken cancellation;
    private readonly FieldMode mode;
    private readonly (int Index, FieldParameter Parameter, double[] Shift)[] fieldTerms;
    private readonly double[] right, adjoint, adjointDual, rowValues, variate;
    private double[] point = [];

    public LaplaceLikelihood(SpatialProblem problem, ILatentSystem system)
    {
        (data, layout, cancellation, this.system) = (problem.Data, problem.Layout, problem.Cancellation, system);
        mode = new FieldMode(data, system, cancellation);
        (right, adjoint, adjointDual) = (new double[data.SiteCount], new double[data.SiteCount], new double[data.SiteCount]);
        (rowValues, variate) = (new double[data.RowCount], new double[data.RowCount]);
        fieldTerms = [(layout.Variance, FieldParameter.Variance, new double[data.SiteCount]), (layout.Range, FieldParameter.Range, new double[data.SiteCount])];
        if (layout.Smoothness >= 0)
        {
            fieldTerms = [.. fieldTerms, (layout.Smoothness, FieldParameter.Smoothness, new double[data.SiteCount])];
        }
    }

    public double Evaluate(double[] point, double tolerance) => mode.Find(layout.Unpack(this.point = point), tolerance);

    /// <remarks>
    /// The mode moves with the parameters, and the log determinant with the mode, at the rate c of <see cref="RowTerms.Pull"/>.
    /// One solve, z = (Σ⁻¹ + W)⁻¹c, carries that to every parameter. What is left of the mode's own equation is added to c,
    /// which cancels the first-order error of a mode found only roughly.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gradient()
    {
        var rows = mode.Rows;
        double[] variances = mode.Variances(), gradient = new double[layout.Count];
        rows.SiteScores.CopyTo(right, 0);
        Vectors.AddScaled(-1, mode.Dual, right);
        for (int row = 0; row < rowValues.Length; row++)
        {
            right[data.SiteOf[row]] += rowValues[row] = rows.Pull(row, variances[data.SiteOf[row]]);
        }

        system.Solve(right, adjoint, adjointDual);
        foreach (var (index, parameter, shift) in fieldTerms)
        {
            double trace = system.Differentiate(parameter, mode.Field, mode.Dual, shift);
            gradient[index] = (0.5 * (Vectors.Dot(mode.Dual, shift) - trace)) + Vectors.Dot(adjointDual, shift);
        }

        for (int row = 0; row < rowValues.Length; row++)
        {
            int site = data.SiteOf[row];
            rowValues[row] += rows.Score(row) - (rows.Weight(row) * adjoint[site]);
            if (layout.Nugget >= 0)
            {
                gradient[layout.Nugget] += rows.NuggetSlope(row, variances[site], adjoint[site]);
            }

            if (layout.Dispersion >= 0)
            {
                gradient[layout.Dispersion] += rows.DispersionSlope(row, variances[site], adjoint[site]);
            }
        }

        for (int column = 0; column < layout.Coefficients; column++)
        {
            gradient[column] = Vectors.Dot(data.Design[column], rowValues);
        }

        return gradient;
    }

    /// <remarks>
    /// With R the covariance of the rows' working responses, the coefficients have H′R⁻¹H, and the other parameters
    /// ½·(Ṙa)′R⁻¹(Ṙa), the average information of Gilmour, Thompson and Cullis.
    /// </remarks>
    public double[,] Information()
    {
        var information = new double[layout.Count, layout.Count];
        for (int i = 0; i < layout.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool coefficient = i < layout.Coefficients;
            ApplyPrecision(Variate(i));
            for (int j = coefficient ? 0 : layout.Coefficients; j <= i; j++)
            {
                information[i, j] = information[j, i] = (coefficient ? 1 : 0.5) * Vectors.Dot(Variate(j), rowValues);
            }
        }

        return information;
    }

    // A negative binomial row's working variance is about 1/μ + 1/k, so 1/k acts as a nugget does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Variate(int index)
    {
        if (index < layout.Coefficients)
        {
            return data.Design[index];
        }

        double[]? shift = index - layout.Coefficients < fieldTerms.Length ? fieldTerms[index - layout.Coefficients].Shift : null;
        double scale = index == layout.Nugget ? Math.Exp(point[index]) : -Math.Exp(-point[index]);
        for (int row = 0; row < variate.Length; row++)
        {
            variate[row] = shift is null ? scale * mode.Rows.Score(row) : shift[data.SiteOf[row]];
        }

        return variate;
    }

    // R⁻¹f = w·(f − z), with z = (Σ⁻¹ + W)⁻¹Σwf. Where W is vast that difference cancels, so it is taken about the site's mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyPrecision(double[] values)
    {
        var rows = mode.Rows;
        Array.Clear(right);
        for (int row = 0; row < values.Length; row++)
        {
            right[data.SiteOf[row]] += rows.Weight(row) * values[row];
        }

        system.Solve(right, adjoint, adjointDual);
        for (int row = 0; row < values.Length; row++)
        {
            int site = data.SiteOf[row];
            rowValues[row] = rows.Weight(row) * (values[row] - (right[site] / rows.SiteWeights[site]) + (adjointDual[site] / rows.SiteWeights[site]));
        }
    }
}
