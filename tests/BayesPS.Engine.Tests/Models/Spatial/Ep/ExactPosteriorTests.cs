using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;

namespace BayesPS.Engine.Tests.Spatial;

/// <summary>
/// The approximation where it is weakest: six sites, two events and a variance of 6. With so few sites, weighting draws
/// from the prior by their likelihood gives the exact answer.
/// </summary>
public class ExactPosteriorTests
{
    private const int Draws = 400_000;

    private static readonly SglmmData Survey = new()
    {
        Points = new() { X = [0, 1, 2, 5, 6, 9], Y = [0, 2, 1, 5, 3, 8] },
        Response = [0, 0, 1, 0, 1, 0],
    };

    private static readonly SglmmParameters Parameters =
        new() { Coefficients = [-2], Variance = 6, Range = 2, Smoothness = 1.5 };

    [Theory]
    [InlineData(SglmmFamily.Poisson)]
    [InlineData(SglmmFamily.Binomial)]
    public void The_likelihood_and_the_predictions_are_near_the_exact_ones(SglmmFamily kind)
    {
        var (latents, weights) = WeightedDraws(kind);
        var problem = new SpatialProblem(Survey, new() { Family = kind }, null, default);
        double[] point = problem.Layout.Pack(SpatialParameters.FromUser(Parameters, problem.Data));
        double exact = Math.Log(weights.Average());
        double ep = new EpLikelihood(problem, LatentSystems.Create(problem, null)).Evaluate(point, 1e-10);
        double laplace = new LaplaceLikelihood(problem, LatentSystems.Create(problem, null)).Evaluate(point, 1e-10);
        Assert.Equal(exact, ep, 0.02);
        Assert.True(Math.Abs(laplace - exact) > 3 * Math.Abs(ep - exact));

        var fit = SglmmModel.Fit(Survey, new() { Family = kind }) with
        {
            Parameters = Parameters,
            FieldDeviance = null,
            Boundary = [],
        };
        var predictor = new SglmmPredictor(fit);
        double total = weights.Sum();
        foreach (var (site, found) in predictor.Predict(Survey.Points, new()).Index())
        {
            Assert.Equal(Expect(latent => latent), found.Latent, 0.03 * found.LatentStdDev);
            Assert.Equal(Expect(predictor.ToResponse), found.Mean, 0.04 * found.Mean);
            Assert.Equal(0.025, Expect(latent => predictor.ToResponse(latent) > found.Upper ? 1 : 0), 0.004);
            Assert.Equal(0.025, Expect(latent => predictor.ToResponse(latent) < found.Lower ? 1 : 0), 0.004);

            double Expect(Func<double, double> value) =>
                latents.Zip(weights, (draw, weight) => weight * value(draw[site])).Sum() / total;
        }
    }

    private static (double[][] Latents, double[] Weights) WeightedDraws(SglmmFamily kind)
    {
        var family = new ResponseFamily(kind);
        var random = new RandomStream(1);
        double[][] root = Surveys.Covariance(Survey.Points, Survey.Points, Parameters).Cholesky().Factor.ToRowArrays();
        var latents = new double[Draws][];
        for (int draw = 0; draw < Draws; draw++)
        {
            double[] normals = Array.ConvertAll(root, _ => random.NextNormal());
            latents[draw] = Array.ConvertAll(root, row => Parameters.Coefficients[0] + Vectors.Dot(row, normals));
        }

        return (latents, Array.ConvertAll(latents, Likelihood));

        double Likelihood(double[] draw) =>
            Math.Exp(Survey.Response.Zip(draw, (count, latent) => family.LogDensity(count, 1, latent)).Sum());
    }
}
