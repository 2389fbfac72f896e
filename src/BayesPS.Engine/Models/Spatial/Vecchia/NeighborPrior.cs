using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// A field of unit variance in which each point depends only on its clique of earlier points. The cliques' vectors are
/// the rows of a matrix C, triangular in the cliques' order, that whitens the field: its precision is Q = C′C.
/// </summary>
/// <param name="points">The places of the cliques' vertices.</param>
/// <param name="cliques">
/// Each ends with the point that it describes. Any that are smaller than the last come first, and are the start of the
/// next.
/// </param>
/// <param name="differentiated">The parameters for which Ċ is wanted; the variance is not one.</param>
internal sealed class NeighborPrior(Point[] points, Cliques cliques, params FieldParameter[] differentiated)
{
    private const int Batch = 256;

    private readonly double[][] slopes = Array.ConvertAll(differentiated, _ => new double[cliques.Members.Length]);
    private (double Range, double Smoothness, double Jitter) current;

    public Cliques Cliques => cliques;

    /// <summary>The variance of independent noise added to each point, if there is any.</summary>
    public double[]? Noise { get; init; }

    /// <summary>Added to each point's variance, beyond <see cref="Conditionals.Jitter"/>.</summary>
    public double ExtraJitter { get; set; }

    /// <summary>
    /// The root sum of squares of the points' conditional precisions, to which the rounding error of Q is proportional.
    /// </summary>
    public double PrecisionNorm => Math.Sqrt(cliques.Starts.Skip(1).Sum(end => Math.Pow(Vectors[end - 1], 4)));

    /// <summary>The rows of C, beside the cliques' members.</summary>
    public double[] Vectors { get; } = new double[cliques.Members.Length];

    /// <summary>log det Q.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The rows of Ċ.</summary>
    public double[] Slopes(FieldParameter parameter) => slopes[Array.IndexOf(differentiated, parameter)];

    public void Set(double range, Matern matern, ParallelContext parallelism)
    {
        if (current == (range, matern.Smoothness, ExtraJitter) || cliques.Count == 0)
        {
            return;
        }

        int order = cliques[cliques.Count - 1].Length;
        int full = order - cliques[0].Length;
        Workers.For((cliques.Count - full + Batch - 1) / Batch, parallelism.Threads, batch =>
        {
            var conditionals = new Conditionals(order, differentiated);
            int start = full + (batch * Batch);
            int end = Math.Min(start + Batch, cliques.Count);
            for (int first = start; first < end; first += Conditionals.Lanes)
            {
                int lanes = Math.Min(Conditionals.Lanes, end - first);
                for (int lane = 0; lane < lanes; lane++)
                {
                    Place(conditionals, lane, cliques[first + lane]);
                }

                conditionals.Factor(matern, range, parallelism.Cancellation);
                Store(conditionals, first, lanes);

                // The first full clique's factor holds those of all the smaller ones.
                for (int smaller = 0; first == full && smaller < full; smaller++)
                {
                    parallelism.Cancellation.ThrowIfCancellationRequested();
                    Store(conditionals, smaller, 1);
                }
            }
        }, parallelism.Cancellation);
        LogDeterminant = 2 * cliques.Starts.Skip(1).Sum(end => Math.Log(Vectors[end - 1]));
        current = (range, matern.Smoothness, ExtraJitter);
    }

    /// <summary>The derivative of <see cref="LogDeterminant"/>.</summary>
    public double LogDeterminantSlope(FieldParameter parameter)
    {
        double[] change = Slopes(parameter);
        return 2 * cliques.Starts.Skip(1).Sum(end => change[end - 1] / Vectors[end - 1]);
    }

    /// <summary>
    /// Solves C·field = innovations, one a clique, for the points that the cliques describe. Any others are taken as
    /// given.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Colour(ReadOnlySpan<double> innovations, Span<double> field)
    {
        for (int clique = 0; clique < cliques.Count; clique++)
        {
            int own = cliques.Starts[clique + 1] - 1;
            int point = cliques.Members[own];
            field[point] = 0;
            field[point] = (innovations[clique] - cliques.Dot(Vectors, clique, field)) / Vectors[own];
        }
    }

    /// <summary>shift = −Q⁻¹Q̇·field = −C⁻¹(Ċ·field + C⁻ᵀĊ′C·field).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(FieldParameter parameter, ReadOnlySpan<double> field, Span<double> shift)
    {
        double[] change = Slopes(parameter);
        double[] innovations = new double[cliques.Count];
        shift.Clear();
        for (int clique = cliques.Count - 1; clique >= 0; clique--)
        {
            // Only this clique and later ones hold its point, so the point's entry of Ċ′C·field is now complete.
            int own = cliques.Starts[clique + 1] - 1;
            cliques.Add(change, clique, cliques.Dot(Vectors, clique, field), shift);
            double solved = shift[cliques.Members[own]] / Vectors[own];
            cliques.Add(Vectors, clique, -solved, shift);
            innovations[clique] = -solved - cliques.Dot(change, clique, field);
        }

        Colour(innovations, shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(Conditionals conditionals, int lane, ReadOnlySpan<int> members)
    {
        for (int i = 0; i < members.Length; i++)
        {
            conditionals.Place(lane, i, points[members[i]], ExtraJitter + (Noise?[members[i]] ?? 0));
        }
    }

    private void Store(Conditionals conditionals, int first, int lanes)
    {
        int size = cliques[first].Length;
        Separate(conditionals.Coefficients(size), first, lanes, Vectors);
        for (int i = 0; i < slopes.Length; i++)
        {
            Separate(conditionals.Slopes(differentiated[i], size), first, lanes, slopes[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Separate(ReadOnlySpan<double> interleaved, int first, int lanes, double[] rows)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            Span<double> row = cliques.Part(rows, first + lane);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = interleaved[(i * Conditionals.Lanes) + lane];
            }
        }
    }
}
