using OxyPlot;
using OxyPlot.Axes;

namespace BayesPS.Reporting;

/// <summary>What the colours of a map stand for.</summary>
internal sealed record Colouring(string Quantity, OxyPalette Palette)
{
    /// <summary>The values at the two ends of the palette. Without them it spans the values that are drawn.</summary>
    public (double Lowest, double Highest)? Limits { get; init; }

    /// <summary>Whether the values are logarithms of ratios, which the colour bar shows as ratios.</summary>
    public bool LogRatios { get; init; }

    /// <summary>Whether places far from every site are drawn paler.</summary>
    public bool Fades { get; init; } = true;

    /// <summary>A value round which a surface has a line.</summary>
    public double? Contour { get; init; }

    /// <summary>Multiplies the values where they are written, such as 1,000 for a rate per 1,000.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>Follows each value where it is written.</summary>
    public string Suffix { get; init; } = "";

    /// <summary>A colour for borders that shows on the palette.</summary>
    public OxyColor BorderColour =>
        IsDark(Palette.Colors[Palette.Colors.Count / 2]) ? MapBorders.LightLine : MapBorders.DarkLine;

    public static bool IsDark(OxyColor colour) => (0.299 * colour.R) + (0.587 * colour.G) + (0.114 * colour.B) < 140;

    /// <summary>Whether a value can be drawn: it is there, and its axis would not overflow.</summary>
    public static bool IsDrawable(double value) => Math.Abs(value) < 1e300;

    /// <summary>The same with limits: its own, or else those of these values.</summary>
    public Colouring Spanning(IEnumerable<double> values)
    {
        if (Limits is not null)
        {
            return this;
        }

        double[] drawable = [.. values.Where(IsDrawable).DefaultIfEmpty()];
        return this with { Limits = (drawable.Min(), drawable.Max()) };
    }

    public OxyColor ColourOf(double value)
    {
        var (lowest, highest) = Limits!.Value;
        double share = highest > lowest ? (value - lowest) / (highest - lowest) : 0.5;
        int shades = Palette.Colors.Count;
        return Palette.Colors[Math.Clamp((int)(share * shades), 0, shades - 1)];
    }

    public string Spell(double value) => Wording.Number(Factor * value) + Suffix;

    public Axis ToBar(AxisPosition position)
    {
        var bar = Scales.ColourBar(Quantity, Palette, Limits!.Value.Lowest, Limits.Value.Highest, position, LogRatios);
        if (!LogRatios)
        {
            bar.LabelFormatter = value => Scales.Label(Factor * value, Factor * bar.ActualMajorStep) + Suffix;
        }

        return bar;
    }
}
