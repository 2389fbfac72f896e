namespace BayesPS.Engine.Numerics;

/// <summary>
/// Adds up the memory of the fits that run at once. A fit that would take the total past the limit waits for the
/// others to end, so the number of threads never decides whether it fits in memory.
/// </summary>
/// <param name="limit">The bytes that may be reserved in all. A fit that runs alone may take more.</param>
/// <param name="cancellation">Stops a fit that is waiting.</param>
internal sealed class MemoryBudget(double limit, CancellationToken cancellation)
{
    private const int PollMilliseconds = 100;

    private static readonly AsyncLocal<Share?> Current = new();

    private readonly List<Share> shares = [];

    /// <summary>A budget of half the memory, which leaves the rest for the data and the finished fits.</summary>
    public static MemoryBudget ForThisProcess(CancellationToken cancellation) =>
        new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0, cancellation);

    /// <summary>
    /// Says that the calling fit needs this much at its peak, and returns when there is room.
    /// Outside <see cref="Run"/> it does nothing.
    /// </summary>
    public static void Reserve(double bytes)
    {
        if (Current.Value is { } share)
        {
            share.Budget.Grow(share, bytes);
        }
    }

    /// <summary>Runs one fit, and frees what it reserved.</summary>
    public T Run<T>(Func<T> fit)
    {
        var share = new Share(this);
        lock (shares)
        {
            shares.Add(share);
        }

        Current.Value = share;
        try
        {
            return fit();
        }
        finally
        {
            Current.Value = null;
            lock (shares)
            {
                shares.Remove(share);
                Monitor.PulseAll(shares);
            }
        }
    }

    private void Grow(Share share, double bytes)
    {
        lock (shares)
        {
            share.IsWaiting = true;
            while (bytes > share.Bytes && MustWait(share, bytes))
            {
                cancellation.ThrowIfCancellationRequested();
                Monitor.Wait(shares, PollMilliseconds);
            }

            share.IsWaiting = false;
            share.Bytes = Math.Max(share.Bytes, bytes);
        }
    }

    // If every other holder is waiting too, none will free anything, so this one goes first.
    private bool MustWait(Share share, double bytes)
    {
        var holders = shares.FindAll(other => other != share && other.Bytes > 0);
        return bytes + holders.Sum(holder => holder.Bytes) > limit && holders.Exists(holder => !holder.IsWaiting);
    }

    private sealed class Share(MemoryBudget budget)
    {
        public MemoryBudget Budget => budget;

        public double Bytes { get; set; }

        public bool IsWaiting { get; set; }
    }
}
