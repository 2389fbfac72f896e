namespace BayesPS.Data;

/// <summary>What the body of a sample looks like, judged from its later rows, which are clear of titles.</summary>
internal sealed class SampleShape
{
    private const int MaxHeadingRows = 4;

    public SampleShape(List<SampleRow> sample)
    {
        Rows = sample.FindAll(row => !row.IsComment);
        Width = CommonestWidth(Rows);
        Regular = Rows.FindAll(row => row.Count == Width);
        int lastNumber = Regular.FindLastIndex(row => row.HasNumber) + 1;

        // A few footnotes must not count for more than the rows of a short table.
        bool endsInFootnotes = Regular.Count - lastNumber <= 4 && Regular.Count(row => row.HasNumber) >= 2;
        int end = endsInFootnotes ? lastNumber : Regular.Count;
        var body = Regular[(end / 2)..end];

        // Nor must the header, where files have been joined.
        int firstNumber = Regular.FindIndex(row => row.HasNumber);
        var heading = Regular[..Math.Clamp(firstNumber, 0, end / 2)];
        if (body.Exists(row => row.HasNumber) && heading.Count <= MaxHeadingRows)
        {
            body.RemoveAll(row => heading.Exists(row.Repeats));
        }

        Numeric = new bool[Width];
        for (int field = 0; field < Width; field++)
        {
            int numbers = 0;
            int texts = 0;
            foreach (var row in body)
            {
                numbers += row.IsNumber(field) ? 1 : 0;
                texts += row.IsText(field) ? 1 : 0;
            }

            Numeric[field] = numbers > 0 && numbers >= texts;
            HasNumbers |= Numeric[field];
            Used += numbers + texts > 0 ? 1 : 0;
        }
    }

    /// <summary>The rows that are not comments.</summary>
    public List<SampleRow> Rows { get; }

    /// <summary>The rows of the commonest width.</summary>
    public List<SampleRow> Regular { get; }

    public int Width { get; }

    /// <summary>For each field, whether it mostly holds numbers.</summary>
    public bool[] Numeric { get; }

    public bool HasNumbers { get; }

    /// <summary>How many fields hold anything.</summary>
    public int Used { get; }

    /// <summary>How many of the fields of numbers hold a number in this row, and how many hold text.</summary>
    public (int Numbers, int Texts) Compare(SampleRow row)
    {
        int numbers = 0;
        int texts = 0;
        for (int field = 0; field < Width; field++)
        {
            numbers += Numeric[field] && row.IsNumber(field) ? 1 : 0;
            texts += Numeric[field] && row.IsText(field) ? 1 : 0;
        }

        return (numbers, texts);
    }

    /// <summary>Whether a row has numbers, and no text, where numbers belong.</summary>
    public bool IsData(SampleRow row) => Compare(row) is ( > 0, 0);

    /// <summary>
    /// Whether a row holds units. A heading that is merged over both rows stands in the row of units too.
    /// </summary>
    public bool IsUnits(SampleRow row, SampleRow header)
    {
        bool IsUnit(string text, int field) =>
            text is "" or "-" || HeaderWords.IsUnit(text) || text == header.Texts.ElementAtOrDefault(field);

        bool hasTextOverNumbers = !row.HasNumber && Compare(row).Texts > 0;
        bool allAreUnits = !row.Texts.Where((text, field) => !IsUnit(text, field)).Any();
        return hasTextOverNumbers && allAreUnits && !row.Repeats(header);
    }

    /// <summary>
    /// Whether the only text where numbers belong is like (12.5) or &lt;0.5, so that the row is data.
    /// </summary>
    public bool HoldsQualifiedNumbers(SampleRow row)
    {
        bool IsTextForNumber(int field) => field < Width && Numeric[field] && row.IsText(field);
        string[] texts = [.. row.Texts.Where((_, field) => IsTextForNumber(field))];
        return texts.Length > 0 && Array.TrueForAll(texts, NumberLookalike.IsQualified);
    }

    // Rows with numbers count for more than titles, and a tie goes to the later rows.
    private static int CommonestWidth(List<SampleRow> rows)
    {
        var votes = new Dictionary<int, int>();
        int width = 0;
        foreach (var row in rows)
        {
            int weight = 2 * row.Numbers >= row.Filled ? 3 : 1;
            votes[row.Count] = votes.GetValueOrDefault(row.Count) + weight;
            if (votes[row.Count] >= votes.GetValueOrDefault(width))
            {
                width = row.Count;
            }
        }

        return width;
    }
}
