using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>A multivariate t distribution, for proposing covariance parameters.</summary>
internal sealed class MultivariateT
{
    // A fit to some points counts an earlier scale matrix as so many more, which keeps it positive definite.
    private const double PriorPoints = 4;

    private readonly int freedom;
    private readonly double[,] scale;
    private readonly SmallSystem factor;
    private readonly double[][] root;
    private readonly double logConstant;

    public MultivariateT(double[] centre, double[,] scale, int freedom)
    {
        Centre = centre;
        this.scale = scale;
        this.freedom = freedom;
        int[] all = [.. Enumerable.Range(0, centre.Length)];
        factor = SmallSystem.FactorWithRidge(scale, all)!;
        root = SmallSystem.FactorWithRidge(factor.Invert(centre.Length), all)!.InverseRoot();
        double gammas =
            SpecialFunctions.GammaLn(0.5 * (freedom + all.Length)) - SpecialFunctions.GammaLn(0.5 * freedom);
        logConstant = gammas - (0.5 * ((all.Length * Math.Log(freedom * Math.PI)) + factor.LogDeterminant));
    }

    public double[] Centre { get; }

    /// <summary>
    /// The distribution with the weighted mean and covariance of some points, shrunk towards this one's.
    /// </summary>
    public MultivariateT FittedTo(IReadOnlyList<double[]> points, double[] weights, int newFreedom)
    {
        double total = weights.Sum();
        double effective = total * total / Vectors.Dot(weights, weights);
        if (!(effective >= 1))
        {
            return this;
        }

        var mean = new double[Centre.Length];
        for (int k = 0; k < weights.Length; k++)
        {
            Vectors.AddScaled(weights[k] / total, points[k], mean);
        }

        var fitted = new double[mean.Length, mean.Length];
        double share = effective / (effective + PriorPoints);
        for (int i = 0; i < mean.Length; i++)
        {
            for (int j = 0; j < mean.Length; j++)
            {
                double sum = 0;
                for (int k = 0; k < weights.Length; k++)
                {
                    sum += weights[k] * (points[k][i] - mean[i]) * (points[k][j] - mean[j]);
                }

                fitted[i, j] = double.Lerp(scale[i, j], sum / total, share);
            }
        }

        return new(mean, fitted, newFreedom);
    }

    public double[] Draw(RandomStream random)
    {
        double chiSquare = 0;
        for (int i = 0; i < freedom; i++)
        {
            chiSquare += Math.Pow(random.NextNormal(), 2);
        }

        return Step(Centre, Math.Sqrt(freedom / chiSquare), random);
    }

    /// <summary>A normal step whose covariance is the scale matrix times the square of a length.</summary>
    public double[] Step(double[] from, double length, RandomStream random)
    {
        double[] moved = [.. from];
        foreach (double[] column in root)
        {
            Vectors.AddScaled(length * random.NextNormal(), column, moved);
        }

        return moved;
    }

    public double Density(double[] value)
    {
        double[] offset = [.. value];
        Vectors.AddScaled(-1, Centre, offset);
        double distance = Vectors.Dot(offset, factor.Solve(offset));
        return Math.Exp(logConstant - (0.5 * (freedom + offset.Length) * Math.Log(1 + (distance / freedom))));
    }
}
