using BayesPS.Engine.Linear;
using MathNet.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The shape of a latent value's distribution: an increasing map T from a standard normal z to the standardised value.
/// A count of zero cuts off the upper tail of its site's field, and it is that tail which decides the mean of eˣ.
/// </summary>
/// <param name="departures">T(z) − z at the knots, for the nearest site; null for a normal distribution.</param>
/// <param name="share">How much of that departure applies, from 0 to 1.</param>
internal readonly struct SkewedMarginal(float[]? departures, double share)
{
    public const int Knots = 57;

    private const double Reach = 7;
    private const double Spacing = 2 * Reach / (Knots - 1);

    private static readonly double[] KnotWeights =
        [.. Enumerable.Range(0, Knots).Select(knot => Math.Exp(-0.5 * Math.Pow(Knot(knot), 2)))];

    public static double Knot(int index) => (index * Spacing) - Reach;

    /// <summary>
    /// The shape of this value plus independent normal noise, of whose variance it is the given share.
    /// </summary>
    public SkewedMarginal Diluted(double varianceShare) => new(departures, share * Math.Pow(varianceShare, 1.5));

    /// <summary>T(z), linear between the knots and beyond them.</summary>
    public double Transform(double z)
    {
        if (departures is null)
        {
            return z;
        }

        double position = (z + Reach) / Spacing;
        int knot = Math.Clamp((int)position, 0, Knots - 2);
        return z + (share * double.Lerp(departures[knot], departures[knot + 1], position - knot));
    }

    /// <summary>The probability of lying above a standardised value.</summary>
    public double Above(double value)
    {
        double z = value;
        if (departures is not null && double.IsFinite(value))
        {
            int knot = 0;
            while (knot < Knots - 2 && AtKnot(knot + 1) < value)
            {
                knot++;
            }

            z = Knot(knot) + (Spacing * (value - AtKnot(knot)) / Math.Max(AtKnot(knot + 1) - AtKnot(knot), 1e-12));
        }

        return 0.5 * SpecialFunctions.Erfc(z / Math.Sqrt(2));
    }

    /// <summary>
    /// The mean response at latent + deviation·T(z), plus normal noise of the given standard deviation.
    /// </summary>
    public double Mean(in ResponseFamily family, double latent, double deviation, double noise)
    {
        if (departures is null)
        {
            return family.NormalMean(latent, double.Hypot(deviation, noise));
        }

        double sum = 0;
        for (int knot = 0; knot < Knots; knot++)
        {
            sum += KnotWeights[knot] * family.NormalMean(latent + (deviation * AtKnot(knot)), noise);
        }

        return Math.Min(sum * Spacing / Constants.Sqrt2Pi, double.MaxValue);
    }

    private double AtKnot(int knot) => Knot(knot) + (share * departures![knot]);
}
