using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics;

/// <summary>
/// Normal and exponential variates by Marsaglia &amp; Tsang's (2000) ziggurat. A falling density is covered by 256
/// layers of equal area, so nearly every variate costs one random word and one comparison, where a logarithm would
/// dominate a sweep.
/// </summary>
internal sealed class Ziggurat
{
    private const int Layers = 256;
    private const double NormalEdge = 3.6541528853610088;
    private const double ExponentialEdge = 7.6971174701310497;

    private readonly Func<double, double> density;
    private readonly Func<RandomStream, double> tail;

    // Layer i is widths[i] wide, and lies wholly under the density as far as widths[i + 1]. Layer 0 includes the tail.
    private readonly double[] widths = new double[Layers + 1];

    private Ziggurat(
        double edge,
        double tailArea,
        Func<double, double> density,
        Func<double, double> inverse,
        Func<RandomStream, double> tail)
    {
        this.density = density;
        this.tail = tail;
        double area = (edge * density(edge)) + tailArea;
        widths[0] = area / density(edge);
        widths[1] = edge;
        for (int layer = 2; layer < Layers; layer++)
        {
            widths[layer] = inverse(density(widths[layer - 1]) + (area / widths[layer - 1]));
        }
    }

    public static Ziggurat Normal { get; } = new(
        edge: NormalEdge,
        tailArea: Math.Sqrt(Math.PI / 2) * MathNet.Numerics.SpecialFunctions.Erfc(NormalEdge / Math.Sqrt(2)),
        density: x => Math.Exp(-x * x / 2),
        inverse: y => Math.Sqrt(-2 * Math.Log(y)),
        tail: NormalTail);

    public static Ziggurat Exponential { get; } = new(
        edge: ExponentialEdge,
        tailArea: Math.Exp(-ExponentialEdge),
        density: x => Math.Exp(-x),
        inverse: y => -Math.Log(y),
        tail: random => ExponentialEdge + random.NextExponential());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(RandomStream random) => Next(random, random.NextBits());

    /// <summary>A variate with a random sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextSigned(RandomStream random)
    {
        ulong bits = random.NextBits();
        ulong magnitude = BitConverter.DoubleToUInt64Bits(Next(random, bits));
        ulong sign = bits >> 8 << 63;
        return BitConverter.UInt64BitsToDouble(magnitude | sign);
    }

    private static double NormalTail(RandomStream random)
    {
        while (true)
        {
            double excess = random.NextExponential() / NormalEdge;
            if (excess * excess < 2 * random.NextExponential())
            {
                return NormalEdge + excess;
            }
        }
    }

    // The lowest eight bits pick the layer, the ninth is left for a sign, and the highest 53 give the position.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Next(RandomStream random, ulong bits)
    {
        int layer = (int)(bits % Layers);
        double x = (long)(bits >> 11) * (1.0 / (1L << 53)) * widths[layer];
        return x < widths[layer + 1] ? x : AtEdge(random, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double AtEdge(RandomStream random, int layer, double x)
    {
        if (layer == 0)
        {
            return tail(random);
        }

        double height = double.Lerp(density(widths[layer]), density(widths[layer + 1]), random.NextDouble());
        return height < density(x) ? x : Next(random);
    }
}
