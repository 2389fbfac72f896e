using BayesPS.Engine.Changes;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Changes;

public class PartitionPosteriorTests
{
    private const double TrendLogOdds = -1;

    [Theory]
    [InlineData("Gaussian", 1, 1)]
    [InlineData("Gaussian", 3, 2)]
    [InlineData("Poisson", 2, 2)]
    [InlineData("Binomial", 1, 1)]
    public void TheRecursionsAgreeWithASumOverEveryPartition(string name, int inside, int atEnds)
    {
        const int Count = 11;
        var family = Enum.Parse<ValueFamily>(name);
        var random = new RandomStream(1);
        double[] weights = [.. Enumerable.Range(0, Count).Select(_ => 2 + (20 * random.NextDouble()))];
        double[] values =
            [.. Enumerable.Range(0, Count).Select(step => (step / 4 * 0.3) + (0.3 * random.NextDouble()))];
        var model = new PartitionModel(values, weights, new(family, 0.4, 2, TrendLogOdds), -1.5, new(inside, atEnds));
        double[] marginals = new double[Count];
        double total = 0;
        double within = 0;
        for (int mask = 0; mask < 1 << Count; mask += 2)
        {
            int[] boundaries = [.. Enumerable.Range(1, Count - 1).Where(step => ((mask >> step) & 1) == 1)];
            var segments = boundaries.Prepend(0).Zip(boundaries.Append(Count)).ToArray();
            if (segments.All(each => each.Second - each.First >= (each is (0, _) or (_, Count) ? atEnds : inside)))
            {
                double weight = Math.Exp(-1.5 * boundaries.Length) * segments.Aggregate(
                    1.0, (product, each) => product * Evidence(family, model, each.First, each.Second));
                total += weight;
                within += boundaries.Any(step => step is >= 3 and <= 7) ? weight : 0;
                Array.ForEach(boundaries, step => marginals[step] += weight);
            }
        }

        var posterior = new PartitionPosterior(model, CancellationToken.None);
        double tolerance = family == ValueFamily.Gaussian ? 1e-10 : 1e-5;
        Assert.Equal(within / total, posterior.ProbabilitiesWithin([(3, 7)])[0], tolerance);
        for (int step = 0; step < Count; step++)
        {
            Assert.Equal(marginals[step] / total, posterior.BoundaryProbabilities[step], tolerance);
        }
    }

    // A small shift is the hardest case: its start is merged with others long before the data single it out.
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.2)]
    [InlineData(0.4)]
    [InlineData(2.0)]
    public void MergingCandidatesKeepsTheExactProbabilities(double shift)
    {
        const int Count = 3000;
        var random = new RandomStream(2);
        double[] values =
            [.. Enumerable.Range(0, Count).Select(step => (step / 1000 % 2 * shift) + random.NextNormal())];
        var evidence = new SegmentEvidence(ValueFamily.Gaussian, values.Average(), 4, -3.5);
        var model = new PartitionModel(values, [.. values.Select(_ => 1.0)], evidence, -Math.Log(Count), new(4, 3));
        var merged = new PartitionPosterior(model, CancellationToken.None);
        var exact = new PartitionPosterior(model with { ExactLimit = Count }, CancellationToken.None);
        (int, int)[] windows = [(3, 899), (900, 1100), (1101, 1989), (1990, 2010), (2011, 2997)];
        foreach (var (found, expected) in merged.ProbabilitiesWithin(windows).Zip(exact.ProbabilitiesWithin(windows)))
        {
            Assert.Equal(expected, found, 0.03);
        }

        Assert.All(
            merged.BoundaryProbabilities.Zip(exact.BoundaryProbabilities),
            pair => Assert.Equal(pair.Second, pair.First, 0.01));
    }

    /// <summary>
    /// A segment's marginal likelihood from its textbook form: a multivariate normal, or gamma functions.
    /// </summary>
    private static double Evidence(ValueFamily family, PartitionModel model, int start, int end)
    {
        var weights = Vector<double>.Build.Dense(model.Weights[start..end]);
        var values = Vector<double>.Build.Dense(model.Values[start..end]);
        var steps = Vector<double>.Build.Dense(end - start, step => step);
        double size = weights.Sum();
        double events = weights * values;
        steps -= weights * steps / size;
        double sxx = weights * steps.PointwisePower(2);
        double g = 2 * size;
        double flat;
        double trend;
        if (family == ValueFamily.Gaussian)
        {
            var covariance = Matrix<double>.Build.DenseOfDiagonalVector(1 / weights) + 2;
            flat = Density(covariance);
            trend = sxx > 1e-9 ? Density(covariance + (steps.OuterProduct(steps) * g / sxx)) : flat / Math.Sqrt(1 + g);
        }
        else
        {
            flat = family == ValueFamily.Poisson
                ? Math.Sqrt(1.25 / Math.PI) * SpecialFunctions.Gamma(0.5 + events) / Math.Pow(1.25 + size, 0.5 + events)
                : SpecialFunctions.Beta(0.5 + events, 0.5 + size - events) / Math.PI;
            double mean = events / size;
            double information = sxx * (family == ValueFamily.Poisson ? mean : mean * (1 - mean));
            double score = sxx > 1e-9 ? Math.Pow(weights.PointwiseMultiply(steps) * values, 2) / information : 0;
            trend = flat * Math.Exp(score / 2 * g / (1 + g)) / Math.Sqrt(1 + g);
        }

        return (flat + (Math.Exp(TrendLogOdds) * trend)) / (1 + Math.Exp(TrendLogOdds));

        double Density(Matrix<double> covariance) =>
            Math.Exp(-((values - 0.4) * covariance.Solve(values - 0.4)) / 2) / Math.Sqrt(covariance.Determinant());
    }
}
