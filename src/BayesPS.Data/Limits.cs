namespace BayesPS.Data;

/// <summary>The sizes past which a file is refused.</summary>
internal static class Limits
{
    /// <summary>Bytes of a file, on disk or unpacked.</summary>
    public const long FileBytes = 4L << 30;

    /// <summary>Bytes of what cannot be read as a stream: a workbook, or a pipe.</summary>
    public const long HeldBytes = 512L << 20;

    /// <summary>Characters of a line or a JSON value, or bytes of a row whose quoted cells span lines.</summary>
    public const int LineLength = 16 << 20;

    /// <summary>So many bytes without a line end are past <see cref="LineLength"/> in any encoding.</summary>
    public const long LineBytes = 4L * LineLength;

    public const int Columns = 100_000;

    // Beyond this share of the heap, collections take most of the time until the memory runs out.
    private const double UsableShare = 0.85;

    private static long AvailableBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static DataException FileTooLarge(string file) => new(
        "FileTooLarge",
        $"{file} holds more than the limit of {FileBytes >> 30} GB for a file, on disk or unpacked. "
        + "Split it into several files, or pipe its rows in.");

    public static DataException TooLargeToHold(string file, string kind) => new(
        "FileTooLarge",
        $"{file} holds more than the limit of {HeldBytes >> 20} MB for {kind}. "
        + $"Save the table as a CSV file, which may have {FileBytes >> 30} GB.");

    public static DataException LineTooLong(string place) => new(
        "LineTooLong",
        $"{place} is longer than the limit of {LineLength >> 20} MB. "
        + "Check that the file is a table with a row a line, and that its quotes are closed.");

    public static DataException OutOfMemory(string file) => new(
        "OutOfMemory",
        $"{file} does not fit in the {AvailableBytes >> 20} MB of memory that this process may use. Give it to a "
        + "command's -Path and name the columns to use, so that only those are held, or split it.");

    public static void CheckColumns(int count, string place)
    {
        if (count > Columns)
        {
            throw new DataException(
                "TooManyColumns",
                $"{place} has more than the limit of {Columns} columns. Put each observation on a row of its own.");
        }
    }

    /// <summary>Refuses to read on when what is held has nearly filled the heap.</summary>
    public static void CheckMemory(string file)
    {
        double usable = UsableShare * AvailableBytes;
        if (GC.GetTotalMemory(forceFullCollection: false) < usable)
        {
            return;
        }

        GC.Collect();
        if (GC.GetTotalMemory(forceFullCollection: false) > 0.95 * usable)
        {
            throw OutOfMemory(file);
        }
    }
}
