using BayesPS.Data;
using BayesPS.Engine.Linear;

namespace BayesPS.Cmdlets;

/// <summary>Reads a column of yes and no, however it is spelt.</summary>
internal static class OutcomeColumn
{
    /// <summary>Each row's answer. The rows must be complete.</summary>
    public static bool[] ToOutcomes(this Column column)
    {
        string?[] texts = column.HoldsNumbers
            ? Array.ConvertAll(column.ToNumbers(), Variable.LabelOf)
            : column.ToTexts();
        return [.. texts.Select((text, row) => Outcomes.Parse(text) ?? throw column.Fault(
            row, "NotAnOutcome", $"'{text}' is neither yes nor no. Write 0 or 1, true or false, or yes or no."))];
    }
}
