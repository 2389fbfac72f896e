using BayesPS.Engine.Directional;
using BayesPS.Engine.Numerics;

namespace BayesPS.Cmdlets;

/// <summary>Names the random stream of an analysis of directions.</summary>
internal static class DirectionDigest
{
    // Angles and the vectors made from them differ in the last bits, and are the same data.
    private const int Decimals = 9;

    public static DataDigest Of(IEnumerable<Direction> directions)
    {
        var digest = new DataDigest();
        foreach (var (x, y, z) in directions)
        {
            digest.AddRow(Math.Round(x, Decimals), Math.Round(y, Decimals), Math.Round(z, Decimals));
        }

        return digest;
    }
}
