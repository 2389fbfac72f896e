using System.Globalization;

namespace BayesPS.Engine.Spatial;

/// <summary>Finds an outline's regions by the names that rows give them.</summary>
internal sealed class RegionNames(Outline outline)
{
    private readonly Dictionary<string, int> exact =
        outline.Regions.Index().ToDictionary(region => region.Item.Name, region => region.Index);

    private readonly ILookup<string, int> similar =
        outline.Regions.Index().ToLookup(region => Simplified(region.Item.Name), region => region.Index);

    /// <summary>The region of that name, or else the only one that differs in case or in leading zeros.</summary>
    public int? Find(string name)
    {
        if (exact.TryGetValue(name.Trim(), out int region))
        {
            return region;
        }

        int[] candidates = [.. similar[Simplified(name)]];
        return candidates.Length == 1 ? candidates[0] : null;
    }

    // A spreadsheet reads the code 037 as the number 37.
    private static string Simplified(string name) =>
        decimal.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal code)
            ? code.ToString("G29", CultureInfo.InvariantCulture)
            : name.Trim().ToUpperInvariant();
}
