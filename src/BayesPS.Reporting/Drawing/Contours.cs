using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Traces one level of a square grid, as unbroken lines so that they can be dashed.</summary>
internal static class Contours
{
    /// <summary>The lines within <paramref name="inside"/>, each ended by <see cref="DataPoint.Undefined"/>.</summary>
    public static List<DataPoint> Trace(double[,] heights, double[] coordinates, double level, Func<DataPoint, bool> inside)
    {
        var pieces = new List<(DataPoint From, DataPoint To)>();
        Conrec.Contour(heights, coordinates, coordinates, [level], (x1, y1, x2, y2, _) => pieces.Add((new DataPoint(x1, y1), new DataPoint(x2, y2))));
        pieces.RemoveAll(piece => !inside(piece.From) || !inside(piece.To) || Key(piece.From) == Key(piece.To));

        var meeting = pieces.SelectMany((piece, index) => new[] { (End: piece.From, Index: index), (End: piece.To, Index: index) }).ToLookup(end => Key(end.End), end => end.Index);
        bool[] used = new bool[pieces.Count];
        var lines = new List<DataPoint>();
        for (int first = 0; first < pieces.Count; first++)
        {
            if (!used[first])
            {
                used[first] = true;
                lines.AddRange([.. Enumerable.Reverse(Follow(pieces[first].From)), .. Follow(pieces[first].To), DataPoint.Undefined]);
            }
        }

        return lines;

        List<DataPoint> Follow(DataPoint start)
        {
            List<DataPoint> line = [start];
            while (meeting[Key(line[^1])].FirstOrDefault(index => !used[index], -1) is >= 0 and var next)
            {
                used[next] = true;
                line.Add(Key(pieces[next].From) == Key(line[^1]) ? pieces[next].To : pieces[next].From);
            }

            return line;
        }
    }

    private static (long, long) Key(DataPoint point) => ((long)Math.Round(point.X * 1e7), (long)Math.Round(point.Y * 1e7));
}
