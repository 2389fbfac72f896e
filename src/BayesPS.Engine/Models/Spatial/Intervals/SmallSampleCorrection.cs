using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// What a region only a few ranges wide does to the likelihood ratio. Estimating the coefficients biases the field's
/// parameters θ, by one Newton step on the restricted likelihood's term −½ log|M|, where M = H′R⁻¹H. Estimating θ in
/// turn gives a coefficient a t distribution, with Satterthwaite's degrees of freedom.
/// </summary>
internal sealed class SmallSampleCorrection
{
    private const double Tolerance = 1e-6;
    private const double StepInErrors = 0.2;

    // Both corrections are first-order, and are not trusted beyond these.
    private const double MaxBias = 0.75;
    private const double MaxInflation = 1.5;

    private readonly ParameterLayout layout;
    private readonly SmallSystem? coefficients;
    private readonly List<(int Index, double Step, SmallSystem Coefficients)> moves = [];
    private readonly double[,] covariance;
    private readonly double[] bias;

    public SmallSampleCorrection(
        ParameterLayout layout, ISpatialLikelihood likelihood, double[] maximum, double[,] information)
    {
        this.layout = layout;
        int[] all = [.. Enumerable.Range(0, layout.Coefficients)];
        int[] free = layout.Free(maximum)[layout.Coefficients..];
        var coordinates = new SearchCoordinates(layout, maximum, information);
        SmallSystem? field = SmallSystem.FactorWithRidge(coordinates.Rescale(maximum, information), free);
        coefficients = SmallSystem.Factor(information, all);
        covariance = field?.Invert(layout.Count) ?? new double[layout.Count, layout.Count];
        var slopes = new double[layout.Count];
        foreach (int index in coefficients is null ? [] : free)
        {
            var step = new double[layout.Count];
            step[index] = StepInErrors * Math.Min(1, Math.Sqrt(covariance[index, index]));
            if (step[index] > 0 && double.IsFinite(likelihood.Evaluate(coordinates.Move(maximum, step, 1), Tolerance)))
            {
                likelihood.Gradient();
                if (SmallSystem.Factor(likelihood.Information(), all) is { } moved)
                {
                    moves.Add((index, step[index], moved));
                    slopes[index] = -0.5 * (moved.LogDeterminant - coefficients!.LogDeterminant) / step[index];
                }
            }
        }

        bias = field?.Solve(slopes) ?? slopes;
    }

    /// <summary>How many standard errors above its estimate a parameter of the field is expected to lie.</summary>
    public double Bias(int index) =>
        covariance[index, index] > 0
            ? Math.Clamp(bias[index] / Math.Sqrt(covariance[index, index]), -MaxBias, MaxBias)
            : 0;

    /// <summary>
    /// Bartlett's factor for a contrast of the coefficients: the mean of its likelihood ratio statistic.
    /// </summary>
    /// <remarks>
    /// With h the gradient of the log of its variance, it is 1 + h′·bias + h′Ch/4; for n normal values, 1 + 3/2n.
    /// </remarks>
    public double Inflation(double[] contrast)
    {
        var slopes = new double[layout.Count];
        foreach (var (index, step, moved) in moves)
        {
            double ratio =
                Vectors.Dot(contrast, moved.Solve(contrast)) / Vectors.Dot(contrast, coefficients!.Solve(contrast));
            slopes[index] = Math.Log(ratio) / step;
        }

        double spread =
            moves.Sum(i => moves.Sum(j => slopes[i.Index] * covariance[i.Index, j.Index] * slopes[j.Index]));
        double inflation = 1 + Vectors.Dot(slopes, bias) + (spread / 4);
        return inflation > 1 ? Math.Min(inflation, MaxInflation) : 1;
    }
}
