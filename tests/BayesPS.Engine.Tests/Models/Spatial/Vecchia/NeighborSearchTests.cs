using BayesPS.Engine.Numerics;
using BayesPS.Engine.Numerics.Sparse;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Tests.Spatial.Vecchia;

/// <summary>The tree, the order and the neighbours against brute force.</summary>
public class NeighborSearchTests
{
    public static TheoryData<string> Shapes => ["scatter", "grid", "line", "space", "twins"];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void The_tree_finds_the_nearest_earlier_points(string shape)
    {
        Point[] points = Points(shape);
        var tree = new KdTree(points, default);
        for (int limit = 1; limit < points.Length; limit += 7)
        {
            int[] found = new int[Math.Min(limit, 9)];
            tree.Nearest(points[limit], limit, found, new double[9]);
            Assert.Equal(
                Enumerable.Range(0, limit).OrderBy(i => points[i].SquaredDistance(points[limit])).Take(9), found);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Each_point_is_the_farthest_from_those_before_it(string shape)
    {
        Point[] points = Points(shape);
        foreach (int given in new[] { 0, 40 })
        {
            int[] order = MaxMinOrder.Find(points, given, default);
            Assert.Equal(Enumerable.Range(0, points.Length), order.Order());
            double[] squares = Array.ConvertAll(points, _ => double.PositiveInfinity);
            foreach (var (turn, next) in order.Index())
            {
                Assert.True(turn < given ? next == turn : squares[next] == squares.Max());
                squares = [.. squares.Select((square, i) => Math.Min(square, points[i].SquaredDistance(points[next])))];
            }
        }
    }

    [Theory]
    [InlineData("scatter")]
    [InlineData("grid")]
    [InlineData("space")]
    public void Neighbours_owe_nothing_to_row_order_or_units(string shape)
    {
        Point[] points = Points(shape);
        int[] shuffle = [.. Enumerable.Range(0, points.Length)];
        new RandomStream(2).Shuffle(shuffle);
        Point[] moved = Array.ConvertAll(
            shuffle, i => new Point((points[i].X * 30.48) + 4.1e6, (points[i].Y * 30.48) - 7e5, points[i].Z * 30.48));
        Cliques first = NeighborSearch.Earlier(points, 0, 10, new ParallelContext(1, default)),
        second = NeighborSearch.Earlier(moved, 0, 10, new ParallelContext(2, default));
        Assert.Equal(first.Members, second.Members.Select(i => shuffle[i]));
    }

    private static Point[] Points(string shape)
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, 300).Select(i => shape switch
        {
            "grid" => new Point(i % 20, i / 20, 0),
            "line" => new Point(5, i, 0),
            "twins" => new Point(random.Next(4), random.Next(4), 0),
            _ => new Point(random.NextDouble(), random.NextDouble(), shape == "space" ? random.NextDouble() : 0),
        })];
    }
}
