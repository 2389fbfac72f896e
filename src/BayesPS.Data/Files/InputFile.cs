namespace BayesPS.Data;

/// <summary>A file that can be read from its start any number of times, unpacked if it is gzip.</summary>
internal sealed class InputFile
{
    private const int HeadBytes = 4096;
    private const int ChunkBytes = 1 << 16;

    private readonly MemoryStream? pipeContent;
    private readonly bool gzip;

    public InputFile(string path, Action<string>? warn, CancellationToken cancellation)
    {
        Path = path;
        Name = System.IO.Path.GetFileName(path);
        Cancellation = cancellation;
        pipeContent = MayBePipe() ? HoldPipeInBackground() : HoldIfPipe();

        using var stored = OpenStored();
        if (stored.Length > Limits.FileBytes)
        {
            throw Limits.FileTooLarge(Name);
        }

        Head = ReadHead(stored);
        gzip = Head is [0x1F, 0x8B, ..];
        if (gzip)
        {
            var check = new GzipCheck(OpenStored, Name, cancellation);
            Head = check.ReadHead(HeadBytes);
            check.Run(IsWorkbook, mayBeOneLine: IsWorkbook || MayBeJson(Head), warn);
        }
    }

    public string Path { get; }

    public string Name { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The first bytes of the content.</summary>
    public byte[] Head { get; }

    public bool IsZip => Head is [(byte)'P', (byte)'K', 3, 4, ..];

    public bool IsWorkbook
    {
        get
        {
            bool isCompoundDocument = Head is [0xD0, 0xCF, 0x11, 0xE0, ..];
            bool isOldestXls = Head is [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, ..];
            return IsZip || isCompoundDocument || isOldestXls;
        }
    }

    public Stream Open() => gzip ? GzipCheck.Unpack(OpenStored()) : OpenStored();

    /// <summary>The content of a workbook, as a stream that can seek.</summary>
    public Stream OpenSeekable()
    {
        if (gzip)
        {
            using var unpacked = Open();
            return Hold(unpacked, "a workbook");
        }

        var stored = OpenStored();
        if (stored.Length > Limits.HeldBytes)
        {
            stored.Dispose();
            throw Limits.TooLargeToHold(Name, "a workbook");
        }

        return stored;
    }

    private static bool MayBeJson(byte[] head) => head.AsSpan().ContainsAny((byte)'[', (byte)'{');

    private static byte[] ReadHead(Stream stream)
    {
        byte[] head = new byte[HeadBytes];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private bool MayBePipe() => new FileInfo(Path) is { Exists: true } and ({ Length: 0 } or { LinkTarget: not null });

    /// <summary>Opening or reading a pipe blocks until its writer acts, and Ctrl+C must still be heard.</summary>
    private MemoryStream? HoldPipeInBackground()
    {
        var reading = Task.Factory.StartNew(
            HoldIfPipe, Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return reading.WaitAsync(Cancellation).GetAwaiter().GetResult();
    }

    /// <summary>A pipe can be read only once, so its content is held.</summary>
    private MemoryStream? HoldIfPipe()
    {
        using var file = OpenShared();
        return file.CanSeek ? null : Hold(file, "a named pipe");
    }

    // Excel keeps a workbook open for writing, and allows only readers that allow that.
    private FileStream OpenShared() =>
        new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private Stream OpenStored() => pipeContent is null
        ? OpenShared()
        : new MemoryStream(pipeContent.GetBuffer(), 0, (int)pipeContent.Length, writable: false);

    private MemoryStream Hold(Stream stream, string kind)
    {
        var copy = new MemoryStream();
        byte[] buffer = new byte[ChunkBytes];
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            Cancellation.ThrowIfCancellationRequested();
            if (copy.Length + read > Limits.HeldBytes)
            {
                throw Limits.TooLargeToHold(Name, kind);
            }

            copy.Write(buffer, 0, read);
        }

        copy.Position = 0;
        return copy;
    }
}
