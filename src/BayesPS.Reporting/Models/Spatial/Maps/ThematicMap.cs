namespace BayesPS.Reporting;

/// <summary>Some places, and a way to show a value at each: as dots, as cells or as regions.</summary>
internal abstract class ThematicMap
{
    /// <summary>A sentence for the caption of each of its charts.</summary>
    public string Note { get; init; } = "";

    /// <param name="values">One for each place; NaN where there is none.</param>
    /// <param name="caption">What the values are. How to read the map is added to it.</param>
    public Chart Draw(string title, Colouring colouring, double[] values, string caption)
    {
        var notes = new List<string> { caption, Note };
        var chart = Draw(title, colouring, values, notes);
        chart.Caption = string.Join(' ', notes.Where(note => note.Length > 0));
        return chart;
    }

    protected abstract Chart Draw(string title, Colouring colouring, double[] values, List<string> notes);
}
