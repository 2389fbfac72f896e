using BayesPS.Data;

namespace BayesPS.Cmdlets;

/// <summary>Reads labels as 1 for an event and 0 otherwise.</summary>
/// <param name="named">The label of an event; null for true or yes.</param>
internal sealed class EventLabels(string? named)
{
    private const int MaxRemembered = 20;

    private readonly List<string> others = [];
    private bool sawEvent;

    /// <summary>The label that was counted; null if no labels were read.</summary>
    public string? Event { get => field ?? named; private set; }

    public static bool HoldsYesOrNo(Column column)
    {
        string?[] texts = [.. column.ToValues().Select(value => value?.ToString()).Where(text => text is not null)];
        return texts.Length > 0 && Array.TrueForAll(texts, text => Truth(text) is not null);
    }

    /// <summary>The events in a column without missing cells; null if it begins with a number.</summary>
    public double[]? TryRead(Column column)
    {
        string?[] texts = column.ToTexts();
        if (named is not null)
        {
            return Array.ConvertAll(texts, Match);
        }

        if (Event is null && texts.Length > 0 && CellText.Parse(texts[0]!).IsNumber)
        {
            return null;
        }

        double[] events = new double[texts.Length];
        for (int row = 0; row < events.Length; row++)
        {
            if (Truth(texts[row]) is not { } isEvent)
            {
                string expected = Event is null ? "not a number" : "neither true nor false, yes nor no";
                throw column.Fault(
                    row,
                    "NotANumber",
                    $"{RowSource.Quote(texts[row])} is {expected}. Correct it or, to count one label, give -Event.");
            }

            Event ??= bool.TryParse(texts[row], out _) ? bool.TrueString : "yes";
            events[row] = isEvent ? 1 : 0;
        }

        return events;
    }

    /// <summary>A misspelt -Event must not pass as one that never happened.</summary>
    public void Check(string column, Action<string> warn)
    {
        string found = $"Column '{column}' holds {ColumnNames.List(others)}";
        if (named is not null && !sawEvent && others.Count > 1)
        {
            throw new DataException("EventNotFound", $"{found}, but never '{named}'. Give one of those to -Event.");
        }

        if (named is not null && !sawEvent)
        {
            warn($"{found} in every row, and never '{named}'. Check the spelling of -Event.");
        }
        else if (others.Count > 1)
        {
            warn($"{found} besides '{named}'. All count as trials without the event; filter out any that are not.");
        }
    }

    private static bool? Truth(string? text) => text?.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "1" => true,
        "FALSE" or "NO" or "N" or "0" => false,
        _ => null,
    };

    private double Match(string? text)
    {
        if (string.Equals(text, named!.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            sawEvent = true;
            return 1;
        }

        if (others.Count < MaxRemembered && !others.Contains(text!, StringComparer.OrdinalIgnoreCase))
        {
            others.Add(text!);
        }

        return 0;
    }
}
