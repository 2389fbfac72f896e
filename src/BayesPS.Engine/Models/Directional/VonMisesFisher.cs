using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>The von Mises–Fisher distribution on the sphere: density c(κ) exp(κ λ·y), with c(κ) = κ / (4π sinh κ).</summary>
public static class VonMisesFisher
{
    /// <summary>Beyond this κ, e^(−2κ) is lost beside 1.</summary>
    internal const double LargeKappa = 19;

    /// <summary>Draws directions about <paramref name="mean"/>; κ = 0 is uniform.</summary>
    public static IEnumerable<Direction> Sample(Direction mean, double kappa, int count, int seed)
    {
        if (!(kappa is >= 0 and <= 1e100))
        {
            throw new BayesException("InvalidKappa", FormattableString.Invariant($"-Kappa is {kappa}. Give a concentration from 0 (uniform) to 1e100."));
        }

        var centre = mean.Normalise();
        return Repeat(count, seed, null, random => Draw(centre, kappa, random));
    }

    /// <summary>A sequence of draws that is the same each time it is enumerated.</summary>
    internal static IEnumerable<Direction> Repeat(int count, int seed, string? stream, Func<RandomStream, Direction> draw)
    {
        var random = new RandomStream(seed, stream);
        for (int i = 0; i < count; i++)
        {
            yield return draw(random);
        }
    }

    /// <summary>(1 − e^(−2κ)) / κ: the area, over 2π, that the density would cover at its peak height.</summary>
    internal static double ScaledPartition(double kappa) =>
        kappa > LargeKappa ? 1 / kappa : kappa < 1e-16 ? 2 : OneMinusExp(2 * kappa) / kappa;

    /// <summary>−log c(κ).</summary>
    internal static double LogPartition(double kappa) => kappa + Math.Log(2 * Math.PI * ScaledPartition(kappa));

    internal static double LogDensity(Vector3D natural, Vector3D at) => natural.Dot(at) - LogPartition(natural.Length);

    /// <summary>E λ·y = coth κ − 1/κ.</summary>
    internal static double MeanLength(double kappa)
    {
        double square = kappa * kappa;
        return kappa > LargeKappa ? 1 - (1 / kappa)
            : kappa > 0.03 ? (1 / Math.Tanh(kappa)) - (1 / kappa)
            : kappa / 3 * (1 - (square / 15 * (1 - (2 * square / 21 * (1 - (square / 10))))));
    }

    /// <summary>E y for the natural parameter κλ.</summary>
    internal static Vector3D Mean(Vector3D natural) => natural.Length is > 0 and var kappa ? MeanLength(kappa) / kappa * natural : default;

    /// <summary>The κ whose mean length is <paramref name="length"/>; <paramref name="deficit"/> is 1 − length, computed without cancellation.</summary>
    internal static double Concentration(double length, double deficit)
    {
        if (deficit < 1 / LargeKappa)
        {
            return 1 / deficit;
        }

        // The mean length is concave and at most κ/3, so Newton's method climbs to the root from 3 × length.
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
        var (x, y, drop) = DrawAboutPole(kappa, random);

        // An orthonormal frame with no singular mean (Duff et al. 2017).
        double sign = Math.CopySign(1, mean.Z), a = -1 / (sign + mean.Z), b = mean.X * mean.Y * a;
        var first = new Vector3D(1 + (sign * mean.X * mean.X * a), sign * b, -sign * mean.X);
        var second = new Vector3D(b, sign + (mean.Y * mean.Y * a), -mean.Y);
        var drawn = (x * first) + (y * second) + ((1 - drop) * (Vector3D)mean);
        return new(drawn.X, drawn.Y, drawn.Z);
    }

    /// <summary>A draw (X, Y, 1 − Drop) about the z axis. Drop is kept apart because 1 − Drop rounds it away at large κ.</summary>
    internal static (double X, double Y, double Drop) DrawAboutPole(double kappa, RandomStream random)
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

        // P(Drop ≤ t) = (1 − e^(−κt)) / (1 − e^(−2κ)), inverted.
        double drop = kappa > LargeKappa ? -Math.Log(1 - uniform) / kappa
            : kappa < 1e-16 ? 2 * uniform
            : -SpecialFunctions.Log1p(-uniform * OneMinusExp(2 * kappa)) / kappa;
        drop = Math.Min(drop, 2);
        double scale = Math.Sqrt(drop * (2 - drop) / uniform);
        return (u * scale, v * scale, drop);
    }

    /// <summary>1 − e^(−x) for x ≥ 0, to full precision near 0, where it is 2 tanh(x/2) / (1 + tanh(x/2)).</summary>
    internal static double OneMinusExp(double x) => x > 0.5 ? 1 - Math.Exp(-x) : 2 / (1 + (1 / Math.Tanh(x / 2)));

    /// <summary>The angle in degrees whose cosine is 1 − <paramref name="drop"/>.</summary>
    internal static double AngleOfDrop(double drop) => double.RadiansToDegrees(2 * Math.Asin(Math.Sqrt(Math.Min(1, drop / 2))));
}
