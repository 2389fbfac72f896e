namespace BayesPS.Data;

/// <summary>
/// Tells Windows-1250 from Windows-1252. Most bytes are letters in both, but often a vowel in one and a consonant in
/// the other (è and č), or a sign in one (³ and ł), so the letters beside them show which is meant.
/// </summary>
internal static class CentralEuropean
{
    /// <summary>The bytes that are letters in Windows-1250, but signs or nothing in Windows-1252.</summary>
    public static bool IsLetterOnlyThere(byte code) =>
        code is 0x8D or 0x8F or 0x9D or 0x9F or 0xA3 or 0xA5 or 0xAA or 0xAF
            or 0xB3 or 0xB9 or 0xBA or 0xBC or 0xBE or 0xBF;

    /// <summary>How many bytes speak for each of the two code pages.</summary>
    /// <param name="bytes">A sample that ends with an ASCII byte.</param>
    public static (int Central, int Western) CountEvidence(byte[] bytes)
    {
        int central = 0;
        int western = 0;
        for (int at = 0; at < bytes.Length - 1; at++)
        {
            if (bytes[at] >= 0x80)
            {
                char before = at > 0 ? char.ToLowerInvariant((char)bytes[at - 1]) : ' ';
                bool? isCentral = Judge(bytes[at], before, char.ToLowerInvariant((char)bytes[at + 1]));
                central += isCentral == true ? 1 : 0;
                western += isCentral == false ? 1 : 0;
            }
        }

        return (central, western);
    }

    private static bool IsVowel(char letter) => "aeiouyáéíóúý".Contains(letter);

    /// <summary>True if the byte reads better in Windows-1250, false if in Windows-1252, and null if alike.</summary>
    private static bool? Judge(byte code, char before, char after)
    {
        bool inWord = char.IsLetter(before) || char.IsLetter(after);
        bool endsWord = !char.IsLetter(after);

        // Each case names the character as Windows-1252 has it, and its comment as Windows-1250 does.
        char lowerCase = (char)(code is >= 0xC0 and < 0xDF ? code + 0x20 : code);
        return lowerCase switch
        {
            _ when !inWord => null,
            'è' => IsVowel(after) || endsWord || (IsVowel(before) && before is not ('i' or 'u')), // č
            'ø' => (IsVowel(after) && after != 'y') || (IsVowel(before) && before != 'y'), // ř
            'æ' => IsVowel(before) || IsVowel(after) || before == '\u009C', // ć
            'ò' => IsVowel(after) || (IsVowel(before) && before != 'i'), // ň
            'ì' or 'ù' => !endsWord || before is 'b' or 'k' or 'm' or 'n' or 'v', // ě ů
            'ñ' => !IsVowel(after), // ń
            'ã' => after is not ('o' or 'e' or 's') && !endsWord, // ă
            'õ' => after != 'e', // ő
            'ê' => (before == 'i' || after is 'b' or 'd' or 'g' or 'k' or 'p') ? true : null, // ę
            'þ' => char.IsLetter(before), // ţ
            'ª' or 'º' => !endsWord || IsVowel(before), // Ş ş
            '³' or '¹' => !endsWord || before is not ('m' or 't' or 'n'), // ł ą
            '¿' => char.IsLetter(before), // ż
            '\u009C' or '\u008C' => after is not ('u' or 'i'), // ś Ś, or œ Œ
            '±' or '¶' => char.IsLetter(before) && !endsWord ? true : null, // ą ś in ISO 8859-2
            'à' or 'å' or 'ð' => false,
            _ => IsLetterOnlyThere(code) && (!endsWord || code is 0x9D or 0x9F or 0xBE) ? true : null,
        };
    }
}
