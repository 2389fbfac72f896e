using System.Buffers.Binary;
using System.IO.Compression;

namespace BayesPS.Data;

/// <summary>A file that can be read from its start any number of times, unpacked if it is gzip.</summary>
internal sealed class InputFile
{
    private const int HeadBytes = 4096;

    private readonly byte[]? held;
    private readonly bool gzip;

    public InputFile(string path, CancellationToken cancellation)
    {
        (Path, Name, Cancellation) = (path, System.IO.Path.GetFileName(path), cancellation);
        using (var file = OpenShared())
        {
            // A pipe can be read only once.
            held = file.CanSeek ? null : Hold(file);
        }

        using var stored = OpenStored();
        if (stored.Length > Limits.FileBytes)
        {
            throw Limits.TooLarge(Name, Limits.FileBytes);
        }

        Head = ReadHead(stored);
        gzip = Head is [0x1F, 0x8B, ..];
        if (gzip)
        {
            CheckPacked(stored);
            using var unpacked = Open();
            Head = ReadHead(unpacked);
        }
    }

    public string Path { get; }

    public string Name { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The first bytes of the content.</summary>
    public byte[] Head { get; }

    public Stream Open() => gzip ? new GZipStream(OpenStored(), CompressionMode.Decompress) : OpenStored();

    /// <summary>The content as a stream that can seek, for formats that are read whole.</summary>
    public Stream OpenWhole()
    {
        var stream = Open();
        if (stream.CanSeek && stream.Length <= Limits.HeldBytes)
        {
            return stream;
        }

        using (stream)
        {
            return stream.CanSeek ? throw Limits.TooLarge(Name, Limits.HeldBytes) : new MemoryStream(Hold(stream));
        }
    }

    private static byte[] ReadHead(Stream stream)
    {
        byte[] head = new byte[HeadBytes];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    // Excel keeps a workbook open for writing, and allows only readers that allow that.
    private FileStream OpenShared() => new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private Stream OpenStored() => held is null ? OpenShared() : new MemoryStream(held, writable: false);

    private byte[] Hold(Stream stream)
    {
        using var copy = new MemoryStream();
        Drain(stream, copy, Limits.HeldBytes);
        return copy.ToArray();
    }

    private long Drain(Stream stream, Stream target, long limit)
    {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            Cancellation.ThrowIfCancellationRequested();
            total += read;
            target.Write(buffer, 0, total <= limit ? read : throw Limits.TooLarge(Name, limit));
        }

        return total;
    }

    /// <summary>GZipStream ends quietly where a file was cut short, so the size is checked against the last four bytes, which give the last member's.</summary>
    private void CheckPacked(Stream stored)
    {
        try
        {
            using var unpacked = Open();
            long size = Drain(unpacked, Stream.Null, Limits.FileBytes);
            Span<byte> trailer = stackalloc byte[4];
            stored.Position = Math.Max(0, stored.Length - trailer.Length);
            stored.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
            uint declared = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
            if (size == 0 || (declared != (uint)size && !(declared < size && HasSecondMember(stored))))
            {
                throw new InvalidDataException();
            }
        }
        catch (InvalidDataException)
        {
            throw new DataException("DamagedFile", $"{Name} is a gzip file that is empty, damaged or cut short. Fetch or pack it again.");
        }
    }

    /// <summary>Whether the opening bytes of a member recur, as when packed files have been joined.</summary>
    private bool HasSecondMember(Stream stored)
    {
        const int signature = 4;
        byte[] buffer = new byte[1 << 16];
        for (long position = 1; position < stored.Length; position += buffer.Length - signature)
        {
            Cancellation.ThrowIfCancellationRequested();
            stored.Position = position;
            if (buffer.AsSpan(0, stored.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)).IndexOf(Head.AsSpan(0, signature)) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
