using System.IO.Compression;

namespace BayesPS.Data;

/// <summary>
/// Judges a gzip file as <c>gzip -t</c> does: whole members, then nothing, zeros, or other bytes that draw a warning.
/// </summary>
/// <remarks>
/// GZipStream verifies each member's checksum, but ends in silence both where a file is cut short and where other bytes
/// follow. So it is given one byte more than the file has. After a whole member it stops at that byte, and inside a
/// member it asks for another.
/// </remarks>
internal sealed class GzipCheck(Func<Stream> openStored, string name, CancellationToken cancellation)
{
    private const int ChunkBytes = 1 << 18;

    public static Stream Unpack(Stream stored) => new GZipStream(stored, CompressionMode.Decompress);

    public byte[] ReadHead(int length)
    {
        try
        {
            using var unpacked = Unpack(openStored());
            byte[] head = new byte[length];
            return head[..unpacked.ReadAtLeast(head, length, throwOnEndOfStream: false)];
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    /// <summary>Unpacks the whole file, and stops as soon as it passes a limit.</summary>
    public void Run(bool isWorkbook, bool mayBeOneLine, Action<string>? warn)
    {
        using var stored = openStored();
        var input = new ExtendedInput(stored, singleBytesFrom: long.MaxValue);
        Drain(input, isWorkbook, mayBeOneLine);
        if (input.ReachedEnd)
        {
            return;
        }

        // The last member ended somewhere in the latest read. Going through that a byte at a time shows where.
        stored.Position = FindEndOfMembers(stored, input.LatestReadStart);
        long trailing = stored.Length - stored.Position;
        if (HoldsOnlyZeros(stored))
        {
            return;
        }

        // For gzip too, a single byte is the start of a member that was cut off.
        if (trailing == 1)
        {
            throw Damaged();
        }

        warn?.Invoke($"{name} has {trailing} trailing bytes that are not gzip data. They were ignored, as gzip does.");
    }

    private long FindEndOfMembers(Stream stored, long searchFrom)
    {
        stored.Position = 0;
        var input = new ExtendedInput(stored, singleBytesFrom: searchFrom);
        try
        {
            Drain(input, isWorkbook: false, mayBeOneLine: true);
            return input.LatestReadStart;
        }
        catch (DataException)
        {
            // The members are sound, so the trailing bytes began with the first of a member's two opening bytes.
            return input.LatestReadStart - 1;
        }
    }

    private void Drain(ExtendedInput input, bool isWorkbook, bool mayBeOneLine)
    {
        byte[] buffer = new byte[ChunkBytes];
        long total = 0;
        long sinceLineEnd = 0;
        try
        {
            using var unpacked = new GZipStream(input, CompressionMode.Decompress, leaveOpen: true);
            for (int read = unpacked.Read(buffer); read > 0; read = unpacked.Read(buffer))
            {
                cancellation.ThrowIfCancellationRequested();
                total += read;
                sinceLineEnd = buffer.AsSpan(0, read).ContainsAny("\r\n"u8) ? 0 : sinceLineEnd + read;
                CheckLimits(total, isWorkbook, mayBeOneLine ? 0 : sinceLineEnd);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    private void CheckLimits(long total, bool isWorkbook, long lineBytes)
    {
        if (isWorkbook && total > Limits.HeldBytes)
        {
            throw Limits.TooLargeToHold(name, "a workbook");
        }

        if (lineBytes > Limits.LineBytes)
        {
            throw Limits.LineTooLong($"A line of {name}");
        }

        if (total > Limits.FileBytes)
        {
            throw Limits.FileTooLarge(name);
        }
    }

    private bool HoldsOnlyZeros(Stream stream)
    {
        byte[] buffer = new byte[ChunkBytes];
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            cancellation.ThrowIfCancellationRequested();
            if (buffer.AsSpan(0, read).ContainsAnyExcept((byte)0))
            {
                return false;
            }
        }

        return true;
    }

    private DataException Damaged() =>
        new("DamagedFile", $"{name} is a gzip file that is damaged or cut short. Fetch or pack it again.");

    /// <summary>The file and then one more byte. Reading past that byte means that a member is incomplete.</summary>
    private sealed class ExtendedInput(Stream stored, long singleBytesFrom) : Stream
    {
        // It starts no member, and as the last byte of a member's size it would mean 2.7 GB.
        private const byte ExtraByte = 0xA5;

        public bool ReachedEnd { get; private set; }

        public long LatestReadStart { get; private set; }

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => Seek(value, 0); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (ReachedEnd)
            {
                throw new InvalidDataException();
            }

            LatestReadStart = stored.Position;
            int read = stored.Read(buffer, offset, (int)Math.Clamp(singleBytesFrom - LatestReadStart, 1, count));
            if (read > 0)
            {
                return read;
            }

            ReachedEnd = true;
            buffer[offset] = ExtraByte;
            return 1;
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
