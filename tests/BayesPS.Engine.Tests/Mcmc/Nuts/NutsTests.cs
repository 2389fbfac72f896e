using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Tests.Mcmc;

public class NutsTests
{
    private delegate double LogDensity(ReadOnlySpan<double> x, Span<double> gradient);

    [Fact]
    public void Samples_a_correlated_normal_of_very_different_scales()
    {
        // x(i)/scale(i) is a stationary autoregression with unit variance.
        const int Dimension = 12;
        const double Correlation = 0.99;
        double[] scales = [.. Enumerable.Range(0, Dimension).Select(i => Math.Pow(10, (i % 5) - 2))];
        var (draws, diagnostics) = Sample(Dimension, (x, gradient) =>
        {
            double sum = 0;
            gradient.Clear();
            for (int i = 0; i < Dimension; i++)
            {
                double variance = i == 0 ? 1 : 1 - (Correlation * Correlation);
                double innovation = (x[i] / scales[i]) - (i == 0 ? 0 : Correlation * x[i - 1] / scales[i - 1]);
                sum -= 0.5 * innovation * innovation / variance;
                gradient[i] -= innovation / variance / scales[i];
                if (i > 0)
                {
                    gradient[i - 1] += Correlation * innovation / variance / scales[i - 1];
                }
            }

            return sum;
        });
        for (int i = 0; i < Dimension; i++)
        {
            AssertMean(0, draws, x => x[i] / scales[i]);
            AssertMean(Math.Pow(Correlation, i), draws, x => x[0] / scales[0] * x[i] / scales[i]);
        }

        Assert.Equal(0, diagnostics.Divergences);

        // A diagonal metric needs about 60 steps here.
        Assert.InRange(diagnostics.MeanSteps, 1, 12);
    }

    [Fact]
    public void Samples_a_funnel_by_retrying_with_smaller_steps()
    {
        var (draws, diagnostics) = Sample(4, Funnel(1));
        AssertMean(0, draws, x => x[0]);
        AssertMean(0.02275, draws, x => x[0] < -2 ? 1 : 0);
        AssertMean(1, draws, x => x[1] * x[1] * Math.Exp(-x[0]));
        Assert.True(diagnostics.Options.TargetAcceptance > 0.8);
    }

    [Fact]
    public void Does_not_pass_a_funnel_that_it_cannot_explore()
    {
        var (draws, diagnostics) = Sample(10, Funnel(6), new() { MaxTreeDepth = 6 });
        var posterior = diagnostics.Judge(Posterior.Summarize(Options, [Column(draws, x => x[0])], default));
        Assert.False(posterior.Converged);
        Assert.Contains(posterior.Warnings, warning => warning.Contains("E-BFMI", StringComparison.Ordinal));
        Assert.DoesNotContain(posterior.Warnings, warning => warning.Contains("-Thin", StringComparison.Ordinal));
    }

    [Fact]
    public void Samples_a_heavy_tail()
    {
        // Student's t with 2 degrees of freedom, for which P(x > t) = ½ − t/(2√(2 + t²)).
        var (draws, _) = Sample(1, (x, gradient) =>
        {
            gradient[0] = -3 * x[0] / (2 + (x[0] * x[0]));
            return -1.5 * Math.Log(2 + (x[0] * x[0]));
        });
        Assert.All(
            [-1.0, 0, 2, 5],
            t => AssertMean(0.5 - (t / (2 * Math.Sqrt(2 + (t * t)))), draws, x => x[0] > t ? 1 : 0));
    }

    [Fact]
    public void Threads_do_not_change_a_retried_run() =>
        Assert.Equal(Sample(4, Funnel(1), threads: 1).Draws[3][^1], Sample(4, Funnel(1), threads: 4).Draws[3][^1]);

    private static SamplerOptions Options => new SamplerOptions { Seed = 1 }.WithDefaults(NutsSampler.DefaultWarmup, 1);

    // Neal's funnel: v ~ N(0, spread²), and each other coordinate ~ N(0, eᵛ).
    private static LogDensity Funnel(double spread) => (x, gradient) =>
    {
        double sum = -0.5 * x[0] * x[0] / (spread * spread);
        gradient[0] = -x[0] / (spread * spread);
        for (int i = 1; i < x.Length; i++)
        {
            gradient[i] = -x[i] * Math.Exp(-x[0]);
            sum += 0.5 * ((x[i] * gradient[i]) - x[0]);
            gradient[0] -= 0.5 * ((x[i] * gradient[i]) + 1);
        }

        return sum;
    };

    private static (double[][][] Draws, NutsDiagnostics Diagnostics) Sample(
        int dimension, LogDensity density, NutsOptions? nuts = null, int threads = 0)
    {
        double[][][] draws = [.. Enumerable.Range(0, Options.Chains).Select(_ => new double[Options.Draws][])];
        var diagnostics = NutsSampler.Run(
            Options with { Threads = threads },
            nuts ?? new(),
            dimension,
            chain => new(new Density(dimension, density), (draw, x) => draws[chain.Index][draw] = x.ToArray()),
            null,
            default);
        return (draws, diagnostics);
    }

    private static ParameterDraws Column(double[][][] draws, Func<double[], double> function) =>
        new("f", Support.Real, [.. draws.Select(chain => chain.Select(function).ToArray())]);

    private static void AssertMean(double expected, double[][][] draws, Func<double[], double> function)
    {
        var summary = DrawSummary.Of(Column(draws, function));
        Assert.Equal(expected, summary.Estimate!.Value, 4 * summary.Mcse!.Value);
        Assert.True(summary.EssBulk > 200);
    }

    private sealed class Density(int dimension, LogDensity density) : ILogDensity
    {
        public int Dimension => dimension;

        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => density(position, gradient);
    }
}
