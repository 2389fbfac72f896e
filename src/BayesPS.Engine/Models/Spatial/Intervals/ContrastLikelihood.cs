using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A likelihood in which one coefficient of the orthogonal design gives its place to a contrast a′γ, so that a search
/// can hold the contrast fixed. It replaces the coefficient with the largest weight, and is scaled to give that weight
/// 1.
/// </summary>
internal sealed class ContrastLikelihood : ISpatialLikelihood
{
    private readonly ISpatialLikelihood likelihood;

    // a/Scale, with zero at the replaced coefficient.
    private readonly double[] others;

    public ContrastLikelihood(ISpatialLikelihood likelihood, double[] contrast)
    {
        this.likelihood = likelihood;
        Index = contrast.Index().MaxBy(weight => Math.Abs(weight.Item)).Index;
        Scale = contrast[Index];
        others = Array.ConvertAll(contrast, weight => weight / Scale);
        others[Index] = 0;
    }

    /// <summary>The place of the contrast in a point.</summary>
    public int Index { get; }

    /// <summary>The contrast is this times its entry.</summary>
    public double Scale { get; }

    public (double Step, double Tolerance) Differences => likelihood.Differences;

    /// <summary>A point of the original likelihood, as a point of this one.</summary>
    public double[] Transform(double[] original) => Shift(original, 1);

    /// <summary>An information matrix of the original likelihood, as one of this.</summary>
    public double[,] Transform(double[,] original)
    {
        int count = original.GetLength(0);
        var information = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                double left = i < others.Length ? others[i] : 0;
                double right = j < others.Length ? others[j] : 0;
                information[i, j] = original[i, j] - (left * original[Index, j]) - (right * original[i, Index])
                    + (left * right * original[Index, Index]);
            }
        }

        return information;
    }

    public double Evaluate(double[] point, double tolerance) => likelihood.Evaluate(Shift(point, -1), tolerance);

    public double[] Gradient()
    {
        double[] gradient = likelihood.Gradient();
        Vectors.AddScaled(-gradient[Index], others, gradient);
        return gradient;
    }

    public double[,] Information() => Transform(likelihood.Information());

    private double[] Shift(double[] point, int sign)
    {
        double[] shifted = [.. point];
        shifted[Index] += sign * Vectors.Dot(others, point);
        return shifted;
    }
}
