using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace BayesPS.Data;

/// <summary>Finds a text file's encoding: by its mark, by the user's word, or by what its bytes allow.</summary>
internal static class Encodings
{
    /// <summary>What undecodable bytes become: a noncharacter, which no text holds.</summary>
    public const char Undecodable = '\uFFFF';

    private const int ChunkBytes = 1 << 15;
    private const int Utf8Page = 65001;
    private const int Utf16Page = 1200;
    private const int Utf16BigPage = 1201;
    private const int Utf32Page = 12000;
    private const int Utf32BigPage = 12001;

    // Legacy text almost never happens to hold this many continuation bytes of valid UTF-8.
    private const int ProofOfUtf8 = 6;

    public static Encoding Find(InputFile file, ReadOptions options)
    {
        int page = file.Head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Utf32Page,
            [0, 0, 0xFE, 0xFF, ..] => Utf32BigPage,
            [0xFF, 0xFE, ..] => Utf16Page,
            [0xFE, 0xFF, ..] => Utf16BigPage,
            [0xEF, 0xBB, 0xBF, ..] => Utf8Page,
            _ => options.Encoding is { } name ? Named(name) : UnmarkedUtf16(file.Head) ?? Scan(file, options),
        };
        var encoding = (Encoding)(Lookup(page) ?? throw Unknown($"{page}")).Clone();
        encoding.DecoderFallback = new DecoderReplacementFallback(Undecodable.ToString());
        return encoding;
    }

    private static Encoding? Lookup(int page) => page switch
    {
        Utf8Page => Encoding.UTF8,
        Utf16Page or Utf16BigPage or Utf32Page or Utf32BigPage or 20127 or 28591 => Encoding.GetEncoding(page),
        _ => CodePage(page),
    };

    // Apart, so that the code pages load only for the files that need them.
    private static Encoding? CodePage(int page) =>
        page is > 0 and <= ushort.MaxValue ? CodePagesEncodingProvider.Instance.GetEncoding(page) : null;

    private static int Named(string name) => name.Replace("-", "", StringComparison.Ordinal).ToUpperInvariant() switch
    {
        "UTF8" or "UTF8BOM" or "UTF8NOBOM" => Utf8Page,
        "UNICODE" or "UTF16" or "UTF16LE" => Utf16Page,
        "BIGENDIANUNICODE" or "UTF16BE" => Utf16BigPage,
        "UTF32" or "UTF32LE" => Utf32Page,
        "BIGENDIANUTF32" or "UTF32BE" => Utf32BigPage,
        "ASCII" or "USASCII" => 20127,
        "LATIN1" or "ISO88591" => 28591,
        "ANSI" => CultureInfo.CurrentCulture.TextInfo.ANSICodePage,
        "OEM" => CultureInfo.CurrentCulture.TextInfo.OEMCodePage,
        ['C', 'P', .. var digits] when int.TryParse(digits, CultureInfo.InvariantCulture, out int page) => page,
        var digits when int.TryParse(digits, CultureInfo.InvariantCulture, out int page) => page,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(name)?.CodePage ?? throw Unknown(name),
    };

    private static DataException Unknown(string name) => new(
        "UnknownEncoding",
        $"No encoding '{name}'. Give -Encoding a name such as utf-8, utf-16, windows-1252, shift_jis or big5, "
        + "or a code page's number.");

    /// <summary>In UTF-16 every digit, delimiter and line ending has a zero byte, always on the same side.</summary>
    private static int? UnmarkedUtf16(byte[] head)
    {
        int even = 0;
        int odd = 0;
        for (int at = 0; at + 1 < head.Length; at += 2)
        {
            even += head[at] == 0 ? 1 : 0;
            odd += head[at + 1] == 0 ? 1 : 0;
        }

        if (20 * Math.Max(even, odd) <= head.Length)
        {
            return null;
        }

        if (odd > 4 * even)
        {
            return Utf16Page;
        }

        return even > 4 * odd ? Utf16BigPage : null;
    }

    /// <summary>UTF-8 unless some bytes rule it out, however late in the file they come.</summary>
    private static int Scan(InputFile file, ReadOptions options)
    {
        using var stream = file.Open();
        byte[] bytes = new byte[ChunkBytes];
        char[] decoded = new char[ChunkBytes];
        long continuations = 0;
        long sinceLineEnd = 0;
        for (int carried = 0; continuations < ProofOfUtf8;)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            var free = bytes.AsSpan(carried);
            int length = carried + stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
            bool last = length < bytes.Length;
            var status = Utf8.ToUtf16(
                bytes.AsSpan(0, length), decoded, out int read, out int written, replaceInvalidSequences: false, last);
            continuations += read - written;
            if (status == OperationStatus.InvalidData && continuations < ProofOfUtf8)
            {
                return Legacy(bytes.AsSpan(0, length), stream, file.Name, options);
            }

            // Reading will refuse binary data or an endless line, and JSON on one line is UTF-8 by its standard.
            var chunk = bytes.AsSpan(0, length);
            sinceLineEnd = chunk.ContainsAny("\r\n"u8) ? 0 : sinceLineEnd + length;
            if (last || sinceLineEnd > Limits.LineBytes || chunk[0] == 0)
            {
                break;
            }

            carried = length - read;
            bytes.AsSpan(read, carried).CopyTo(bytes);
        }

        return Utf8Page;
    }

    /// <summary>
    /// Whether well-formed letters far outnumber the stray bytes. Reading such a file then names the line at fault.
    /// </summary>
    private static bool IsDamagedUtf8(ReadOnlySpan<byte> sample)
    {
        int sound = 0;
        int stray = 0;
        for (int length; !sample.IsEmpty; sample = sample[length..])
        {
            bool decoded = Rune.DecodeFromUtf8(sample, out _, out length) == OperationStatus.Done;
            sound += decoded && length > 1 ? 1 : 0;
            stray += decoded ? 0 : 1;
        }

        return sound >= 2 * stray;
    }

    private static int Legacy(ReadOnlySpan<byte> chunk, Stream rest, string name, ReadOptions options)
    {
        byte[] more = new byte[ChunkBytes];
        int added = rest.ReadAtLeast(more, more.Length, throwOnEndOfStream: false);
        byte[] sample = [.. chunk, .. more.AsSpan(0, added), (byte)'\n'];
        if (IsDamagedUtf8(sample))
        {
            return Utf8Page;
        }

        var (page, plausible) = LegacyCodePages.Choose(sample);
        if (!plausible && !sample.Contains((byte)0))
        {
            options.Warn?.Invoke(
                $"The encoding of {name} is not clear; it was read as code page {page}. "
                + "If its letters look wrong, give -Encoding, such as windows-1250, windows-1251 or windows-1252.");
        }

        return page;
    }
}
