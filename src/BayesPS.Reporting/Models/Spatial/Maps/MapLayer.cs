using OxyPlot;
using OxyPlot.Annotations;

namespace BayesPS.Reporting;

/// <summary>Part of a map that draws on the canvas itself. Layers lie in the order added, beneath any dots.</summary>
internal sealed class MapLayer : Annotation
{
    private readonly Action<SvgCanvas, MapLayer> draw;

    public MapLayer(Action<SvgCanvas, MapLayer> draw)
    {
        this.draw = draw;
        Layer = AnnotationLayer.BelowSeries;
    }

    public ScreenPoint Project((double X, double Y) point) => new(XAxis!.Transform(point.X), YAxis!.Transform(point.Y));

    public ScreenPoint[] Project((double X, double Y)[] ring) => Array.ConvertAll(ring, Project);

    /// <summary>The place that a point of the picture shows.</summary>
    public (double X, double Y) Locate(ScreenPoint point) =>
        (XAxis!.InverseTransform(point.X), YAxis!.InverseTransform(point.Y));

    public override void Render(IRenderContext rc) => draw((SvgCanvas)rc, this);
}
