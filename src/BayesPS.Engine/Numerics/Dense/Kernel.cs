using System.Runtime.Intrinsics;

namespace BayesPS.Engine.Numerics;

/// <summary>The two single-threaded routines, at one vector width, to which all dense work reduces.</summary>
internal abstract class Kernel
{
    /// <summary>
    /// The largest triangle for <see cref="ApplySmallTriangle"/>. Blocks are cut at its multiples, which fill whole
    /// tiles.
    /// </summary>
    public const int SmallOrder = 24;

    private static readonly Kernel Narrow = new Kernel<Lanes128, Vector128<double>>();
    private static readonly Kernel Middle = new Kernel<Lanes256, Vector256<double>>();
    private static readonly Kernel Wide = new Kernel<Lanes512, Vector512<double>>();

    public static Kernel For(ParallelContext parallelism) => parallelism.VectorBits switch
    {
        128 => Narrow,
        256 => Middle,
        512 => Wide,
        _ when Vector512.IsHardwareAccelerated => Wide,
        _ when Vector256.IsHardwareAccelerated => Middle,
        _ => Narrow,
    };

    /// <summary>Where to halve an order above <see cref="SmallOrder"/>.</summary>
    public static int Cut(int order) => (order + SmallOrder) / (2 * SmallOrder) * SmallOrder;

    /// <summary>
    /// C += alpha · A · B, for a C whose columns are contiguous; with <paramref name="lowerOnly"/>, just where row ≥
    /// column.
    /// </summary>
    public abstract void AddProduct(
        double alpha, Panel a, Panel b, Panel c, bool lowerOnly, CancellationToken cancellation);

    /// <summary>B ← B · T, or B · T⁻¹ when <paramref name="solve"/> is set.</summary>
    public abstract void ApplySmallTriangle(Panel triangle, bool upper, bool solve, Panel b);
}

internal sealed class Kernel<TLanes, TVector> : Kernel
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    public override void AddProduct(
        double alpha, Panel a, Panel b, Panel c, bool lowerOnly, CancellationToken cancellation) =>
        PackedProduct<TLanes, TVector>.Add(alpha, a, b, c, lowerOnly, cancellation);

    public override void ApplySmallTriangle(Panel triangle, bool upper, bool solve, Panel b) =>
        SmallTriangle<TLanes, TVector>.Apply(triangle, upper, solve, b);
}
