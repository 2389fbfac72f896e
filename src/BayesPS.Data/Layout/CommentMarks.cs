namespace BayesPS.Data;

/// <summary>The marks that start a comment, and also some labels: # // % and !.</summary>
internal static class CommentMarks
{
    public static bool Starts(string text) =>
        text is ['#' or '%' or '!', ..] or ['/', '/', ..] && !CellText.IsSpreadsheetError(text);

    public static string Strip(string text) => text.TrimStart('#', '%', '!', '/').TrimStart();

    /// <summary>Whether the mark plainly belongs to a label, as in #12.</summary>
    public static bool IsAttached(string text) =>
        text is ['#', not (' ' or '#' or '\t'), ..] && !IsTypeLine(text);

    /// <summary>
    /// Whether text is set out as programs and people write remarks: "# checked", "## Results", "// old".
    /// </summary>
    public static bool ReadsAsRemark(string text) =>
        text is ['#', ' ' or '#' or '\t', ..] or ['/', '/', ..] && !text.StartsWith("# of ", StringComparison.Ordinal);

    /// <summary>Whether text is a mark and one word, as #tag and %N are.</summary>
    public static bool IsWord(string text) =>
        text.Length > 1 && char.IsLetterOrDigit(text[1]) && !text.ContainsAny(' ', ':', '=') && !IsTypeLine(text);

    /// <summary>The line with which Windows PowerShell's Export-Csv begins.</summary>
    public static bool IsTypeLine(string text) => text.StartsWith("#TYPE", StringComparison.Ordinal);
}
