using BayesPS.Engine.Numerics;

namespace BayesPS.Cmdlets;

/// <summary>Analyses groups on background threads, which take them in order.</summary>
/// <param name="count">The number of groups.</param>
/// <param name="analyse">Analyses the group at an index.</param>
/// <param name="cancellation">Stops the threads from taking more groups.</param>
internal sealed class GroupScheduler<TOutcome>(int count, Func<int, TOutcome> analyse, CancellationToken cancellation)
{
    private readonly TaskCompletionSource<TOutcome>?[] outcomes =
        [.. Enumerable.Range(0, count).Select(_ => new TaskCompletionSource<TOutcome>())];

    private readonly MemoryBudget memory = MemoryBudget.ForThisProcess(cancellation);
    private int lastTaken = -1;

    public void Start(int workers)
    {
        for (int worker = 0; worker < workers; worker++)
        {
            Task.Factory.StartNew(Work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    public Task<TOutcome> OutcomeOf(int index) => outcomes[index]!.Task;

    /// <summary>Lets go of a finished group, so that its draws can be collected once they are emitted.</summary>
    public void Release(int index) => outcomes[index] = null;

    private void Work()
    {
        while (!cancellation.IsCancellationRequested)
        {
            int index = Interlocked.Increment(ref lastTaken);
            if (index >= count)
            {
                return;
            }

            var outcome = outcomes[index]!;
            try
            {
                outcome.SetResult(memory.Run(() => analyse(index)));
            }
            catch (Exception failure)
            {
                outcome.SetException(failure);
            }
        }
    }
}
