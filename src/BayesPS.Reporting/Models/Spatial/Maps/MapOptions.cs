using BayesPS.Engine.Spatial;

namespace BayesPS.Reporting;

/// <summary>The cmdlet parameters that maps take.</summary>
internal static class MapOptions
{
    /// <summary>The value whose exceedance is mapped.</summary>
    public const string Threshold = nameof(Threshold);

    /// <summary>The borders. Its value here is the file's content, an <see cref="OutlineSource"/>.</summary>
    public const string Outline = nameof(Outline);

    /// <summary>The outline that was given, if any, for a map of these places.</summary>
    public static Outline? OutlineAround(PictureOptions options, MapPlaces places) =>
        (options.Given.GetValueOrDefault(Outline) as OutlineSource)?.Around(places, options.Warn, options.Cancellation);
}
