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

    public Axis ToBar(AxisPosition position) =>
        Scales.ColourBar(Quantity, Palette, Limits!.Value.Lowest, Limits.Value.Highest, position, LogRatios);
}
