using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A mixture of t distributions from which covariance parameters are proposed afresh. Their posterior is skewed and
/// curved, along the ridge of range and variance and towards a nugget of zero, which one t would fit poorly.
/// </summary>
/// <param name="overall">A heavy-tailed fit to the whole posterior, which bounds the importance ratios.</param>
/// <param name="parts">All the components, with their probabilities.</param>
internal sealed class CovarianceProposal(MultivariateT overall, (double Share, MultivariateT Shape)[] parts)
{
    private const int OverallFreedom = 3;
    private const int PartFreedom = 8;
    private const double OverallShare = 0.1;
    private const int Halvings = 2;
    private const int EmSteps = 4;

    public MultivariateT Overall => overall;

    public static CovarianceProposal Around(double[] centre, double[,] covariance)
    {
        var only = new MultivariateT(centre, covariance, OverallFreedom);
        return new(only, [(1, only)]);
    }

    /// <summary>The mixture fitted to weighted points, by EM from a division along their widest coordinates.</summary>
    public CovarianceProposal FittedTo(IReadOnlyList<double[]> points, double[] weights)
    {
        MultivariateT whole = overall.FittedTo(points, weights, OverallFreedom);
        double[][] memberships = [weights];
        for (int halving = 0; halving < Halvings; halving++)
        {
            memberships = [.. memberships.SelectMany(part => Halve(points, part))];
        }

        double total = weights.Sum();
        (double Share, MultivariateT Shape)[] fitted = [.. memberships.Select(_ => (0.0, whole))];
        for (int step = 0; step <= EmSteps; step++)
        {
            for (int part = 0; part < fitted.Length; part++)
            {
                double share = (1 - OverallShare) * memberships[part].Sum() / total;
                fitted[part] = (share, fitted[part].Shape.FittedTo(points, memberships[part], PartFreedom));
            }

            for (int point = 0; step < EmSteps && point < weights.Length; point++)
            {
                double[] densities = Array.ConvertAll(fitted, part => part.Share * part.Shape.Density(points[point]));
                double sum = densities.Sum() + double.Epsilon;
                for (int part = 0; part < fitted.Length; part++)
                {
                    memberships[part][point] = weights[point] * densities[part] / sum;
                }
            }
        }

        return new(whole, [(OverallShare, whole), .. fitted]);
    }

    /// <summary>An equal mixture of this proposal and one t distribution fitted to a chain's draws.</summary>
    public CovarianceProposal BlendedWith(IReadOnlyList<double[]> draws)
    {
        MultivariateT fitted = overall.FittedTo(draws, [.. draws.Select(_ => 1.0)], OverallFreedom + 2);
        return new(fitted, [(0.5, fitted), .. PartsTimes(0.5)]);
    }

    public CovarianceProposal MixedWith(CovarianceProposal other, double share) =>
        new(overall, [.. PartsTimes(1 - share), .. other.PartsTimes(share)]);

    public double[] Draw(RandomStream random)
    {
        double left = random.NextDouble();
        foreach (var (share, shape) in parts.AsSpan(1))
        {
            left -= share;
            if (left < 0)
            {
                return shape.Draw(random);
            }
        }

        return parts[0].Shape.Draw(random);
    }

    public double Density(double[] value) => parts.Sum(part => part.Share * part.Shape.Density(value));

    private IEnumerable<(double, MultivariateT)> PartsTimes(double factor) =>
        parts.Select(part => (factor * part.Share, part.Shape));

    // Splits the weights at the mean of the coordinate that varies most.
    private static double[][] Halve(IReadOnlyList<double[]> points, double[] weights)
    {
        int widest = Enumerable.Range(0, points[0].Length).MaxBy(Variance);
        double middle = Mean(point => point[widest]);
        double[] lower = [.. weights.Select((weight, k) => points[k][widest] < middle ? weight : 0)];
        return [lower, [.. weights.Zip(lower, (weight, taken) => weight - taken)]];

        double Mean(Func<double[], double> of) => Vectors.Dot([.. points.Select(of)], weights) / weights.Sum();

        double Variance(int index) =>
            Mean(point => point[index] * point[index]) - Math.Pow(Mean(point => point[index]), 2);
    }
}
