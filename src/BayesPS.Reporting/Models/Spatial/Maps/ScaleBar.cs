using BayesPS.Engine.Spatial;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>A bar of a round number of kilometres, in the corner of a map that has the least land.</summary>
internal static class ScaleBar
{
    // Over more degrees of latitude than this, no one scale holds.
    private const double MaxHeight = 25;

    private const double MaxShareOfWidth = 0.22;
    private const double Inset = 10;
    private const double Height = 22;
    private const int Samples = 8;

    private static readonly int[] Multiples = [5, 2, 1];

    /// <summary>Null for a map that is not in degrees, or too large for one scale.</summary>
    public static MapLayer? For(MapFrame frame, Outline outline)
    {
        if (!frame.Geographic || frame.Extent.Height > MaxHeight)
        {
            return null;
        }

        double across = frame.Extent.Width * frame.Stretch * MapFrame.KilometresPerDegree;
        double longest = MaxShareOfWidth * across;
        double power = Math.Pow(10, Wording.Magnitude(longest));
        double kilometres = power * Multiples.FirstOrDefault(multiple => multiple * power <= longest, 1);
        return new((canvas, layer) =>
        {
            var area = layer.PlotModel!.PlotArea;
            double length = area.Width * kilometres / across;
            double[] lefts = [area.Left + Inset, area.Right - Inset - length];
            double[] tops = [area.Bottom - Inset - Height, area.Top + Inset];
            var corners = tops.SelectMany(top => lefts.Select(left => new OxyRect(left, top, length, Height)));
            var box = corners.MinBy(corner => LandIn(corner, layer, outline));
            Draw(canvas, box, $"{Wording.Exact(kilometres)} km", isOnLand: LandIn(box, layer, outline) > 0);
        });
    }

    private static int LandIn(OxyRect box, MapLayer layer, Outline outline) => Enumerable.Range(0, Samples * Samples)
        .Select(sample => Math.DivRem(sample, Samples))
        .Select(sample => layer.Locate(new(
            box.Left + (box.Width * sample.Remainder / (Samples - 1)),
            box.Top + (box.Height * sample.Quotient / (Samples - 1)))))
        .Count(place => outline.Covers(place.X, place.Y));

    private static void Draw(SvgCanvas canvas, OxyRect box, string label, bool isOnLand)
    {
        if (isOnLand)
        {
            var backing = OxyColor.FromAColor(215, OxyColors.White);
            canvas.DrawRectangle(box.Inflate(5, 4), backing, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        }

        ScreenPoint[] bar =
        [
            new(box.Left, box.Bottom - 5), box.BottomLeft, box.BottomRight, new(box.Right, box.Bottom - 5),
        ];
        canvas.DrawLine(bar, Theme.Ink, 1.2, EdgeRenderingMode.Automatic, null, LineJoin.Miter);
        canvas.DrawCentred(new(box.Center.X, box.Top + 9), label, Theme.Ink, TextMetrics.Size - 2);
    }
}
