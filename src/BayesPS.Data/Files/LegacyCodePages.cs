namespace BayesPS.Data;

/// <summary>
/// Chooses among Windows-1252, Shift-JIS and Big5. Each is scored by the share of non-ASCII bytes that would be its
/// everyday characters, which all three standards keep in blocks of their own.
/// </summary>
internal static class LegacyCodePages
{
    private const double Plausible = 0.7;

    // A pair that an encoding forbids outweighs many that it allows.
    private const double Forbidden = -4;

    /// <param name="bytes">A sample that ends with an ASCII byte.</param>
    public static (int Page, bool Plausible) Choose(byte[] bytes)
    {
        double western = Western(bytes), japanese = DoubleByte(bytes, ShiftJis), chinese = DoubleByte(bytes, Big5);
        double best = Math.Max(western, Math.Max(japanese, chinese));
        int page = best == western || best < Plausible / 2 ? 1252 : best == japanese ? 932 : 950;
        return (page, best >= Plausible && !(page == 950 && MayBeEuc(bytes)));
    }

    /// <summary>
    /// Simplified Chinese and Korean text is valid Big5 too. But Big5 soon has a second byte in ASCII, or one of its
    /// simplest characters, whose first bytes those encodings keep for signs.
    /// </summary>
    private static bool MayBeEuc(byte[] bytes)
    {
        int pairs = 0;
        for (int at = 0; at < bytes.Length - 1; at++)
        {
            if (bytes[at] >= 0x80)
            {
                bool onlyBig5 = bytes[at] is >= 0xA4 and <= 0xA7 or >= 0xAA and <= 0xAF || bytes[at + 1] < 0x80;
                if (onlyBig5)
                {
                    return false;
                }

                (pairs, at) = (pairs + 1, at + 1);
            }
        }

        return pairs >= 4;
    }

    /// <summary>Western accents stand among ASCII letters, and signs stand alone; neither comes in long runs.</summary>
    private static double Western(byte[] bytes)
    {
        double score = 0, count = 0;
        for (int start = 0, end; start < bytes.Length; start = end + 1)
        {
            for (end = start; bytes[end] >= 0x80; end++)
            {
            }

            bool inWord = char.IsAsciiLetter((char)bytes[end]) || (start > 0 && char.IsAsciiLetter((char)bytes[start - 1]));
            for (int at = start; at < end; at++, count++)
            {
                score += end - start > 3 ? 0 : bytes[at] switch
                {
                    0x81 or 0x8D or 0x8F or 0x90 or 0x9D => Forbidden,
                    >= 0xC0 or 0x8A or 0x8C or 0x8E or 0x9A or 0x9C or 0x9E => inWord ? 1 : end - start == 1 ? 0.8 : 0.3,
                    0x80 or 0x85 or 0x89 or (>= 0x91 and <= 0x97) or 0xA0 or 0xA3 or 0xA7 or 0xA9 or 0xAB or (>= 0xB0 and <= 0xB5) or 0xB7 or (>= 0xB9 and <= 0xBE) => end - start == 1 ? 1 : 0.5,
                    _ => 0.2,
                };
            }
        }

        return score / Math.Max(1, count);
    }

    private static double DoubleByte(byte[] bytes, Func<byte, byte, (double Score, int Length)> judge)
    {
        double total = 0, count = 0;
        for (int at = 0; at < bytes.Length - 1; at++)
        {
            if (bytes[at] >= 0x80)
            {
                var (score, length) = judge(bytes[at], bytes[at + 1]);
                (total, count, at) = (total + score, count + 1, at + length - 1);
            }
        }

        return total / Math.Max(1, count);
    }

    private static (double, int) ShiftJis(byte lead, byte trail) => (lead, trail) switch
    {
        ( >= 0xA1 and <= 0xDF, _) => (0.45, 1), // half-width katakana
        (_, < 0x40 or 0x7F or > 0xFC) => (Forbidden, 1),
        (0x82 or 0x83, _) => (1, 2), // kana
        (0x81 or (>= 0x88 and <= 0x98), _) => (0.95, 2), // signs and first-level kanji
        (0x84 or 0x87 or (>= 0x99 and <= 0x9F) or (>= 0xE0 and <= 0xEA) or (>= 0xFA and <= 0xFC), _) => (0.3, 2),
        _ => (Forbidden, 1),
    };

    private static (double, int) Big5(byte lead, byte trail) => (lead, trail) switch
    {
        (_, < 0x40 or (> 0x7E and < 0xA1) or 0xFF) => (Forbidden, 1),
        ( >= 0xA1 and <= 0xC6, _) => (0.95, 2), // signs and frequent characters
        ( >= 0xC9 and <= 0xF9, _) => (0.3, 2),
        _ => (Forbidden, 1),
    };
}
