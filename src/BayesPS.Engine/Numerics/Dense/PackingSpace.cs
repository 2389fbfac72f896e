using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Room for one product's packed operands, aligned to a cache line. It is pooled rather than kept by a thread, as each
/// command runs on a new thread and a small fit would spend much of its time collecting the last one's.
/// </summary>
internal readonly unsafe struct PackingSpace : IDisposable
{
    // A sliver of B (Depth × 6) stays in the first-level cache, a block of A (Height × Depth) in the second.
    public const int Depth = 256;
    public const int Height = 96;
    public const int Width = 1020;

    private const int CacheLine = 64;
    private const int Length = ((Height + Width) * Depth) + (CacheLine / sizeof(double));

    // A bag gives a thread the item that it last put in, which is still in its cache.
    private static readonly ConcurrentBag<double[]> Pool = [];

    private readonly double[] array;

    private PackingSpace(double[] array) => this.array = array;

    /// <summary>Room for a block of A.</summary>
    public double* Left => (double*)(((nint)Unsafe.AsPointer(ref array[0]) + CacheLine - 1) & -CacheLine);

    /// <summary>Room for a block of B.</summary>
    public double* Right => Left + (Height * Depth);

    public static PackingSpace Rent() =>
        new(Pool.TryTake(out double[]? array) ? array : GC.AllocateUninitializedArray<double>(Length, pinned: true));

    public void Dispose() => Pool.Add(array);
}
