using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// With R the covariance of the rows' working responses and a their scores, the coefficients have the information
/// H′R⁻¹H, and the other parameters ½(Ṙa)′R⁻¹(Ṙa): the average information of Gilmour, Thompson and Cullis.
/// </summary>
internal sealed class AverageInformation(
    SpatialProblem problem, double[][] design, WorkingPrecision precision, CovarianceSlopes covarianceSlopes)
{
    private readonly ParameterLayout layout = problem.Layout;
    private readonly double[] variate = new double[design[0].Length];
    private readonly double[] product = new double[design[0].Length];

    public double[,] At(double[] point, double[] scores)
    {
        var information = new double[layout.Count, layout.Count];
        for (int i = 0; i < layout.Count; i++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            bool coefficient = i < layout.Coefficients;
            double scale = coefficient ? 1 : 0.5;
            precision.Multiply(Variate(i, point, scores), product);
            for (int j = coefficient ? 0 : layout.Coefficients; j <= i; j++)
            {
                information[i, j] = scale * Vectors.Dot(Variate(j, point, scores), product);
                information[j, i] = information[i, j];
            }
        }

        return information;
    }

    // A negative binomial row's working variance is about 1/μ + 1/k, so 1/k acts as a nugget does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Variate(int index, double[] point, double[] scores)
    {
        if (index < layout.Coefficients)
        {
            return design[index];
        }

        double[]? shift = covarianceSlopes.Shifts[index];
        double scale = index == layout.Nugget ? Math.Exp(point[index]) : -Math.Exp(-point[index]);
        for (int row = 0; row < variate.Length; row++)
        {
            variate[row] = shift is null ? scale * scores[row] : shift[precision.SiteOf[row]];
        }

        return variate;
    }
}
