using System.Buffers.Binary;
using System.IO.Compression;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>
/// Encodes pixels as PNG. OxyPlot's encoder does not compress, which makes a fine grid megabytes long.
/// </summary>
internal static class Png
{
    private const uint CrcPolynomial = 0xEDB88320;

    /// <param name="pixel">The colour in a column and a row, from the top left.</param>
    public static byte[] Encode(int width, int height, Func<int, int, OxyColor> pixel)
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            // Each row begins with a zero, for "no filter".
            byte[] line = new byte[1 + (4 * width)];
            for (int row = 0; row < height; row++)
            {
                for (int column = 0; column < width; column++)
                {
                    var colour = pixel(column, row);
                    ReadOnlySpan<byte> channels = [colour.R, colour.G, colour.B, colour.A];
                    channels.CopyTo(line.AsSpan(1 + (4 * column)));
                }

                deflate.Write(line);
            }
        }

        // Eight bits a channel, and colour type 6: red, green, blue and alpha.
        byte[] header = [.. BigEndian((uint)width), .. BigEndian((uint)height), 8, 6, 0, 0, 0];
        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR"u8, header),
            .. Chunk("IDAT"u8, packed.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] content)
    {
        byte[] body = [.. type, .. content];
        uint crc = uint.MaxValue;
        foreach (byte value in body)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * CrcPolynomial);
            }
        }

        return [.. BigEndian((uint)content.Length), .. body, .. BigEndian(~crc)];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
