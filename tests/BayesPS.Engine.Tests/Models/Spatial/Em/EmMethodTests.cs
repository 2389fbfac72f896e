using BayesPS.Engine.Spatial;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Spatial.Em;

public class EmMethodTests
{
    public static TheoryData<SglmmMethod> Methods =>
        [SglmmMethod.MCEMG, SglmmMethod.AEMG, SglmmMethod.QPEM, SglmmMethod.APEM];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Threads_change_nothing(SglmmMethod method)
    {
        var data = Survey(SglmmFamily.Binomial, 13, 8);
        Assert.Equal(Fit(data, method, threads: 1).Estimates, Fit(data, method, threads: 3).Estimates);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Row_order_and_units_change_nothing(SglmmMethod method)
    {
        var data = Survey(SglmmFamily.Binomial, 9, 8);
        var moved = data.Take([.. Enumerable.Range(0, data.Count).Reverse()]);
        moved = moved with
        {
            Points = new()
            {
                X = [.. moved.Points.X.Select(x => 3e6 + (1000.1 * x))],
                Y = [.. moved.Points.Y.Select(y => 5e6 + (1000.1 * y))],
            },
        };
        SglmmResult plain = Fit(data, method), other = Fit(moved, method);

        Assert.Equal(plain.Pairs, other.Pairs);
        foreach (var (expected, actual) in plain.Estimates.Zip(other.Estimates))
        {
            double unit = expected.Parameter == "Range" ? 1000.1 : 1;
            Assert.Equal(expected.Estimate!.Value, actual.Estimate!.Value / unit, 1e-5);
            Assert.Equal(expected.StdDev!.Value, actual.StdDev!.Value / unit, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_row_a_trial_gives_the_fit_of_a_row_a_site(SglmmMethod method)
    {
        var data = Survey(SglmmFamily.Binomial, 9, 8);
        int[] trials = [.. Enumerable.Range(0, 8 * data.Count)];
        var single = data.Take([.. trials.Select(trial => trial / 8)]) with
        {
            Trials = null,
            Response = [.. trials.Select(trial => trial % 8 < data.Response[trial / 8] ? 1.0 : 0)],
        };

        Assert.All(
            Fit(data, method).Estimates.Zip(Fit(single, method).Estimates),
            pair => Assert.Equal(pair.First.Estimate!.Value, pair.Second.Estimate!.Value, 1e-4));
    }

    [Theory]
    [InlineData(SglmmMethod.MCEMG, SglmmMethod.Laplace)]
    [InlineData(SglmmMethod.AEMG, SglmmMethod.Laplace)]
    [InlineData(SglmmMethod.APEM, SglmmMethod.QPEM)]
    public void With_huge_counts_the_Gaussian_approximation_is_exact(SglmmMethod method, SglmmMethod peer)
    {
        var data = Survey(SglmmFamily.Poisson, 9, 1e6);
        foreach (var (expected, actual) in Fit(data, peer).Estimates.Zip(Fit(data, method).Estimates))
        {
            Assert.Equal(expected.Estimate!.Value, actual.Estimate!.Value, 1e-3);
            Assert.Equal(1, actual.StdDev!.Value / expected.StdDev!.Value, 0.02);
        }
    }

    [Fact]
    public void The_Monte_Carlo_error_is_the_spread_over_seeds()
    {
        var data = Survey(SglmmFamily.Binomial, 8, 4);
        var fits = Enumerable.Range(1, 40).Select(seed => Fit(data, SglmmMethod.MCEMG, seed: seed).Estimates).ToArray();

        // A standard deviation of 40 values has a relative error of 11%.
        Assert.All(Enumerable.Range(0, 3), i =>
            Assert.InRange(
                fits.Select(fit => fit[i].Estimate)
                    .StandardDeviation() / fits.Select(fit => fit[i].Mcse!.Value)
                    .RootMeanSquare(),
                0.65,
                1.45));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Counts_less_variable_than_chance_have_no_variance(SglmmMethod method)
    {
        var data = Survey(SglmmFamily.Binomial, 7, 10);
        var fit = Fit(data with { Response = [.. data.Response.Select((_, row) => row % 5 == 0 ? 4.0 : 5)] }, method);

        Assert.False(fit.Converged);
        Assert.Contains("variance is at zero", fit.Warnings[0], StringComparison.Ordinal);
        Assert.NotNull(fit.Estimates[0].StdDev);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_chequerboard_has_no_range(SglmmMethod method)
    {
        var data = Survey(SglmmFamily.Binomial, 7, 20);
        var fit = Fit(data with { Response = [.. data.Response.Select((_, row) => row % 2 == 0 ? 4.0 : 15)] }, method);

        Assert.False(fit.Converged);
        Assert.Contains("below the sites' spacing", fit.Warnings[0], StringComparison.Ordinal);
        Assert.True(fit.Estimates[2] is { StdDev: null } || fit.Estimates[2].StdDev > fit.Estimates[2].Estimate);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Separation_is_named_after_few_iterations(SglmmMethod method)
    {
        var data = Survey(SglmmFamily.Binomial, 8, 3);
        SglmmCovariate flag =
            new() { Name = "Sprayed", Numbers = [.. data.Response.Select(count => count == 0 ? 1.0 : 0)] };
        var fit = Fit(data with { Points = data.Points with { Covariates = [flag] } }, method);

        Assert.False(fit.Converged);
        Assert.StartsWith("Separation: 'Sprayed'", fit.Warnings[0], StringComparison.Ordinal);
        Assert.InRange(fit.Iterations, 0, 10);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    [InlineData(SglmmMethod.Laplace)]
    [InlineData(SglmmMethod.Vecchia)]
    public void Twin_sites_in_a_smooth_field_act_as_one(SglmmMethod method)
    {
        var data = Survey(SglmmFamily.Binomial, 8, 30);
        var twins = data.Take([.. Enumerable.Range(0, data.Count), .. Enumerable.Range(0, data.Count)]);
        twins = twins with
        {
            Points = twins.Points with { X = [.. twins.Points.X.Select((x, row) => row < data.Count ? x : x + 1e-9)] },
        };
        var fit = SglmmModel.Fit(twins, new() { Family = SglmmFamily.Binomial, Method = method, Smoothness = 4 });

        Assert.True(fit.Converged, string.Join(' ', fit.Warnings));
        Assert.InRange(fit.Parameters.Variance, 0.3, 3);
        Assert.InRange(fit.Parameters.Range, 0.5, 4);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_fit_stops_when_it_is_cancelled(SglmmMethod method)
    {
        using var source = new CancellationTokenSource();
        var options = new SglmmOptions { Family = SglmmFamily.Binomial, Method = method };
        Assert.ThrowsAny<OperationCanceledException>(
            () => SglmmModel.Fit(Survey(SglmmFamily.Binomial, 8, 5), options, new CancelAtStep(source), source.Token));
    }

    private static SglmmData Survey(SglmmFamily family, int width, double size)
    {
        double[] sizes = [.. Enumerable.Repeat(size, width * width)];
        return new SglmmSimulation { Family = family, Range = 2, Seed = 1 }
            .Draw(
                SglmmSimulation.UnitGrid(width),
                family == SglmmFamily.Binomial ? sizes : null,
                family == SglmmFamily.Poisson ? sizes : null).Data;
    }

    private static SglmmResult Fit(SglmmData data, SglmmMethod method, int threads = 1, int seed = 1) =>
        SglmmModel.Fit(data, new()
        {
            Family = data.Exposure is null ? SglmmFamily.Binomial : SglmmFamily.Poisson,
            Method = method,
            Samples = method == SglmmMethod.MCEMG ? 1000 : null,
            Threads = threads,
            Seed = seed,
        });

    private sealed class CancelAtStep(CancellationTokenSource source) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Note?.Contains("; step", StringComparison.Ordinal) == true)
            {
                source.Cancel();
            }
        }
    }
}
