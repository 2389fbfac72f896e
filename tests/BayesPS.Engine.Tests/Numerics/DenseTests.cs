using BayesPS.Engine.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BayesPS.Engine.Tests.Numerics;

/// <summary>
/// The kernels against MathNet, at seeded awkward sizes, inside larger arrays, with each vector width forced.
/// </summary>
public class DenseTests
{
    private const double Untouched = 777;

    // One either side of every tile, leaf and block boundary.
    private static readonly int[] Sizes = [1, 2, 3, 5, 6, 7, 8, 9, 15, 17, 23, 24, 25, 47, 49, 95, 97, 131, 257];

    public static TheoryData<int> Widths => [128, 256, 512];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Products_match(int bits) => ForAll(bits, 40, (random, parallelism) =>
    {
        int rows = Size(random), columns = Size(random), depth = Size(random);
        bool flipA = random.Next(2) == 0, flipB = random.Next(2) == 0, lower = random.Next(2) == 0;
        double beta = random.Next(3) * 0.5;
        Matrix<double> a = Noise(random, rows, depth),
        b = Noise(random, depth, columns),
        c = Noise(random, rows, columns);
        var target = Embed(c, lower);
        MatrixView left = Embed(flipA ? a.Transpose() : a), right = Embed(flipB ? b.Transpose() : b);
        if (lower)
        {
            Dense.MultiplyIntoLower(-1.5, left, flipA, right, flipB, beta, target, parallelism);
        }
        else
        {
            Dense.Multiply(-1.5, left, flipA, right, flipB, beta, target, parallelism);
        }

        AssertHolds((beta * c) - (1.5 * a * b), target, lower);
    });

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_rank_update_wider_than_a_packed_block_matches(int bits) => ForAll(bits, 1, (random, parallelism) =>
    {
        var a = Noise(random, 1031, 5);
        var target = Embed(Matrix<double>.Build.Dense(1031, 1031, double.NaN), lower: true);
        Dense.RankUpdate(1, Embed(a), false, 0, target, parallelism.Serial);
        AssertHolds(a.TransposeAndMultiply(a), target, lower: true);
    });

    [Theory]
    [MemberData(nameof(Widths))]
    public void Triangular_solves_and_products_match(int bits) => ForAll(bits, 20, (random, parallelism) =>
    {
        var l = Definite(random, Size(random)).Cholesky().Factor;
        bool flip = random.Next(2) == 0;
        Matrix<double> applied = flip ? l.Transpose() : l, x = Noise(random, l.RowCount, Size(random));
        MatrixView triangle = Embed(l, lower: true), left = Embed(x), right = Embed(x.Transpose() * applied);

        Dense.MultiplyLeft(triangle, flip, left, parallelism);
        AssertHolds(applied * x, left);
        Dense.SolveLeft(triangle, flip, left, parallelism);
        AssertHolds(x, left);
        Dense.SolveRight(triangle, flip, right, parallelism);
        AssertHolds(x.Transpose(), right);
    });

    [Theory]
    [MemberData(nameof(Widths))]
    public void Cholesky_and_the_inverse_match(int bits) => ForAll(bits, 15, (random, parallelism) =>
    {
        var a = Definite(random, Size(random));
        var expected = a.Cholesky().Factor;
        MatrixView factor = Embed(a, lower: true);

        Assert.True(Dense.Cholesky(factor, parallelism));
        AssertHolds(expected, factor, lower: true);
        Dense.InvertFromCholesky(factor, parallelism);
        AssertHolds(a.Inverse(), factor);
    });

    [Fact]
    public void Vector_work_matches() => ForAll(0, 30, (random, _) =>
    {
        var a = Definite(random, Size(random));
        bool flip = random.Next(2) == 0;
        Matrix<double> l = a.Cholesky().Factor, applied = flip ? l.Transpose() : l, x = Noise(random, a.RowCount, 1);
        var y = Embed(x);

        DenseVector.MultiplySymmetric(Embed(a, lower: true), x.AsColumnMajorArray(), y.Column(0));
        AssertHolds(a * x, y);
        DenseVector.Multiply(1, Embed(l), flip, x.AsColumnMajorArray(), 0, y.Column(0));
        AssertHolds(applied * x, y);
        DenseVector.Solve(Embed(l, lower: true), flip, y.Column(0));
        AssertHolds(x, y);
    });

    [Fact]
    public void Threads_never_change_a_bit()
    {
        var a = Definite(new Random(1), 731);
        double[][] inverses = [.. new[] { 1, 2, 7 }.Select(threads =>
        {
            var matrix = Embed(a, lower: true);
            Assert.True(Dense.Cholesky(matrix, new ParallelContext(threads, default)));
            Dense.InvertFromCholesky(matrix, new ParallelContext(threads, default));
            return matrix.Data;
        })];
        Assert.True(inverses[0].AsSpan().SequenceEqual(inverses[1]) && inverses[0].AsSpan().SequenceEqual(inverses[2]));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void Cholesky_refuses_what_is_not_positive_definite(double spoiler)
    {
        var a = Definite(new Random(2), 60);
        a[50, 50] = spoiler;
        Assert.False(Dense.Cholesky(Embed(a, lower: true), default));
    }

    [Fact]
    public void Wrong_shapes_are_refused_before_any_pointer_moves()
    {
        Assert.Throws<ArgumentException>(() => Dense.Cholesky(new MatrixView(new double[8], 0, 3, 3, 3), default));
        Assert.Throws<ArgumentException>(
            () => Dense.SolveLeft(MatrixView.Allocate(3, 3), false, MatrixView.Allocate(4, 3), default));
    }

    private static void ForAll(int bits, int cases, Action<Random, ParallelContext> property)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            property(
                new RandomStream(seed, "dense", bits),
                new ParallelContext(1 + (seed % 3), default) { VectorBits = bits });
        }
    }

    private static int Size(Random random) => Sizes[random.Next(Sizes.Length)];

    private static Matrix<double> Noise(Random random, int rows, int columns) =>
        Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextDouble() - 0.5);

    private static Matrix<double> Definite(Random random, int order)
    {
        var root = Noise(random, order, 12);
        return root.TransposeAndMultiply(root) + Matrix<double>.Build.DenseIdentity(order);
    }

    // Places a matrix in a larger array, whose other cells would show a stray read or write.
    private static MatrixView Embed(Matrix<double> matrix, bool lower = false)
    {
        var frame = MatrixView.Allocate(matrix.RowCount + 3, matrix.ColumnCount + 2);
        Array.Fill(frame.Data, Untouched);
        var view = frame.Block(1, 1, matrix.RowCount, matrix.ColumnCount);
        var cells = matrix.EnumerateIndexed().Where(cell => !lower || cell.Item1 >= cell.Item2);
        foreach (var (row, column, value) in cells)
        {
            view[row, column] = value;
        }

        return view;
    }

    private static void AssertHolds(Matrix<double> expected, MatrixView actual, bool lower = false)
    {
        double worst =
            Embed(expected, lower).Data.Zip(actual.Data, (wanted, got) => Math.Abs(wanted - got)).Aggregate(Math.Max);
        Assert.True(worst < 1e-11, $"Off by {worst} at {actual.Rows} × {actual.Columns}.");
    }
}
