using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Numerics.Sparse;

/// <summary>The sparse factor and its selected inverse against MathNet's dense ones, on seeded patterns.</summary>
public class SparseCholeskyTests
{
    // Vertices, cliques, their size, axes, and the share of members that lie anywhere. Few cliques leave the graph in
    // pieces.
    public static TheoryData<int, int, int, int, double> Patterns => new()
    {
        { 1, 1, 1, 2, 0 },
        { 65, 65, 4, 2, 0 },
        { 260, 260, 8, 2, 0.02 },
        { 260, 20, 3, 2, 0 },
        { 200, 200, 6, 3, 0.5 },
        { 150, 2, 150, 3, 0 },
    };

    [Theory]
    [MemberData(nameof(Patterns))]
    public void Factor_solves_and_inverse_match_dense_algebra(int order, int count, int size, int axes, double far)
    {
        var (factor, vectors, diagonal) = Factor(order, count, size, axes, far, threads: 3);
        Cliques cliques = factor.Tree.Cliques;
        var dense = Matrix<double>.Build.DenseOfDiagonalArray(diagonal);
        Vector<double>[] rows = [.. Enumerable.Range(0, count).Select(clique =>
        {
            double[] row = new double[order];
            cliques.Add(vectors, clique, 1, row);
            return Vector<double>.Build.Dense(row);
        })];
        var stacked = Matrix<double>.Build.DenseOfRowVectors(rows);
        dense += stacked.TransposeThisAndMultiply(stacked);
        Matrix<double> inverse = dense.Inverse();
        Assert.Equal(dense.Cholesky().DeterminantLn, factor.LogDeterminant(), 1e-9);

        double[] solved = [.. diagonal], products = new double[vectors.Length], variances = new double[order];
        SelectedInverse.Multiply(factor, vectors, products, variances, default);
        factor.Solve(solved);
        AssertClose(inverse * Vector<double>.Build.Dense(diagonal), solved);
        AssertClose(inverse.Diagonal(), variances);

        var entries = new InverseEntries(factor, default);
        var block = MatrixView.Allocate(size, size);
        for (int clique = 0; clique < count; clique++)
        {
            int[] members = [.. cliques[clique]];
            Vector<double> product = inverse * rows[clique];
            AssertClose(members.Select(vertex => product[vertex]), [.. cliques.Part(products, clique)]);
            entries.Fill(members, block, new int[order]);
            AssertClose(members.SelectMany(j => members.Select(i => inverse[i, j])), block.Data);
        }
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        double[] Run(int threads)
        {
            var (factor, vectors, diagonal) = Factor(1500, 1500, 10, 2, 0.1, threads);
            Assert.True(factor.Tree.Entries > TriangularSolver.MinSharedEntries);
            double[] solved = [.. diagonal];
            factor.Solve(solved);
            double[] products = new double[vectors.Length];
            SelectedInverse.Multiply(factor, vectors, products, diagonal, default);
            return [factor.LogDeterminant(), .. solved, .. products, .. diagonal];
        }

        Assert.Equal(Run(1), Run(5));
    }

    [Fact]
    public void An_indefinite_matrix_is_reported_and_does_not_spoil_the_next()
    {
        var (factor, vectors, diagonal) = Factor(260, 260, 8, 2, 0, threads: 2);
        double before = factor.LogDeterminant();
        Assert.False(factor.Factor(vectors, [-1e6, .. diagonal[1..]], default));
        Assert.True(factor.Factor(vectors, diagonal, default));
        Assert.Equal(before, factor.LogDeterminant());
    }

    [Fact]
    public void The_separator_is_the_smallest_cover_of_the_cut()
    {
        // Vertex 0 reaches three on the right, and three on the left reach vertex 20: either side alone needs four.
        var cover = new CutCover();
        cover.Add([0], [10, 11, 12]);
        cover.Add([1, 2], [20]);
        cover.Add([0, 3], [20]);
        Assert.Equal([0, 20], cover.Find().Order());
    }

    private static (SparseCholesky Factor, double[] Vectors, double[] Diagonal) Factor(
        int order, int count, int size, int axes, double far, int threads)
    {
        var random = new RandomStream(order + count);
        double[] Uniform(int length, double least) =>
            [.. Enumerable.Range(0, length).Select(_ => least + random.NextDouble())];
        double[][] coordinates = [.. Enumerable.Range(0, axes).Select(_ => Uniform(order, 0))];
        int[] members = [.. Enumerable.Range(0, count).SelectMany(centre => Enumerable.Range(0, order)
            .OrderBy(
                vertex => random.NextDouble() < far * size / order
                    ? 0
                    : coordinates.Sum(axis => Math.Abs(axis[vertex] - axis[centre])))
            .Take(size))];
        var cliques = new Cliques(order, [.. Enumerable.Range(0, count + 1).Select(clique => clique * size)], members);
        var factor = new SparseCholesky(
            new EliminationTree(cliques, coordinates, new ParallelContext(threads, default)), threads);
        double[] vectors = Uniform(members.Length, -0.5), diagonal = Uniform(order, 0.1);
        Assert.True(factor.Factor(vectors, diagonal, default));
        return (factor, vectors, diagonal);
    }

    private static void AssertClose(IEnumerable<double> expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-10);
}
