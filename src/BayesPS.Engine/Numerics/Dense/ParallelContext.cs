namespace BayesPS.Engine.Numerics;

/// <summary>
/// The threads and the cancellation token of a kernel. Each element is summed in one order, so the threads never change
/// a result.
/// </summary>
/// <param name="Threads">The most threads to use; 0 is every core.</param>
internal readonly record struct ParallelContext(int Threads, CancellationToken Cancellation)
{
    // Below this many multiply-adds a share, waking a thread costs more than it saves.
    private const double MinShare = 4_000_000;

    /// <summary>128, 256 or 512 forces that vector width; 0 takes the widest that the processor has.</summary>
    public int VectorBits { get; init; }

    public ParallelContext Serial => this with { Threads = 1 };

    /// <summary>The number of shares into which so many multiply-adds are worth dividing.</summary>
    public int Shares(double multiplyAdds) =>
        (int)Math.Clamp(multiplyAdds / MinShare, 1, Workers.Limit(Threads));
}
