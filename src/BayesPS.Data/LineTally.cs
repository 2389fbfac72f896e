namespace BayesPS.Data;

/// <summary>Counts the lines or rows that were treated in one way, so that a single message can tell of them.</summary>
internal sealed class LineTally
{
    private string? firstText;

    public long Count { get; private set; }

    public long First { get; private set; }

    public void Add(long line, string? text = null)
    {
        if (Count == 0)
        {
            First = line;
            firstText = text;
        }

        Count++;
    }

    /// <summary>
    /// Says "Line 5 of a.csv ('Total') was left out, with 2 more like it." and then the remedy, if any
    /// line was counted, and starts again from none.
    /// </summary>
    public void Tell(Action<string>? listener, RowSource source, string treatment, string? remedy = null)
    {
        if (Count == 0)
        {
            return;
        }

        string quoted = firstText is null ? "" : $" ({RowSource.Quote(firstText)})";
        string others = Count > 1 ? $", with {Count - 1} more like it" : "";
        listener?.Invoke($"{source.Locate(First)}{quoted} {treatment}{others}. {remedy}".TrimEnd());
        Count = 0;
    }
}
