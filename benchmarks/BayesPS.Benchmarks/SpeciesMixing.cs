using System.Diagnostics;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Species;

namespace BayesPS.Benchmarks;

/// <summary>
/// Effective draws a second of the species sampler and of its baseline, on one thread. Arguments: frequency=species
/// pairs.
/// </summary>
internal sealed class SpeciesMixing : IEngineBenchmark
{
    private const int Runs = 3;

    public object Run(string[] arguments)
    {
        var pairs = arguments.Select(entry => entry.Split('=').Select(long.Parse).ToArray());
        var spectrum = FrequencySpectrum.FromCounts(pairs.Select(pair => new FrequencyCount(pair[0], pair[1])));
        var ours = new SamplerOptions { Draws = 25_000, Warmup = 200, Thin = 1, Threads = 1 };

        // The baseline needs long chains before its effective size can be estimated at all.
        var plain = ours with { Draws = 100_000, Warmup = 1000 };

        // The first run only warms up the compiler.
        var runs = Enumerable.Range(0, Runs + 1).Select(MeasureBoth).ToArray()[1..];
        return new
        {
            Ours = runs.Select(run => run.Ours).OrderBy(run => run.PerSecond).ElementAt(Runs / 2),
            Plain = runs.Select(run => run.Plain).OrderBy(run => run.PerSecond).ElementAt(Runs / 2),
        };

        (Mixing Ours, Mixing Plain) MeasureBoth(int seed)
        {
            var seeded = ours with { Seed = seed };
            return (
                Measure(() => PitmanYorSampler.Sample(spectrum, new(), seeded, null, CancellationToken.None)),
                Measure(() => FourUpdateSampler.Sample(spectrum, plain with { Seed = seed })));
        }
    }

    private static Mixing Measure(Func<ParameterDraws[]> sample)
    {
        long started = Stopwatch.GetTimestamp();
        var draws = sample();
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var estimates = draws.Select(parameter => DrawSummary.Of(parameter)).ToArray();
        double effective = estimates.Min(estimate => estimate.EssBulk) ?? 0;
        int sweeps = draws[0].Chains.Sum(chain => chain.Length);
        return new(effective / seconds, effective / sweeps, estimates[0].Estimate);
    }

    private sealed record Mixing(double PerSecond, double PerSweep, double? Discount);
}
