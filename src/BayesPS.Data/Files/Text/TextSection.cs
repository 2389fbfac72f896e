namespace BayesPS.Data;

/// <summary>
/// The lines of a text file that hold one table: after line <paramref name="Skip"/>, up to and including
/// <paramref name="Last"/>.
/// </summary>
internal sealed record TextSection(string Name, long Skip, long Last = long.MaxValue)
{
    /// <summary>Whether a line is like "tab delimited⇥sites", which opens a table in the MagIC format.</summary>
    public static bool OpensMagic(string line) => MagicName(line) is not null;

    /// <summary>
    /// Whether a line is one of the slashes that enclose the values, which may have words after it. With numbers after
    /// it, it is a row.
    /// </summary>
    public static bool IsSlash(string line)
    {
        if (line.AsSpan().Trim() is not (['/' or '／'] or ['/', ' ' or '\t' or ',', ..]))
        {
            return false;
        }

        bool isDelimited = line.AsSpan().ContainsAny(',', '\t');
        return line.Any(char.IsLetter) ? !isDelimited : !line.Any(char.IsDigit);
    }

    public static List<TextSection> Magic(TextLines lines)
    {
        var sections = new List<TextSection>();
        bool open = false;
        while (lines.ReadLine() is { } line)
        {
            string? name = MagicName(line);
            if (open && (name is not null || line.StartsWith(">>>>", StringComparison.Ordinal)))
            {
                sections[^1] = sections[^1] with { Last = lines.Line - 1 };
                open = false;
            }

            if (name is not null)
            {
                sections.Add(new(name, lines.Line + (HeaderRows(line) ?? 1) - 1));
                open = true;
            }
        }

        return sections;
    }

    /// <summary>
    /// The blocks of numbers between slashes, named 1, 2…. What stands before the first slash and after the last is
    /// remarks, unless nothing else holds numbers.
    /// </summary>
    public static List<TextSection> Slashed(TextLines lines, ReadOptions options, RowSource source)
    {
        var blocks = new List<(long Skip, long Last)>();
        long numbersAbove = 0;
        long top = lines.Line;
        long start = top;
        bool numbers = false;
        while (lines.ReadLine() is { } line)
        {
            if (!IsSlash(line))
            {
                bool holds = (!numbers || start == top) && HoldsOnlyNumbers(line);
                numbers |= holds;
                numbersAbove += holds && start == top ? 1 : 0;
                continue;
            }

            if (numbers)
            {
                blocks.Add((start, lines.Line - 1));
            }

            start = lines.Line;
            numbers = false;
        }

        if (blocks.Count > 1 && blocks[0].Skip == top)
        {
            // One number above the values is a year or a count; more may be data.
            if (numbersAbove > 1)
            {
                options.Warn?.Invoke(
                    $"{source.Locate(blocks[0].Last + 1)} opens the values with a slash; "
                    + "the numbers before it were left out.");
            }

            blocks.RemoveAt(0);
        }

        if (numbers && (blocks.Count == 0 || blocks[0].Skip == top))
        {
            options.Warn?.Invoke(
                $"{source.Locate(start)} opens the values with a slash, but none closes them. "
                + "Check that the file is whole.");
            blocks = [(start, long.MaxValue)];
        }
        else if (numbers)
        {
            options.Warn?.Invoke(
                $"{source.Locate(start)} closes the values with a slash; the numbers after it were left out.");
        }

        return [.. blocks.Select((block, index) => new TextSection($"{index + 1}", block.Skip, block.Last))];
    }

    /// <summary>The sections that <c>-Table</c> names, which it need not do if all have one name.</summary>
    public static List<TextSection> Choose(List<TextSection> sections, string? wanted, string file)
    {
        string[] names = [.. sections.Select(section => section.Name).Distinct(StringComparer.OrdinalIgnoreCase)];
        string listed = ColumnNames.List(names);
        if (wanted is null && names.Length > 1)
        {
            throw new DataException("TableNotChosen", $"{file} holds several tables: {listed}. Name one with -Table.");
        }

        var chosen = sections.FindAll(
            section => wanted is null || section.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (chosen.Count == 0)
        {
            throw new DataException("TableNotFound", $"{file} has no table '{wanted}'. Its tables are {listed}.");
        }

        return chosen;
    }

    // Without a decimal point, numbers parted by slashes are a date.
    private static bool HoldsOnlyNumbers(string line)
    {
        char[] separators = [' ', '\t', ';', ',', line.Contains('.') ? '/' : ' '];
        string[] words = line.Split(separators, StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0 && Array.TrueForAll(words, word => CellText.Parse(word).IsNumber);
    }

    private static string? MagicName(string line)
    {
        if (!line.StartsWith("tab", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string[] fields = line.Split('\t', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        bool namesFormat = fields[0].ToUpperInvariant() is "TAB" or "TAB DELIMITED";
        return namesFormat && (fields.Length == 2 || HeaderRows(line) is not null) ? fields[1] : null;
    }

    /// <summary>
    /// The database's export says "4 headers": the columns' groups, titles and types, then their names.
    /// </summary>
    private static int? HeaderRows(string line) =>
        line.Split('\t', StringSplitOptions.TrimEntries) is [_, _, [>= '1' and <= '9', ' ', 'h' or 'H', ..] note, ..]
            ? note[0] - '0'
            : null;
}
