using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A step towards the field's mode. It maximises the quadratic r′x − ½x′(Σ⁻¹ + W)x over the plane of the system's
/// solution and the step before, which is the method of conjugate gradients with the system as its preconditioner.
/// </summary>
internal sealed class ModeStep(int sites)
{
    // Two directions nearer to parallel than this, in the squared cosine, span no plane that rounding leaves intact.
    private const double MaxSquaredCosine = 0.99;

    private readonly double[] solvedField = new double[sites];
    private readonly double[] solvedDual = new double[sites];
    private bool remembers;

    /// <summary>The change in the field.</summary>
    public double[] Field { get; } = new double[sites];

    /// <summary>Σ⁻¹ times that.</summary>
    public double[] Dual { get; } = new double[sites];

    /// <summary>Makes the next step the first.</summary>
    public void Forget() => remembers = false;

    /// <summary>Sets the step for the gradient r and the weights W, and returns its largest entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(ILatentSystem system, double[] residual, double[] weights)
    {
        system.Solve(residual, solvedField, solvedDual);
        var (solvedShare, lastShare) = Shares(residual, weights);
        DenseVector.Scale(lastShare, Field);
        DenseVector.Scale(lastShare, Dual);
        Vectors.AddScaled(solvedShare, solvedField, Field);
        Vectors.AddScaled(solvedShare, solvedDual, Dual);
        remembers = true;
        double size = 0;
        foreach (double change in Field)
        {
            size = Math.Max(size, Math.Abs(change));
        }

        return size;
    }

    // A true factor gives a share of 1, so one far from that is rounding error.
    private static bool IsPlausible(double share) => share is > 0.2 and < 5;

    // x′(Σ⁻¹ + W)y, given Σ⁻¹y.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Curvature(double[] x, double[] y, double[] dualOfY, double[] weights)
    {
        double sum = 0;
        for (int site = 0; site < x.Length; site++)
        {
            sum += x[site] * (dualOfY[site] + (weights[site] * y[site]));
        }

        return sum;
    }

    private (double Solved, double Last) Shares(double[] residual, double[] weights)
    {
        double slope = Vectors.Dot(residual, solvedField);
        double curvature = Curvature(solvedField, solvedField, solvedDual, weights);
        if (remembers)
        {
            double lastSlope = Vectors.Dot(residual, Field);
            double lastCurvature = Curvature(Field, Field, Dual, weights);
            double overlap = Curvature(solvedField, Field, Dual, weights);
            double determinant = (curvature * lastCurvature) - (overlap * overlap);
            double solved = ((slope * lastCurvature) - (lastSlope * overlap)) / determinant;
            double last = ((lastSlope * curvature) - (slope * overlap)) / determinant;
            bool spanPlane = overlap * overlap < MaxSquaredCosine * curvature * lastCurvature;
            if (spanPlane && IsPlausible(solved) && Math.Abs(last) < 1)
            {
                return (solved, last);
            }
        }

        return (IsPlausible(slope / curvature) ? slope / curvature : 1, 0);
    }
}
