using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BayesPS.Engine.Numerics;

/// <summary>The few vector operations that the kernels need, so that each is written once for every width.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Load(double* source);

    /// <summary>Reads only the lanes from <paramref name="from"/> up to <paramref name="to"/>; others are 0.</summary>
    static abstract TVector Load(double* source, int from, int to);

    static abstract TVector Broadcast(double* source);

    static abstract void Store(TVector value, double* target);

    /// <summary>Writes only the lanes from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    static abstract void Store(TVector value, double* target, int from, int to);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    /// <summary>left · right + addend, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);
}

internal readonly unsafe struct Lanes128 : ILanes<Vector128<double>>
{
    public static int Count => Vector128<double>.Count;

    public static Vector128<double> Load(double* source) => Vector128.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Load(double* source, int from, int to) =>
        Vector128.Create(from <= 0 && to > 0 ? source[0] : 0, from <= 1 && to > 1 ? source[1] : 0);

    public static Vector128<double> Broadcast(double* source) => Vector128.Create(*source);

    public static void Store(Vector128<double> value, double* target) => value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector128<double> value, double* target, int from, int to)
    {
        if (from <= 0 && to > 0)
        {
            target[0] = value[0];
        }

        if (from <= 1 && to > 1)
        {
            target[1] = value[1];
        }
    }

    public static Vector128<double> Add(Vector128<double> left, Vector128<double> right) => left + right;

    public static Vector128<double> Multiply(Vector128<double> left, Vector128<double> right) => left * right;

    public static Vector128<double> MultiplyAdd(
        Vector128<double> left,
        Vector128<double> right,
        Vector128<double> addend) =>
        Vector128.MultiplyAddEstimate(left, right, addend);
}

internal readonly unsafe struct Lanes256 : ILanes<Vector256<double>>
{
    public static int Count => Vector256<double>.Count;

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Load(double* source, int from, int to) => Avx.IsSupported
        ? Avx.MaskLoad(source, Mask(from, to))
        : Vector256.Create(Lanes128.Load(source, from, to), Lanes128.Load(source + 2, from - 2, to - 2));

    public static Vector256<double> Broadcast(double* source) => Vector256.Create(*source);

    public static void Store(Vector256<double> value, double* target) => value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector256<double> value, double* target, int from, int to)
    {
        if (Avx.IsSupported)
        {
            Avx.MaskStore(target, Mask(from, to), value);
            return;
        }

        Lanes128.Store(value.GetLower(), target, from, to);
        Lanes128.Store(value.GetUpper(), target + 2, from - 2, to - 2);
    }

    public static Vector256<double> Add(Vector256<double> left, Vector256<double> right) => left + right;

    public static Vector256<double> Multiply(Vector256<double> left, Vector256<double> right) => left * right;

    public static Vector256<double> MultiplyAdd(
        Vector256<double> left,
        Vector256<double> right,
        Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Mask(long from, long to)
    {
        var lanes = Vector256<long>.Indices;
        var notBefore = Vector256.GreaterThanOrEqual(lanes, Vector256.Create(from));
        return (notBefore & Vector256.LessThan(lanes, Vector256.Create(to))).AsDouble();
    }
}

internal readonly unsafe struct Lanes512 : ILanes<Vector512<double>>
{
    public static int Count => Vector512<double>.Count;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(double* source, int from, int to) => Avx512F.IsSupported
        ? Avx512F.MaskLoad(source, Mask(from, to), Vector512<double>.Zero)
        : Vector512.Create(Lanes256.Load(source, from, to), Lanes256.Load(source + 4, from - 4, to - 4));

    public static Vector512<double> Broadcast(double* source) => Vector512.Create(*source);

    public static void Store(Vector512<double> value, double* target) => value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<double> value, double* target, int from, int to)
    {
        if (Avx512F.IsSupported)
        {
            Avx512F.MaskStore(target, Mask(from, to), value);
            return;
        }

        Lanes256.Store(value.GetLower(), target, from, to);
        Lanes256.Store(value.GetUpper(), target + 4, from - 4, to - 4);
    }

    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    public static Vector512<double> Multiply(Vector512<double> left, Vector512<double> right) => left * right;

    public static Vector512<double> MultiplyAdd(
        Vector512<double> left,
        Vector512<double> right,
        Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Mask(long from, long to)
    {
        var lanes = Vector512<long>.Indices;
        var notBefore = Vector512.GreaterThanOrEqual(lanes, Vector512.Create(from));
        return (notBefore & Vector512.LessThan(lanes, Vector512.Create(to))).AsDouble();
    }
}
