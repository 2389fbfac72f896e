namespace BayesPS.Data;

/// <summary>The decimal marks that a source's first rows plainly use, in any column.</summary>
internal sealed class MarkEvidence
{
    private bool points, commas;

    public bool OnlyCommas => commas && !points;

    /// <summary>Whether semicolons part the columns, as they do where the comma is the decimal mark.</summary>
    public bool Semicolons { get; set; }

    public bool HintsAtCommas => Semicolons && !points;

    public void See(CellKind kind)
    {
        points |= kind == CellKind.Point;
        commas |= kind == CellKind.Comma;
    }
}
