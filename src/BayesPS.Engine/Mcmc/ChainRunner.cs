using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>One chain's number, its own random stream and its share of the progress.</summary>
internal sealed class Chain(
    int index, RandomStream random, long sweepsPerReport, Action<long> report, CancellationToken cancellation)
{
    private long unreported;

    /// <summary>From 0.</summary>
    public int Index => index;

    public RandomStream Random => random;

    /// <summary>
    /// Counts finished sweeps, warm-up included, and stops here if the work is cancelled. Cheap enough for every sweep.
    /// </summary>
    public void Advance(int sweeps = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        unreported += sweeps;
        if (unreported >= sweepsPerReport)
        {
            report(unreported);
            unreported = 0;
        }
    }
}

/// <summary>Runs a sampler's chains in parallel, so that the thread count never changes a result.</summary>
internal static class ChainRunner
{
    // Summarising one parameter holds about this many more copies of its draws.
    private const int SummaryCopies = 8;

    /// <summary>Calls <paramref name="sample"/> once a chain, and returns what each call gives, in order.</summary>
    /// <param name="options">Options from <see cref="SamplerOptions.WithDefaults"/>.</param>
    /// <param name="valuesPerDraw">How many doubles a chain keeps for each draw.</param>
    /// <param name="sample">Runs one chain, calling <see cref="Chain.Advance"/> as it goes.</param>
    /// <param name="progress">Hears the share of the sweeps that is done.</param>
    /// <param name="cancellation">Stops the chains.</param>
    public static T[] Run<T>(
        SamplerOptions options,
        int valuesPerDraw,
        Func<Chain, T> sample,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        options = options.WithDefaults(warmup: 0, thin: 1);
        RequireRoom(options, valuesPerDraw);
        long sweeps = options.Warmup!.Value + ((long)options.Draws * options.Thin!.Value);
        long done = 0;
        var results = new T[options.Chains];
        Workers.For(options.Chains, options.Threads, RunChain, cancellation);
        return results;

        void RunChain(int index)
        {
            var random = new RandomStream(options.Seed, options.Stream, index);
            results[index] = sample(new Chain(index, random, Math.Max(1, sweeps / 100), Report, cancellation));
        }

        void Report(long more) =>
            progress?.Report(new(Interlocked.Add(ref done, more) / ((double)sweeps * options.Chains)));
    }

    private static void RequireRoom(SamplerOptions options, int valuesPerDraw)
    {
        const long MaxDraws = 100_000_000;
        long room = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        long most = Math.Min(MaxDraws, room / (sizeof(double) * ((long)valuesPerDraw + SummaryCopies)));
        if ((long)options.Chains * options.Draws > most)
        {
            throw new BayesException(
                "TooManyDraws",
                $"{options.Chains} chains of {options.Draws:N0} draws will not fit in memory; "
                    + $"the limit here is {most:N0} draws in all. Lower -Draws, and raise -Thin to run as long.");
        }

        MemoryBudget.Reserve((double)options.Chains * options.Draws * sizeof(double) * (valuesPerDraw + SummaryCopies));
    }
}
