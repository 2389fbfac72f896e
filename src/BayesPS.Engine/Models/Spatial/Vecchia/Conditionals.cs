using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// The distribution of one point given some others, for as many cliques of one size as a vector has lanes. With K = L
/// L′ the clique's correlations and the point last, c = L⁻ᵀe is the vector for which c′u is that point's standardised
/// innovation. Triangles are packed by rows, so the factor of a clique's first members is the start of its own.
/// </summary>
/// <param name="order">The size of the cliques.</param>
/// <param name="differentiated">The parameters for which <see cref="Slopes"/> will be asked.</param>
internal sealed class Conditionals(int order, params FieldParameter[] differentiated)
{
    /// <summary>Added to each point's variance, so that nearly coincident points leave the precision finite.</summary>
    public const double Jitter = 1e-9;

    private readonly Vector<double>[] factor = new Vector<double>[Row(order)];
    private readonly Vector<double>[] rangeSlopes =
        new Vector<double>[differentiated.Contains(FieldParameter.Range) ? Row(order) : 0];
    private readonly Vector<double>[] smoothnessSlopes =
        new Vector<double>[differentiated.Contains(FieldParameter.Smoothness) ? Row(order) : 0];
    private readonly Vector<double>[] coefficients = new Vector<double>[order];
    private readonly Vector<double>[] slope = new Vector<double>[order];
    private readonly Vector<double>[] reciprocals = new Vector<double>[order];
    private readonly Vector<double>[] x = new Vector<double>[order];
    private readonly Vector<double>[] y = new Vector<double>[order];
    private readonly Vector<double>[] z = new Vector<double>[order];
    private readonly Vector<double>[] noises = new Vector<double>[order];

    public static int Lanes => Vector<double>.Count;

    /// <summary>
    /// Sets one member of a lane's clique: its place, and the variance of any noise through which it is seen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int lane, int member, in Point point, double noise)
    {
        int at = (member * Lanes) + lane;
        Flat(x)[at] = point.X;
        Flat(y)[at] = point.Y;
        Flat(z)[at] = point.Z;
        Flat(noises)[at] = noise;
    }

    /// <summary>Finds and factors the correlations of the cliques in the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(Matern matern, double range, CancellationToken cancellation)
    {
        for (int i = 0, at = 0; i < order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Vector<double> dx = x[i] - x[j];
                Vector<double> dy = y[i] - y[j];
                Vector<double> dz = z[i] - z[j];
                factor[at] = Vector.SquareRoot((dx * dx) + (dy * dy) + (dz * dz));
                at++;
            }
        }

        if (smoothnessSlopes.Length > 0)
        {
            matern.SmoothnessSlopes(Flat(factor), range, Flat(smoothnessSlopes));
        }

        matern.Evaluate(Flat(factor), range, Flat(factor), Flat(rangeSlopes));
        for (int i = 0; i < order; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<Vector<double>> row = factor.AsSpan(Row(i), i + 1);
            SolveLower(row[..i]);
            var variance = new Vector<double>(1 + Jitter) + noises[i] - Dot(row[..i], row);
            row[i] = Vector.SquareRoot(Vector.MaxNative(variance, new Vector<double>(Jitter)));
            reciprocals[i] = Vector<double>.One / row[i];
        }
    }

    /// <summary>The vector c, lanes interleaved, for the cliques' first <paramref name="size"/> members.</summary>
    public ReadOnlySpan<double> Coefficients(int size)
    {
        Span<Vector<double>> c = coefficients.AsSpan(0, size);
        c.Clear();
        c[^1] = Vector<double>.One;
        SolveUpper(c);
        return Flat(c);
    }

    /// <summary>The derivative of the last <see cref="Coefficients"/>: ċ = ½ (c′K̇c) c − K⁻¹K̇c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Slopes(FieldParameter parameter, int size)
    {
        Vector<double>[] change = parameter == FieldParameter.Range ? rangeSlopes : smoothnessSlopes;
        Span<Vector<double>> c = coefficients.AsSpan(0, size);
        Span<Vector<double>> result = slope.AsSpan(0, size);
        for (int i = 0; i < size; i++)
        {
            // The diagonal of K is constant.
            ReadOnlySpan<Vector<double>> row = change.AsSpan(Row(i), i);
            result[i] = Dot(row, c);
            AddScaled(c[i], row, result);
        }

        // c = L⁻ᵀe, so the first term can join the solve half way.
        Vector<double> half = Dot(result, c) * 0.5;
        SolveLower(result);
        result[^1] -= half;
        SolveUpper(result);
        foreach (ref Vector<double> entry in result)
        {
            entry = -entry;
        }

        return Flat(result);
    }

    private static int Row(int i) => (int)((long)i * (i + 1) / 2);

    private static Span<double> Flat(Span<Vector<double>> vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Dot(ReadOnlySpan<Vector<double>> left, ReadOnlySpan<Vector<double>> right)
    {
        right = right[..left.Length];
        Vector<double> sum = default;
        for (int i = 0; i < left.Length; i++)
        {
            sum = Vector.MultiplyAddEstimate(left[i], right[i], sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(
        Vector<double> scale, ReadOnlySpan<Vector<double>> source, Span<Vector<double>> target)
    {
        target = target[..source.Length];
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = Vector.MultiplyAddEstimate(scale, source[i], target[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveLower(Span<Vector<double>> v)
    {
        for (int i = 0, row = 0; i < v.Length; i++, row += i)
        {
            v[i] = (v[i] - Dot(factor.AsSpan(row, i), v)) * reciprocals[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveUpper(Span<Vector<double>> v)
    {
        for (int i = v.Length - 1; i >= 0; i--)
        {
            v[i] *= reciprocals[i];
            AddScaled(-v[i], factor.AsSpan(Row(i), i), v);
        }
    }
}
