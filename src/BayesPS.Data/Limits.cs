namespace BayesPS.Data;

/// <summary>The sizes past which a file is refused.</summary>
internal static class Limits
{
    /// <summary>Bytes of a file, on disk or unpacked.</summary>
    public const long FileBytes = 4L << 30;

    /// <summary>Bytes of what must be held whole: a JSON document, a workbook, or a pipe.</summary>
    public const long HeldBytes = 512L << 20;

    /// <summary>Characters of a line, or bytes of a row whose quoted cells span lines.</summary>
    public const int LineLength = 16 << 20;

    public const int Columns = 100_000;

    public static DataException TooLarge(string file, long limit) => new(
        "FileTooLarge",
        $"{file} holds more than the limit of {limit >> 20} MB, on disk or unpacked. "
        + "Split it into several CSV files, or pipe its rows in.");

    public static DataException LineTooLong(string place) => new(
        "LineTooLong",
        $"{place} is longer than the limit of {LineLength >> 20} MB. "
        + "Check that the file is a table with a row a line, and that its quotes are closed.");

    public static void CheckColumns(int count, string place)
    {
        if (count > Columns)
        {
            throw new DataException(
                "TooManyColumns",
                $"{place} has more than the limit of {Columns} columns. Put each observation on a row of its own.");
        }
    }
}
