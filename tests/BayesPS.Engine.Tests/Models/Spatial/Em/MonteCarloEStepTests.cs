using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Em;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Spatial.Em;

public class MonteCarloEStepTests
{
    [Theory]
    [InlineData(SglmmFamily.Binomial)]
    [InlineData(SglmmFamily.Poisson)]
    public void The_mean_score_is_the_gradient_of_the_exact_likelihood(SglmmFamily family)
    {
        var problem = SmallSurvey.Problem(family);
        double[] point = SmallSurvey.Point,
        exact = SmallSurvey.Gradient(at => SmallSurvey.LogLikelihood(problem, at, 0, 1, 2), point);
        var gaussian = new GaussianEStep(problem, new DenseSystem(problem.Data.Sites, problem.Parallelism));
        double[] approximate = gaussian.Score(point);
        var posterior = new FieldPosterior(problem, gaussian);
        Assert.True(posterior.MoveTo(point));

        var step = new MonteCarloEStep(
            problem, posterior, new LangevinChains(posterior, new RandomStream(1), default), point, 10_000, null);

        double[] errors =
        [
            .. point.Select(
                (_, i) => step.ChainScores.Select(score => score[i]).StandardDeviation() / Math.Sqrt(DrawBlock.Chains)),
        ];
        Assert.All(Enumerable.Range(0, point.Length), i => Assert.Equal(exact[i], step.Score[i], 4 * errors[i]));

        // The test has the power to tell the posterior from its Gaussian approximation.
        Assert.Contains(Enumerable.Range(0, point.Length), i => Math.Abs(approximate[i] - exact[i]) > 20 * errors[i]);
    }
}
