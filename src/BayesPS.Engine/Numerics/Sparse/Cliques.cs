using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Numerics.Sparse;

/// <summary>
/// The pattern of a symmetric matrix Σ c c′, as the sets of vertices on which each vector c is not zero.
/// The vectors themselves are held in an array that runs beside <see cref="Members"/>.
/// </summary>
/// <param name="Vertices">The order of the matrix.</param>
/// <param name="Starts">
/// Where each clique begins in <paramref name="Members"/>, and then where the last one ends.
/// </param>
/// <param name="Members">The cliques, one after another. None is empty, and none holds a vertex twice.</param>
internal sealed record Cliques(int Vertices, int[] Starts, int[] Members)
{
    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int clique] => Part(Members, clique);

    /// <summary>One clique's share of an array that runs beside <see cref="Members"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Part<T>(T[] values, int clique) =>
        values.AsSpan(Starts[clique], Starts[clique + 1] - Starts[clique]);

    /// <summary>These cliques, and after them some more on the same vertices.</summary>
    public Cliques Append(Cliques more) =>
        new(
            Vertices,
            [.. Starts, .. more.Starts.Skip(1).Select(start => start + Members.Length)],
            [.. Members, .. more.Members]);

    /// <summary>c′x for one clique's vector c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(double[] vectors, int clique, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<int> members = this[clique];
        ReadOnlySpan<double> vector = Part(vectors, clique)[..members.Length];
        double sum = 0;
        for (int i = 0; i < members.Length; i++)
        {
            sum += vector[i] * x[members[i]];
        }

        return sum;
    }

    /// <summary>y ← y + scale · c for one clique's vector c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double[] vectors, int clique, double scale, Span<double> y)
    {
        ReadOnlySpan<int> members = this[clique];
        ReadOnlySpan<double> vector = Part(vectors, clique)[..members.Length];
        for (int i = 0; i < members.Length; i++)
        {
            y[members[i]] += scale * vector[i];
        }
    }

    /// <summary>y ← (Σ c c′) x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] vectors, ReadOnlySpan<double> x, Span<double> y)
    {
        y.Clear();
        for (int clique = 0; clique < Count; clique++)
        {
            Add(vectors, clique, Dot(vectors, clique, x), y);
        }
    }
}
