using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>Traces one level of a square grid, as unbroken lines so that they can be dashed.</summary>
internal static class Contours
{
    /// <summary>The lines within <paramref name="inside"/>, each ended by <see cref="DataPoint.Undefined"/>.</summary>
    public static List<DataPoint> Trace(
        double[,] heights,
        double[] coordinates,
        double level,
        Func<DataPoint, bool> inside)
    {
        var pieces = new List<(DataPoint From, DataPoint To)>();
        void AddPiece(double x1, double y1, double x2, double y2, double _) => pieces.Add((new(x1, y1), new(x2, y2)));
        Conrec.Contour(heights, coordinates, coordinates, [level], AddPiece);
        pieces.RemoveAll(piece => !inside(piece.From) || !inside(piece.To) || Key(piece.From) == Key(piece.To));

        var piecesAt = pieces.Index()
            .SelectMany(piece => new[] { (End: piece.Item.From, piece.Index), (End: piece.Item.To, piece.Index) })
            .ToLookup(end => Key(end.End), end => end.Index);
        bool[] used = new bool[pieces.Count];
        var lines = new List<DataPoint>();
        for (int first = 0; first < pieces.Count; first++)
        {
            if (!used[first])
            {
                used[first] = true;
                lines.AddRange(Enumerable.Reverse(Follow(pieces[first].From)));
                lines.AddRange(Follow(pieces[first].To));
                lines.Add(DataPoint.Undefined);
            }
        }

        return lines;

        List<DataPoint> Follow(DataPoint start)
        {
            List<DataPoint> line = [start];
            for (int next = UnusedAt(start); next >= 0; next = UnusedAt(line[^1]))
            {
                used[next] = true;
                line.Add(Key(pieces[next].From) == Key(line[^1]) ? pieces[next].To : pieces[next].From);
            }

            return line;
        }

        int UnusedAt(DataPoint point) => piecesAt[Key(point)].FirstOrDefault(index => !used[index], -1);
    }

    private static (long, long) Key(DataPoint point) =>
        ((long)Math.Round(point.X * 1e7), (long)Math.Round(point.Y * 1e7));
}
