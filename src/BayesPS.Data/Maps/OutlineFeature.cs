using Ring = (double X, double Y)[];

namespace BayesPS.Data.Maps;

/// <summary>One feature of a file of borders.</summary>
/// <param name="Number">Its place in the file, from 1.</param>
/// <param name="Properties">Its attributes as text; null where one is empty.</param>
/// <param name="Polygons">Each is an outer ring and then its holes. A feature of points or lines has none.</param>
internal sealed record OutlineFeature(
    int Number, IReadOnlyDictionary<string, string?> Properties, IReadOnlyList<Ring[]> Polygons);
