using BayesPS.Engine.Spatial;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Spatial;

public class LaplaceLikelihoodTests
{
    public static TheoryData<SglmmFamily, bool, int> Models => new()
    {
        { SglmmFamily.Binomial, false, 1 },
        { SglmmFamily.Binomial, true, 2 },
        { SglmmFamily.Poisson, false, 2 },
        { SglmmFamily.Poisson, true, 1 },
        { SglmmFamily.NegativeBinomial, false, 2 },
        { SglmmFamily.NegativeBinomial, true, 2 },
        { SglmmFamily.Gaussian, true, 1 },
        { SglmmFamily.Gaussian, true, 2 },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void The_value_equals_that_with_one_latent_value_a_row(SglmmFamily family, bool nugget, int visits)
    {
        var data = Surveys.Draw(family, 25, visits, nugget: 0.2);
        var (problem, likelihood) = Prepare(data, new() { Family = family, Nugget = nugget });
        var parameters = problem.Start(0.2);
        double value = problem.InUserUnits(likelihood.Evaluate(problem.Layout.Pack(parameters), FieldMode.Exact));
        Assert.Equal(Surveys.Laplace(data, family, parameters.ToUser(problem.Data)).LogLikelihood, value, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_matches_differences(SglmmFamily family, bool nugget, int visits)
    {
        var (problem, likelihood) = Prepare(
            Surveys.Draw(family, 25, visits, size: 4, nugget: 0.2),
            new() { Family = family, Nugget = nugget, EstimateSmoothness = true, Smoothness = 0.9 });
        double[] point = problem.Layout.Pack(problem.Start(0.2));
        likelihood.Evaluate(point, 1e-11);
        double[] gradient = likelihood.Gradient();
        for (int i = 0; i < point.Length; i++)
        {
            Assert.Equal(
                (ValueAt(likelihood, point, (i, 1e-4)) - ValueAt(likelihood, point, (i, -1e-4))) / 2e-4,
                gradient[i],
                1e-5);
        }
    }

    [Theory]
    [InlineData(SglmmFamily.Binomial, true)]
    [InlineData(SglmmFamily.NegativeBinomial, false)]
    [InlineData(SglmmFamily.Gaussian, true)]
    public void Standard_errors_match_second_differences_of_the_value(SglmmFamily family, bool nugget)
    {
        const double Step = 2e-3;
        var (problem, likelihood) =
            Prepare(Surveys.Draw(family, 40, 3, nugget: nugget ? 0.3 : 0), new() { Family = family, Nugget = nugget });
        var found = LikelihoodFit.Maximize(problem, likelihood);
        var covariance = Matrix<double>.Build.Dense(found.Point.Length, found.Point.Length, (i, j) =>
            (
                Corner(i, j, 1, -1) + Corner(i, j, -1, 1) - Corner(i, j, 1, 1)
                    - Corner(i, j, -1, -1)) / (4 * Step * Step)).Inverse();
        Assert.True(found.Converged);
        for (int i = 0; i < found.Point.Length; i++)
        {
            Assert.Equal(1, Math.Sqrt(found.Covariance![i, i] / covariance[i, i]), 3e-3);
        }

        double Corner(int i, int j, int first, int second) =>
            ValueAt(likelihood, found.Point, (i, first * Step), (j, second * Step));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_linearised_gradient_changes_as_the_true_one_does(SglmmFamily family, bool nugget, int visits)
    {
        var data = Surveys.Draw(family, 25, visits, size: 4, nugget: 0.2);
        var (problem, likelihood) = Prepare(data, new() { Family = family, Nugget = nugget });
        double[] point = problem.Layout.Pack(problem.Start(0.2));
        int[] known = [.. Enumerable.Range(0, point.Length).Where(index => index != problem.Layout.Range)];
        double[] before = GradientAt(likelihood, point, 0, 0);
        foreach (int i in known)
        {
            double[] exact = GradientAt(likelihood, point, i, 1e-4);
            double[] linearised = GradientAt(likelihood.Linearise(point)!, point, i, 1e-4);
            double change = known.Max(j => Math.Abs(exact[j] - before[j]));
            Assert.All(known, j => Assert.Equal(exact[j], linearised[j], 1e-3 * change));
        }
    }

    [Fact]
    public void The_linearised_likelihood_refuses_a_long_step()
    {
        var (problem, likelihood) = Prepare(Surveys.Draw(SglmmFamily.Poisson), new() { Family = SglmmFamily.Poisson });
        double[] point = problem.Layout.Pack(problem.Start(0.2));
        double value = ValueAt(likelihood.Linearise(point)!, point, (problem.Layout.Variance, 0.1));
        Assert.Equal(double.NegativeInfinity, value);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(8)]
    public void A_value_does_not_depend_on_the_factor_that_was_kept(int? neighbors)
    {
        var data = Surveys.Draw(SglmmFamily.Poisson, 80, size: 5);
        var problem = new SpatialProblem(data, new() { Family = SglmmFamily.Poisson }, null, default);
        var warm = new LaplaceLikelihood(problem, LatentSystems.Create(problem, neighbors));
        double[] point = problem.Layout.Pack(problem.Start(0.2));
        foreach (double step in (double[])[0, 1e-6, 0.01, -0.1, 0.25, -0.5])
        {
            point = [.. point.Select(value => value + step)];
            var cold = new LaplaceLikelihood(problem, LatentSystems.Create(problem, neighbors));
            Assert.Equal(cold.Evaluate(point, 1e-11), warm.Evaluate(point, FieldMode.Exact), 1e-7);
        }
    }

    [Fact]
    public void A_large_dense_fit_finds_from_its_sparse_start_what_the_scan_finds()
    {
        var options = new SglmmOptions { Family = SglmmFamily.Poisson, Method = SglmmMethod.Laplace };
        var (problem, likelihood) = Prepare(Surveys.Draw(SglmmFamily.Poisson, 1001, size: 2), options);
        Estimation scanned = LikelihoodFit.Maximize(problem, likelihood);
        Estimation started = MaximumLikelihood.Estimate(problem);
        Assert.True(new Diagnosis(problem, started).Converged);
        Assert.InRange(started.Iterations, 0, scanned.Iterations - 1);
        Assert.Equal(scanned.LogLikelihood!.Value, started.LogLikelihood!.Value, 1e-6);
        Assert.Equal(scanned.Point, started.Point, (first, second) => Math.Abs(first - second) < 1e-4);
    }

    [Fact]
    public void The_mode_is_found_from_a_start_far_from_large_counts()
    {
        var data = Surveys.Draw(SglmmFamily.Poisson, 25, size: 1e6, variance: 4);
        var (problem, likelihood) = Prepare(data, new() { Family = SglmmFamily.Poisson });
        var parameters = problem.Start(0.2);
        likelihood.Evaluate(
            problem.Layout.Pack(parameters with { Coefficients = [-30, 5], Variance = 1e-8 }), FieldMode.Exact);
        Assert.Equal(
            Surveys.Laplace(data, SglmmFamily.Poisson, parameters.ToUser(problem.Data)).LogLikelihood,
            likelihood.Evaluate(problem.Layout.Pack(parameters), FieldMode.Exact),
            1e-5);
    }

    private static (SpatialProblem Problem, LaplaceLikelihood Likelihood) Prepare(SglmmData data, SglmmOptions options)
    {
        var problem = new SpatialProblem(data, options with { Threads = 1 }, null, default);
        return (problem, new LaplaceLikelihood(problem, new DenseSystem(problem.Data.Sites, problem.Parallelism)));
    }

    private static double[] GradientAt(ISpatialLikelihood likelihood, double[] point, int index, double change)
    {
        Assert.True(double.IsFinite(ValueAt(likelihood, point, (index, change))));
        return likelihood.Gradient();
    }

    private static double ValueAt(
        ISpatialLikelihood likelihood, double[] point, params (int Index, double Change)[] moves)
    {
        double[] moved = [.. point];
        Array.ForEach(moves, move => moved[move.Index] += move.Change);
        return likelihood.Evaluate(moved, 1e-11);
    }
}
