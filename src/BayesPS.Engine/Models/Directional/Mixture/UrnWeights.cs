using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BayesPS.Engine.Directional;

/// <summary>The clusters as vector lanes, and the Pólya urn's weights for one observation across all of them.</summary>
/// <remarks>
/// A cluster of m others, whose natural parameter has length r without y and r′ with it, has weight m c(κ) c(r)/c(r′).
/// Up to a factor that all share, this is m exp(r′ − r − κ) g(r′)/g(r), where g is
/// <see cref="VonMisesFisher.ScaledPartition"/>. The observation's own lane subtracts κy where the others add it, so
/// nothing is written unless it moves.
/// </remarks>
internal sealed class UrnWeights
{
    // g(r) is 0/0 at zero, and c(r) is flat there, so lengths are kept above this at no cost in accuracy.
    private const double MinLength = 1e-6;
    private const double MinExponent = -600;

    private double[] x = [], y = [], z = [], lengths = [], scaledPartitions = [], masses = [], weights = [];

    /// <summary>The weights from the last call of <see cref="Weigh"/>.</summary>
    public double[] Weights => weights;

    public void Grow(int capacity)
    {
        int before = x.Length;
        Array.Resize(ref x, capacity);
        Array.Resize(ref y, capacity);
        Array.Resize(ref z, capacity);
        Array.Resize(ref lengths, capacity);
        Array.Resize(ref scaledPartitions, capacity);
        Array.Resize(ref masses, capacity);
        Array.Resize(ref weights, capacity);
        for (int lane = before; lane < capacity; lane++)
        {
            Empty(lane);
        }
    }

    public void Clear() => Array.Clear(masses);

    /// <summary>Makes a lane padding: of no weight, and long enough to stay on the quick path.</summary>
    public void Empty(int lane) => Set(lane, new(0, 0, 1e30), 0);

    public void Set(int lane, Vector3D natural, double mass)
    {
        double length = Math.Max(MinLength, natural.Length);
        (x[lane], y[lane], z[lane]) = natural;
        lengths[lane] = length;
        scaledPartitions[lane] = VonMisesFisher.ScaledPartition(length);
        masses[lane] = mass;
    }

    /// <summary>Fills <see cref="Weights"/>, scaled by e^(−offset), and returns their sum.</summary>
    /// <param name="step">κy.</param>
    /// <param name="own">The observation's lane, or −1.</param>
    /// <param name="count">The lanes in use.</param>
    /// <param name="offset">κ, or <see cref="LargestExponent"/> when that makes every weight vanish.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weigh(Vector3D step, int own, int count, double offset)
    {
        Vector<double> total = default;
        var one = Vector<double>.One;
        var distance = Vector<long>.Indices - new Vector<long>(own);
        for (int lane = 0; lane < count; lane += Vector<double>.Count)
        {
            var isOwn = Vector.AsVectorDouble(Vector.Equals(distance, Vector<long>.Zero));
            var flip = isOwn & new Vector<double>(-0.0);
            var a = Load(x, lane) + (new Vector<double>(step.X) ^ flip);
            var b = Load(y, lane) + (new Vector<double>(step.Y) ^ flip);
            var c = Load(z, lane) + (new Vector<double>(step.Z) ^ flip);
            var other = Vector.MaxNative(Vector.SquareRoot((a * a) + (b * b) + (c * c)), new(MinLength));

            // g(other)/g(present) = upper/lower.
            var upper = one;
            var lower = other * Load(scaledPartitions, lane);
            if (Vector.LessThanAny(other, new Vector<double>(VonMisesFisher.LargeKappa)))
            {
                upper -= FastExp.Exp(-2 * other, MinExponent);
            }

            var ratio = Vector.ConditionalSelect(isOwn, lower, upper) / Vector.ConditionalSelect(isOwn, upper, lower);
            var exponent = ((other - Load(lengths, lane)) ^ flip) - new Vector<double>(offset);
            var weight = (Load(masses, lane) - (isOwn & one)) * ratio * FastExp.Exp(exponent, MinExponent);
            weight.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(weights), (nuint)lane);
            total += weight;
            distance += new Vector<long>(Vector<long>.Count);
        }

        return Vector.Sum(total);
    }

    /// <summary>The largest r′ − r of any cluster that the observation could join.</summary>
    public double LargestExponent(Vector3D step, int own, int count)
    {
        double largest = double.NegativeInfinity;
        for (int lane = 0; lane < count; lane++)
        {
            double sign = lane == own ? -1 : 1;
            if (lane != own || masses[lane] > 1)
            {
                var other = new Vector3D(x[lane], y[lane], z[lane]) + (sign * step);
                largest = Math.Max(largest, sign * (other.Length - lengths[lane]));
            }
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(double[] values, int lane) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)lane);
}
