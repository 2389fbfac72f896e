using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// Colours that stay apart for colour-blind readers: Okabe and Ito's for series, and scales that run from dark to
/// light.
/// </summary>
internal static class Theme
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1F2933");
    public static readonly OxyColor Muted = OxyColor.Parse("#5F6B7A");
    public static readonly OxyColor Faint = OxyColor.Parse("#A7B0BA");
    public static readonly OxyColor Grid = OxyColor.Parse("#E6E9ED");

    private const int Shades = 64;

    private static readonly OxyColor[] Colours =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse),
    ];
    private static readonly MarkerType[] Shapes =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    /// <summary>The most series that one chart can tell apart.</summary>
    public static int Distinct => Colours.Length;

    public static OxyColor Main => Colours[0];

    public static OxyColor Contrast => Colours[1];

    public static OxyPalette Level => OxyPalettes.Viridis(Shades);

    public static OxyPalette Doubt => OxyPalettes.Cividis(Shades);

    /// <summary>From blue for "surely not" through white to vermilion for "surely".</summary>
    public static OxyPalette Chance => OxyPalette.Interpolate(Shades, Main, OxyColor.Parse("#F2F2F2"), Contrast);

    public static OxyColor Colour(int series) => Colours[series % Colours.Length];

    public static MarkerType Shape(int series) => Shapes[series % Shapes.Length];

    public static OxyColor Wash(OxyColor colour) => OxyColor.FromAColor(56, colour);
}
