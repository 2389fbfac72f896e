using System.Globalization;
using System.Security;
using System.Text;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// Writes OxyPlot's drawing as SVG. OxyPlot's own writer measures only Latin text, repeats a style for every point,
/// and gives every picture the same identifiers, which clash in one page.
/// </summary>
/// <param name="prefix">Begins each identifier, to keep it unique in the page.</param>
internal sealed class SvgCanvas(string prefix) : ClippingRenderContext
{
    private const double LineHeight = 1.15;
    private const double Ascent = 0.92;

    private readonly StringBuilder svg = new();
    private readonly Dictionary<string, string> clips = [];
    private int areas;

    public static string Escape(string text) => SecurityElement.Escape(PlainText.Clean(text));

    public static string Spell(double coordinate) => coordinate.ToString("0.#", CultureInfo.InvariantCulture);

    public override string ToString() => svg.ToString();

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) =>
        DrawPath(Trace(points), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawLineSegments(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) =>
        DrawPath(string.Concat(points.Chunk(2).Select(Trace)), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) =>
        DrawPolygons([points], fill, stroke, thickness, edgeRenderingMode, dashArray, lineJoin);

    public override void DrawPolygons(
        IList<IList<ScreenPoint>> polygons,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) =>
        DrawShapes(polygons.Where(points => points.Count > 2).Select(Polygon), fill, stroke, thickness);

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        DrawEllipses([rect], fill, stroke, thickness, edgeRenderingMode);

    /// <summary>Our only ellipses are round markers.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode) =>
        DrawShapes(rectangles.Select(Circle), fill, stroke, thickness);

    public override void DrawRectangle(
        OxyRect rectangle, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        DrawRectangles([rectangle], fill, stroke, thickness, edgeRenderingMode);

    public override void DrawRectangles(
        IList<OxyRect> rectangles,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode) =>
        DrawShapes(rectangles.Select(box => $"<rect {Box(box)}/>"), fill, stroke, thickness);

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        // The baseline is placed here, because many programs that open SVG ignore dominant-baseline.
        double baseline = p.Y + (fontSize * (Ascent - (LineHeight * ((int)valign + 1) / 2)));
        string anchor = halign switch
        {
            HorizontalAlignment.Center => " text-anchor=\"middle\"",
            HorizontalAlignment.Right => " text-anchor=\"end\"",
            _ => "",
        };
        string opening = $"<text x=\"{Spell(p.X)}\" y=\"{Spell(baseline)}\" font-size=\"{Spell(fontSize)}\"";
        svg.Append(opening)
            .Append(Paint("fill", fill))
            .Append(anchor)
            .Append(fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "")
            .Append(rotate == 0 ? "" : $" transform=\"rotate({Spell(rotate)} {Spell(p.X)} {Spell(p.Y)})\"")
            .Append('>').Append(Escape(TextMetrics.Restore(text))).Append("</text>\n");
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight)
    {
        if (string.IsNullOrEmpty(text))
        {
            return OxySize.Empty;
        }

        double width = TextMetrics.Width(TextMetrics.Restore(text), fontSize, fontWeight > FontWeights.Normal);
        return new(TextMetrics.WidestFont * width, LineHeight * fontSize);
    }

    public override void DrawImage(
        OxyImage source,
        double srcX,
        double srcY,
        double srcWidth,
        double srcHeight,
        double destX,
        double destY,
        double destWidth,
        double destHeight,
        double opacity,
        bool interpolate) =>
        AppendImage(source.GetData(), new OxyRect(destX, destY, destWidth, destHeight), "");

    public void DrawCentred(ScreenPoint centre, string text, OxyColor colour, double size)
    {
        const double Weight = FontWeights.Normal;
        DrawText(
            centre, text, colour, null, size, Weight, 0, HorizontalAlignment.Center, VerticalAlignment.Middle, null);
    }

    /// <summary>
    /// Stores an area, to be drawn or to mask by, and returns its identifier. Holes must run against their outer rings.
    /// </summary>
    public string DefineArea(IEnumerable<ScreenPoint[]> rings)
    {
        areas++;
        string id = $"{prefix}a{areas}";
        svg.Append("<defs><path id=\"").Append(id).Append("\" d=\"").Append(TraceRings(rings)).Append("\"/></defs>")
            .Append("<clipPath id=\"").Append(id).Append("m\">")
            .Append("<use xlink:href=\"#").Append(id).Append("\"/></clipPath>\n");
        return id;
    }

    public void DrawArea(string id, OxyColor fill, OxyColor stroke, double thickness) =>
        svg.Append("<use xlink:href=\"#").Append(id).Append('"').Append(Style(fill, stroke, thickness)).Append("/>\n");

    /// <summary>An area with a text that a browser shows when the pointer rests on it.</summary>
    public void DrawRegion(IEnumerable<ScreenPoint[]> rings, OxyColor fill, string tooltip) =>
        svg.Append("<path d=\"").Append(TraceRings(rings)).Append('"').Append(Paint("fill", fill))
            .Append("><title>").Append(Escape(tooltip)).Append("</title></path>\n");

    /// <summary>Draws only within a stored area, if one is named.</summary>
    public void Within(string? area, Action draw)
    {
        svg.Append(area is null ? "<g>" : $"<g clip-path=\"url(#{area}m)\">");
        draw();
        svg.Append("</g>\n");
    }

    // For sharp pixels, browsers know the style and other programs the attribute.
    public void DrawPng(byte[] png, OxyRect box, bool smooth) =>
        AppendImage(png, box, smooth ? "" : " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\"");

    protected override void SetClip(OxyRect clippingRectangle)
    {
        string box = Box(clippingRectangle);
        if (!clips.TryGetValue(box, out string? id))
        {
            id = $"{prefix}c{clips.Count}";
            clips[box] = id;
            svg.Append("<clipPath id=\"").Append(id).Append("\"><rect ").Append(box).Append("/></clipPath>");
        }

        svg.Append("<g clip-path=\"url(#").Append(id).Append(")\">");
    }

    protected override void ResetClip() => svg.Append("</g>\n");

    private static string Polygon(IList<ScreenPoint> points) => $"<path d=\"{Trace(points)}Z\"/>";

    private static string TraceRings(IEnumerable<ScreenPoint[]> rings) =>
        string.Concat(rings.Where(ring => ring.Length > 2).Select(ring => Trace(ring) + "Z"));

    private static string Circle(OxyRect box) =>
        $"<circle cx=\"{Spell(box.Center.X)}\" cy=\"{Spell(box.Center.Y)}\" r=\"{Spell(box.Width / 2)}\"/>";

    private static string Box(OxyRect box) =>
        $"x=\"{Spell(box.Left)}\" y=\"{Spell(box.Top)}\" width=\"{Spell(box.Width)}\" height=\"{Spell(box.Height)}\"";

    private static string Trace(IList<ScreenPoint> points) =>
        points.Count < 2 ? "" : "M" + string.Join(' ', points.Select(point => $"{Spell(point.X)},{Spell(point.Y)}"));

    private static string Paint(string role, OxyColor colour)
    {
        if (!colour.IsVisible())
        {
            return $" {role}=\"none\"";
        }

        string paint = $" {role}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"";
        string opacity = (colour.A / 255.0).ToString("0.##", CultureInfo.InvariantCulture);
        return colour.A == 255 ? paint : $"{paint} {role}-opacity=\"{opacity}\"";
    }

    private static string Style(OxyColor fill, OxyColor stroke, double thickness) =>
        Paint("fill", fill)
            + (stroke.IsVisible() && thickness > 0
                ? $"{Paint("stroke", stroke)} stroke-width=\"{Spell(thickness)}\""
                : "");

    private void AppendImage(byte[] png, OxyRect box, string attributes) =>
        svg.Append("<image ").Append(Box(box)).Append(attributes)
            .Append(" preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,")
            .Append(Convert.ToBase64String(png))
            .Append("\"/>\n");

    private void DrawPath(string path, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        if (path.Length > 0 && stroke.IsVisible() && thickness > 0)
        {
            svg.Append("<path d=\"").Append(path).Append('"').Append(Style(fill, stroke, thickness));
            if (dashes is { Length: > 0 })
            {
                var lengths = dashes.Select(dash => Spell(dash * thickness));
                svg.Append(" stroke-dasharray=\"").AppendJoin(' ', lengths).Append('"');
            }

            svg.Append("/>\n");
        }
    }

    private void DrawShapes(IEnumerable<string> shapes, OxyColor fill, OxyColor stroke, double thickness)
    {
        string markup = string.Concat(shapes);
        bool isVisible = fill.IsVisible() || (stroke.IsVisible() && thickness > 0);
        if (markup.Length > 0 && isVisible)
        {
            svg.Append("<g").Append(Style(fill, stroke, thickness)).Append('>').Append(markup).Append("</g>\n");
        }
    }
}
