using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// A xoshiro256++ generator whose state is hashed from a seed, a label and an index, so that each chain of each
/// group has a stream of its own whichever thread runs it. It is a <see cref="Random"/>, so MathNet's samplers take it.
/// </summary>
internal sealed class RandomStream : Random
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const double Ulp = 1.0 / (1UL << 53);

    private ulong s0, s1, s2, s3;
    private double spareNormal = double.NaN;

    public RandomStream(long seed, string? label = null, long index = 0)
        : base(0)
    {
        ulong key = Hash(Hash(0, (ulong)seed), label ?? "");
        key = Mix(key ^ Mix((ulong)index + 1));
        s0 = Mix(key + GoldenGamma);
        s1 = Mix(key + unchecked(2 * GoldenGamma));
        s2 = Mix(key + unchecked(3 * GoldenGamma));
        s3 = Mix(key + unchecked(4 * GoldenGamma));
    }

    /// <summary>The hash of what <paramref name="key"/> hashes, followed by one more word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong key, ulong word) => Mix(key + GoldenGamma + word);

    /// <summary>The hash of what <paramref name="key"/> hashes, followed by a label.</summary>
    public static ulong Hash(ulong key, string label)
    {
        foreach (char letter in label)
        {
            key = Hash(key, letter);
        }

        return key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on (0, 1): never an end, so its logarithm is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() => (long)((NextBits() >> 11) | 1) * Ulp;

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

    public double NextExponential() => -Math.Log(NextDouble());

    /// <summary>A standard normal, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        if (!double.IsNaN(spareNormal))
        {
            double spare = spareNormal;
            spareNormal = double.NaN;
            return spare;
        }

        double u, v, radius;
        do
        {
            u = (2 * NextDouble()) - 1;
            v = (2 * NextDouble()) - 1;
            radius = (u * u) + (v * v);
        }
        while (radius >= 1);

        double scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spareNormal = v * scale;
        return u * scale;
    }

    protected override double Sample() => NextDouble();

    // The SplitMix64 finaliser.
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
