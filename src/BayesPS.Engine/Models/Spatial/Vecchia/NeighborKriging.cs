using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Predicts each place from the sites around it. With b their kriging weights and d the variance that they leave, the
/// mean is b′u and the variance σ²(d + b′A⁻¹b). A site whose entry of A⁻¹ with an earlier one is not kept is passed
/// over, so the variance is always exact for the sites used, and a place costs the same whatever else is predicted with
/// it.
/// </summary>
internal sealed class NeighborKriging(
    Point[] sites,
    PredictionNeighbors predictionNeighbors,
    InverseEntries inverse,
    SpatialParameters parameters,
    double jitter)
{
    // Noise so great that a site's weight is zero to rounding; it keeps all the lanes' cliques of one size.
    private const double ExcludingNoise = 1e40;

    private readonly Matern matern = new(parameters.Smoothness);
    private readonly int size = predictionNeighbors.Size;

    public void Predict(
        Point[] places, SiteField[] fields, double[][] means, double[] variances, ParallelContext parallelism)
    {
        int shares = parallelism.Shares((double)places.Length * size * size * size);
        Workers.For(shares, shares, PredictShare, parallelism.Cancellation);

        void PredictShare(int share) =>
            Predict(places, Boundary(share), Boundary(share + 1), fields, means, variances, parallelism.Cancellation);

        int Boundary(int share) => (int)((long)places.Length * share / shares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(
        Point[] places,
        int start,
        int end,
        SiteField[] fields,
        double[][] means,
        double[] variances,
        CancellationToken cancellation)
    {
        var conditionals = new Conditionals(size + 1);
        var lanes = new (int[] Sites, MatrixView Inverse)[Conditionals.Lanes];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = (new int[size], MatrixView.Allocate(size, size));
        }

        double[] weights = new double[size];
        int[] marks = new int[sites.Length];
        for (int first = start; first < end; first += lanes.Length)
        {
            int count = Math.Min(lanes.Length, end - first);
            for (int lane = 0; lane < count; lane++)
            {
                predictionNeighbors.Choose(places[first + lane], lanes[lane].Sites);
                inverse.Fill(lanes[lane].Sites, lanes[lane].Inverse, marks);
                PlaceSites(conditionals, lane, lanes[lane].Sites, lanes[lane].Inverse);
                conditionals.Place(lane, size, places[first + lane], 0);
            }

            conditionals.Factor(matern, parameters.Range, cancellation);
            ReadOnlySpan<double> coefficients = conditionals.Coefficients(size + 1);
            for (int lane = 0; lane < count; lane++)
            {
                variances[first + lane] = SetWeights(coefficients[lane..], lanes[lane].Inverse, weights);
                for (int field = 0; field < fields.Length; field++)
                {
                    means[field][first + lane] = WeightedSum(fields[field].Values, lanes[lane].Sites, weights);
                }
            }
        }
    }

    // Takes the sites in turn. One that is passed over has no weight, so its row of A⁻¹ may be filled with anything but
    // zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceSites(Conditionals conditionals, int lane, int[] around, MatrixView entries)
    {
        for (int i = 0; i < size; i++)
        {
            bool known = !MemoryMarshal.Cast<double, long>(entries.Column(i)[..i]).Contains(0);
            for (int later = i + 1; !known && later < size; later++)
            {
                entries[i, later] = 1;
            }

            conditionals.Place(lane, i, sites[around[i]], known ? jitter : ExcludingNoise);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WeightedSum(double[] values, int[] around, double[] weights)
    {
        double sum = 0;
        for (int i = 0; i < around.Length; i++)
        {
            sum += weights[i] * values[around[i]];
        }

        return sum;
    }

    // Sets the kriging weights b from c = (−b, 1)/√d, and returns the variance.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SetWeights(ReadOnlySpan<double> interleaved, MatrixView entries, double[] weights)
    {
        double deviation = 1 / interleaved[size * Conditionals.Lanes];
        for (int i = 0; i < size; i++)
        {
            weights[i] = -deviation * interleaved[i * Conditionals.Lanes];
        }

        double share = deviation * deviation;
        for (int i = 0; i < size; i++)
        {
            share += weights[i] * Vectors.Dot(entries.Column(i), weights);
        }

        return parameters.Variance * Math.Max(0, share);
    }
}
