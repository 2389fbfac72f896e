using System.Runtime.ExceptionServices;

namespace BayesPS.Engine.Numerics;

/// <summary>Runs independent pieces of work in parallel, and lets a failure out as itself.</summary>
internal static class Workers
{
    /// <summary>The number of threads that a setting allows: 0 is every core.</summary>
    public static int Limit(int threads) => threads > 0 ? threads : Environment.ProcessorCount;

    /// <summary>
    /// Calls <paramref name="body"/> for 0 ≤ i &lt; <paramref name="count"/>, on at most <paramref name="threads"/>
    /// threads (0: every core).
    /// </summary>
    public static void For(int count, int threads, Action<int> body, CancellationToken cancellation)
    {
        int limit = Limit(threads);
        if (limit == 1 || count == 1)
        {
            for (int i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = limit, CancellationToken = cancellation };
            Parallel.For(0, count, options, body);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.Flatten().InnerExceptions[0]);
        }
    }
}
