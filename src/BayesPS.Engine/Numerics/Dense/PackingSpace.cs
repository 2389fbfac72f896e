using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>Each thread's room for packed operands, aligned to a cache line and kept between calls.</summary>
internal static unsafe class PackingSpace
{
    // A sliver of B (Depth × 6) stays in the first-level cache, a block of A (Height × Depth) in the second.
    public const int Depth = 256;
    public const int Height = 96;
    public const int Width = 1020;

    private const int CacheLine = 64;

    [ThreadStatic]
    private static double[]? space;

    /// <summary>Room for a block of A, followed by room for a block of B.</summary>
    public static double* Get()
    {
        space ??= GC.AllocateUninitializedArray<double>(
            ((Height + Width) * Depth) + (CacheLine / sizeof(double)), pinned: true);
        return (double*)(((nint)Unsafe.AsPointer(ref space[0]) + CacheLine - 1) & -CacheLine);
    }
}
