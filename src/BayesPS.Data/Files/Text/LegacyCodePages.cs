namespace BayesPS.Data;

/// <summary>
/// Chooses among Windows-1252, Windows-1250, Shift-JIS and Big5. Each is scored by the share of non-ASCII bytes that
/// would be its everyday characters, which these standards keep in blocks of their own.
/// </summary>
internal static class LegacyCodePages
{
    private const double Plausible = 0.7;

    // A pair that an encoding forbids outweighs many that it allows.
    private const double Forbidden = -4;

    /// <param name="bytes">A sample that ends with an ASCII byte.</param>
    public static (int Page, bool Plausible) Choose(byte[] bytes)
    {
        var evidence = CentralEuropean.CountEvidence(bytes);
        bool isCentral = evidence.Central > evidence.Western;
        double latin = Latin(bytes, isCentral);
        double japanese = DoubleByte(bytes, ShiftJis);
        double chinese = DoubleByte(bytes, Big5);
        double best = Math.Max(latin, Math.Max(japanese, chinese));
        bool plausible = best >= Plausible;
        if (best == latin || best < Plausible / 2)
        {
            // Windows-1250 is never certain, for the Turkish and Baltic code pages look much like it.
            bool mayBeCentral = evidence.Central > 0 && 4 * evidence.Central >= evidence.Western;
            return (isCentral && plausible ? 1250 : 1252, plausible && !mayBeCentral);
        }

        return best == japanese ? (932, plausible) : (950, plausible && !MayBeEuc(bytes));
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

                pairs++;
                at++;
            }
        }

        return pairs >= 4;
    }

    /// <summary>Latin accents stand among ASCII letters, and signs stand alone; neither comes in long runs.</summary>
    private static double Latin(byte[] bytes, bool isCentral)
    {
        double score = 0;
        int count = 0;
        int start = 0;
        while (start < bytes.Length)
        {
            int run = bytes.AsSpan(start).IndexOfAnyInRange((byte)0, (byte)0x7F);
            bool afterLetter = start > 0 && char.IsAsciiLetter((char)bytes[start - 1]);
            bool inWord = afterLetter || char.IsAsciiLetter((char)bytes[start + run]);
            foreach (byte code in bytes.AsSpan(start, run))
            {
                bool isCentralLetter = isCentral && inWord && CentralEuropean.IsLetterOnlyThere(code);
                double share = isCentralLetter ? 1 : WesternCharacter(code, inWord, isAlone: run == 1);
                score += run > 3 ? 0 : share;
            }

            count += run;
            start += run + 1;
        }

        return score / Math.Max(1, count);
    }

    private static double WesternCharacter(byte code, bool inWord, bool isAlone)
    {
        bool isUndefined = code is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D;
        bool isLetter = code is >= 0xC0 or 0x8A or 0x8C or 0x8E or 0x9A or 0x9C or 0x9E;
        bool isCommonSign = code is 0x80 or 0x85 or 0x89 or (>= 0x91 and <= 0x97) or 0xA0 or 0xA3 or 0xA7 or 0xA9
            or 0xAB or (>= 0xB0 and <= 0xB5) or 0xB7 or (>= 0xB9 and <= 0xBE);
        if (isUndefined)
        {
            return Forbidden;
        }

        if (isLetter && inWord)
        {
            return 1;
        }

        if (isLetter)
        {
            return isAlone ? 0.8 : 0.3;
        }

        if (isCommonSign)
        {
            return isAlone ? 1 : 0.5;
        }

        return 0.2;
    }

    private static double DoubleByte(byte[] bytes, Func<byte, byte, (double Score, int Length)> judge)
    {
        double total = 0;
        int count = 0;
        for (int at = 0; at < bytes.Length - 1; at++)
        {
            if (bytes[at] >= 0x80)
            {
                var (score, length) = judge(bytes[at], bytes[at + 1]);
                total += score;
                count++;
                at += length - 1;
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
