using BayesPS.Engine.Numerics;
using MathNet.Numerics;
using static System.FormattableString;

namespace BayesPS.Engine.Directional;

/// <summary>The von Mises–Fisher distribution: density c(κ) exp(κ λ·y), with c(κ) = κ / (4π sinh κ).</summary>
public static class VonMisesFisher
{
    /// <summary>Beyond this κ, e^(−2κ) cannot change 1 in double precision.</summary>
    internal const double LargeKappa = 19;

    /// <summary>Below this κ, the distribution is uniform in double precision.</summary>
    private const double TinyKappa = 1e-16;

    /// <summary>Draws directions about <paramref name="mean"/>; κ = 0 is uniform.</summary>
    public static IEnumerable<Direction> Sample(Direction mean, double kappa, int count, int seed)
    {
        if (kappa is not (>= 0 and <= 1e100))
        {
            throw new BayesException(
                "InvalidKappa", Invariant($"-Kappa is {kappa}. Give a concentration from 0 (uniform) to 1e100."));
        }

        var centre = mean.Normalise();
        return Repeat(count, seed, null, random => Draw(centre, kappa, random));
    }

    /// <summary>A sequence of draws that is the same each time it is enumerated.</summary>
    internal static IEnumerable<Direction> Repeat(
        int count, int seed, string? stream, Func<RandomStream, Direction> draw)
    {
        var random = new RandomStream(seed, stream);
        for (int i = 0; i < count; i++)
        {
            yield return draw(random);
        }
    }

    /// <summary>g(κ) = (1 − e^(−2κ)) / κ: the partition function 1/c(κ), over 2π e^κ.</summary>
    internal static double ScaledPartition(double kappa) => kappa switch
    {
        > LargeKappa => 1 / kappa,
        < TinyKappa => 2,
        _ => OneMinusExp(2 * kappa) / kappa,
    };

    /// <summary>−log c(κ).</summary>
    internal static double LogPartition(double kappa) => kappa + Math.Log(2 * Math.PI * ScaledPartition(kappa));

    internal static double LogDensity(Vector3D natural, Vector3D at) => natural.Dot(at) - LogPartition(natural.Length);

    /// <summary>E λ·y = coth κ − 1/κ, by its series where the two terms cancel.</summary>
    internal static double MeanLength(double kappa)
    {
        double square = kappa * kappa;
        return kappa switch
        {
            > LargeKappa => 1 - (1 / kappa),
            > 0.03 => (1 / Math.Tanh(kappa)) - (1 / kappa),
            _ => kappa / 3 * (1 - (square / 15 * (1 - (2 * square / 21 * (1 - (square / 10)))))),
        };
    }

    /// <summary>E y for the natural parameter κλ.</summary>
    internal static Vector3D Mean(Vector3D natural)
    {
        double kappa = natural.Length;
        return kappa > 0 ? MeanLength(kappa) / kappa * natural : default;
    }

    /// <summary>The κ whose mean length is <paramref name="length"/>.</summary>
    /// <param name="length">R/n.</param>
    /// <param name="deficit">1 − length, computed without cancellation.</param>
    internal static double Concentration(double length, double deficit)
    {
        if (deficit < 1 / LargeKappa)
        {
            return 1 / deficit;
        }

        // The mean length is concave and at most κ/3, so Newton's method rises to the root from 3 × length.
        double kappa = 3 * length;
        for (int step = 0; step < 40 && kappa > 1e-8; step++)
        {
            double mean = MeanLength(kappa);
            double change = (length - mean) / (1 - (2 * mean / kappa) - (mean * mean));
            kappa += change;
            if (change < 1e-12 * kappa)
            {
                break;
            }
        }

        return kappa;
    }

    internal static Direction Draw(Vector3D natural, RandomStream random) =>
        Draw(natural.ToDirection() ?? new Direction(0, 0, 1), natural.Length, random);

    internal static Direction Draw(Direction mean, double kappa, RandomStream random)
    {
        var (x, y, versine) = DrawAboutPole(kappa, random);
        var (first, second) = mean.TangentFrame();
        var drawn = (x * first) + (y * second) + ((1 - versine) * (Vector3D)mean);
        return new(drawn.X, drawn.Y, drawn.Z);
    }

    /// <summary>A draw about the z axis. It gives the versine 1 − z, which z would round away at large κ.</summary>
    internal static (double X, double Y, double Versine) DrawAboutPole(double kappa, RandomStream random)
    {
        // A point uniform in the disc gives the azimuth, and its squared radius an independent uniform.
        double u, v, uniform;
        do
        {
            u = (2 * random.NextDouble()) - 1;
            v = (2 * random.NextDouble()) - 1;
            uniform = (u * u) + (v * v);
        }
        while (uniform >= 1);

        // P(versine ≤ t) = (1 − e^(−κt)) / (1 − e^(−2κ)), inverted.
        double versine = kappa switch
        {
            > LargeKappa => -Math.Log(1 - uniform) / kappa,
            < TinyKappa => 2 * uniform,
            _ => -SpecialFunctions.Log1p(-uniform * OneMinusExp(2 * kappa)) / kappa,
        };
        versine = Math.Min(versine, 2);
        double scale = Math.Sqrt(versine * (2 - versine) / uniform);
        return (u * scale, v * scale, versine);
    }

    /// <summary>1 − e^(−x) for x ≥ 0, to full precision near 0, where it is 2 tanh(x/2) / (1 + tanh(x/2)).</summary>
    internal static double OneMinusExp(double x) => x > 0.5 ? 1 - Math.Exp(-x) : 2 / (1 + (1 / Math.Tanh(x / 2)));

    /// <summary>The angle in degrees whose cosine is 1 − <paramref name="drop"/>.</summary>
    internal static double AngleOfDrop(double drop) =>
        double.RadiansToDegrees(2 * Math.Asin(Math.Sqrt(Math.Min(1, drop / 2))));
}
