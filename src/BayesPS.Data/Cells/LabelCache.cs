using System.Runtime.CompilerServices;
using System.Text;

namespace BayesPS.Data;

/// <summary>Remembers recent labels, so that one which recurs is judged once and held once.</summary>
internal sealed class LabelCache
{
    private const int Slots = 1024;

    private readonly string?[] labels = new string?[Slots];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cell Read(ReadOnlySpan<byte> utf8)
    {
        // FNV-1a
        uint hash = 2166136261;
        foreach (byte part in utf8)
        {
            hash = (hash ^ part) * 16777619;
        }

        ref string? known = ref labels[(hash ^ (hash >> 16)) % Slots];
        if (known is not null && Ascii.Equals(utf8, known))
        {
            return new(CellKind.Text, 0, known);
        }

        var cell = CellText.Parse(Encoding.UTF8.GetString(utf8));
        known = cell.Kind == CellKind.Text ? (string?)cell.Source : known;
        return cell;
    }
}
