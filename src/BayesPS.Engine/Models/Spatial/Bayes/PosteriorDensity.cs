namespace BayesPS.Engine.Spatial;

/// <summary>
/// An approximate likelihood times the priors, over the points of a layout. The priors of logarithms fall away on both
/// sides, so its maximum is inside the box even where the likelihood's is on a face.
/// </summary>
internal sealed class PosteriorDensity(ParameterLayout layout, ISpatialLikelihood likelihood, SpatialPriors priors)
    : ISpatialLikelihood
{
    private const double CurvatureStep = 0.01;

    // A prior's tail is straight on the log scale; this much curvature keeps a step along it finite.
    private const double MinCurvature = 0.2;

    private double[] point = [], priorGradient = [];

    public (double Step, double Tolerance) Differences => likelihood.Differences;

    public double Evaluate(double[] point, double tolerance)
    {
        this.point = point;
        priorGradient = new double[layout.Count];
        double sum = priors.OfCoefficients(point, priorGradient);
        for (int index = layout.Coefficients; index < layout.Count; index++)
        {
            sum += priors.OfEntry(index, point[index], out priorGradient[index]);
        }

        return sum + likelihood.Evaluate(point, tolerance);
    }

    public double[] Gradient() => [.. likelihood.Gradient().Zip(priorGradient, (data, prior) => data + prior)];

    public double[,] Information()
    {
        double[,] information = likelihood.Information();
        double[,] precision = priors.NormalForm(point).Precision;
        for (int i = 0; i < layout.Coefficients; i++)
        {
            for (int j = 0; j < layout.Coefficients; j++)
            {
                information[i, j] += precision[i, j];
            }
        }

        for (int index = layout.Coefficients; index < layout.Count; index++)
        {
            priors.OfEntry(index, point[index] + CurvatureStep, out double slope);
            information[index, index] += Math.Max(MinCurvature, (priorGradient[index] - slope) / CurvatureStep);
        }

        return information;
    }
}
