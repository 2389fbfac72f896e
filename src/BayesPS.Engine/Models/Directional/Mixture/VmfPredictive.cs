using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>One term of the predictive: y ~ vMF(λ, Kappa), where λ is vMF with the parameter Natural.</summary>
internal readonly record struct PredictiveComponent(double Weight, double Kappa, Vector3D Natural);

/// <summary>The distribution of the next direction: the urn's mixture, averaged over evenly spaced draws.</summary>
/// <remarks>
/// Component i draws λ from the vMF with natural parameter (X[i], Y[i], Z[i]), and then y from vMF(λ, Kappas[i]).
/// </remarks>
public sealed record VmfPredictive
{
    private const int Block = 64;

    /// <summary>The components' probabilities.</summary>
    [JsonPropertyName("Weights")]
    public required double[] Weights { get; init; }

    [JsonPropertyName("Kappas")]
    public required double[] Kappas { get; init; }

    [JsonPropertyName("X")]
    public required double[] X { get; init; }

    [JsonPropertyName("Y")]
    public required double[] Y { get; init; }

    [JsonPropertyName("Z")]
    public required double[] Z { get; init; }

    /// <summary>The density per steradian at each direction. Ask for many at once: the preparation is shared.</summary>
    /// <param name="directions">Where the density is wanted.</param>
    /// <param name="threads">The most threads to use (0: every core).</param>
    /// <param name="cancellation">Stops the work.</param>
    public double[] Density(
        IReadOnlyList<Direction> directions, int threads = 0, CancellationToken cancellation = default)
    {
        var terms = new Terms(this);
        double[] densities = new double[directions.Count];
        Workers.For((densities.Length + Block - 1) / Block, threads, Fill, cancellation);
        return densities;

        void Fill(int block)
        {
            for (int i = block * Block; i < Math.Min(densities.Length, (block + 1) * Block); i++)
            {
                densities[i] = terms.At(directions[i].Normalise());
            }
        }
    }

    /// <summary>Independent draws of the next direction. The stream tells apart fits that share a seed.</summary>
    public IEnumerable<Direction> Sample(int count, int seed, string? stream = null)
    {
        double total = 0;
        double[] cumulative = new double[Weights.Length];
        for (int i = 0; i < cumulative.Length; i++)
        {
            total += Weights[i];
            cumulative[i] = total;
        }

        return VonMisesFisher.Repeat(count, seed, stream, random =>
        {
            int found = Array.BinarySearch(cumulative, total * random.NextDouble());
            int i = found < 0 ? ~found : found;
            var mean = VonMisesFisher.Draw(new(X[i], Y[i], Z[i]), random);
            return VonMisesFisher.Draw(mean, Kappas[i], random);
        });
    }

    /// <summary>
    /// Averages the draws' mixtures. A cluster that recurs, as many do when κ is given, is kept once.
    /// </summary>
    internal static VmfPredictive Of(IReadOnlyList<PredictiveComponent[]> mixtures)
    {
        var merged = mixtures.SelectMany(mixture => mixture)
            .GroupBy(term => (term.Kappa, RoundedSum(term)))
            .Select(same => same.First() with { Weight = same.Sum(term => term.Weight) / mixtures.Count })
            .ToArray();
        return new()
        {
            Weights = [.. merged.Select(term => term.Weight)],
            Kappas = [.. merged.Select(term => term.Kappa)],
            X = [.. merged.Select(term => term.Natural.X)],
            Y = [.. merged.Select(term => term.Natural.Y)],
            Z = [.. merged.Select(term => term.Natural.Z)],
        };

        static Vector3D RoundedSum(PredictiveComponent term) => new(
            Math.Round(term.Natural.X / term.Kappa * 1e9),
            Math.Round(term.Natural.Y / term.Kappa * 1e9),
            Math.Round(term.Natural.Z / term.Kappa * 1e9));
    }

    /// <summary>The components, padded to whole vectors.</summary>
    /// <remarks>Each gives weight · c(κ) c(r)/c(r′), with r = |η| and r′ = |η + κy|.</remarks>
    private sealed class Terms
    {
        private readonly double[] x, y, z, kappas, offsets, scales;

        public Terms(VmfPredictive source)
        {
            int count = source.Weights.Length;
            int padding = Vector<double>.Count - 1 - ((count - 1) % Vector<double>.Count);
            x = Padded(source.X);
            y = Padded(source.Y);
            z = Padded(source.Z);
            kappas = Padded(source.Kappas);
            offsets = new double[x.Length];
            scales = new double[x.Length];
            for (int i = 0; i < count; i++)
            {
                double length = new Vector3D(x[i], y[i], z[i]).Length;
                offsets[i] = length + kappas[i];
                double partition = 2 * Math.PI * VonMisesFisher.ScaledPartition(kappas[i]);
                scales[i] = source.Weights[i] / (partition * VonMisesFisher.ScaledPartition(length));
            }

            double[] Padded(double[] values) => [.. values, .. new double[padding]];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double At(Direction direction)
        {
            const double Lowest = -600;
            Vector<double> total = default;
            for (int i = 0; i < x.Length; i += Vector<double>.Count)
            {
                var kappa = new Vector<double>(kappas, i);
                var a = new Vector<double>(x, i) + (direction.X * kappa);
                var b = new Vector<double>(y, i) + (direction.Y * kappa);
                var c = new Vector<double>(z, i) + (direction.Z * kappa);
                var length = Vector.MaxNative(Vector.SquareRoot((a * a) + (b * b) + (c * c)), new(1e-6));
                var exponent = length - new Vector<double>(offsets, i);
                var term = new Vector<double>(scales, i) * FastExp.Exp(exponent, Lowest) / length;
                if (Vector.LessThanAny(length, new Vector<double>(VonMisesFisher.LargeKappa)))
                {
                    term *= Vector<double>.One - FastExp.Exp(-2 * length, Lowest);
                }

                total += term & Vector.GreaterThan<double>(exponent, new(Lowest));
            }

            return Vector.Sum(total);
        }
    }
}
