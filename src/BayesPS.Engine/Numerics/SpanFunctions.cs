using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// <see cref="VectorFunctions"/> over spans, in place and for any finite argument. They are fully optimised on their
/// first call, and an element's result does not depend on its place.
/// </summary>
internal static class SpanFunctions
{
    private const double MaxExponent = 700;

    private interface IFunction
    {
        static abstract Vector<double> Of(Vector<double> x);
    }

    /// <summary>eˣ, with x held within ±700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x) =>
        VectorFunctions.Exp(Vector.MinNative(Vector.MaxNative(x, new(-MaxExponent)), new(MaxExponent)));

    /// <summary>e^−|x|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpOfMinusAbs(Vector<double> x) =>
        VectorFunctions.Exp(Vector.MaxNative(-Vector.Abs(x), new(-MaxExponent)));

    /// <summary>1/(1 + e⁻ˣ), given <paramref name="small"/> = e^−|x|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Logistic(Vector<double> x, Vector<double> small) =>
        Vector.ConditionalSelect(Vector.GreaterThan(x, Vector<double>.Zero), Vector<double>.One, small)
        / (Vector<double>.One + small);

    /// <summary>log(1 + eˣ), given <paramref name="small"/> = e^−|x|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Softplus(Vector<double> x, Vector<double> small) =>
        Vector.MaxNative(x, Vector<double>.Zero) + Log1p(small);

    /// <summary>log(1 + x) for finite x ≥ 0. The second term takes back the rounding error of the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log1p(Vector<double> x)
    {
        var sum = Vector<double>.One + x;
        return VectorFunctions.Log(sum) - ((sum - Vector<double>.One - x) / sum);
    }

    public static void Exp(Span<double> values) => Apply<Exponential>(values);

    public static void Logistic(Span<double> values) => Apply<LogisticFunction>(values);

    public static void Softplus(Span<double> values) => Apply<SoftplusFunction>(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var sums = Vector<double>.Zero;
        foreach (var vector in vectors)
        {
            sums += vector;
        }

        double sum = Vector.Sum(sums);
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply<TFunction>(Span<double> values)
        where TFunction : struct, IFunction
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref var vector in vectors)
        {
            vector = TFunction.Of(vector);
        }

        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
        {
            value = TFunction.Of(new(value))[0];
        }
    }

    private readonly struct Exponential : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Of(Vector<double> x) => Exp(x);
    }

    private readonly struct LogisticFunction : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Of(Vector<double> x) => Logistic(x, ExpOfMinusAbs(x));
    }

    private readonly struct SoftplusFunction : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Of(Vector<double> x) => Softplus(x, ExpOfMinusAbs(x));
    }
}
