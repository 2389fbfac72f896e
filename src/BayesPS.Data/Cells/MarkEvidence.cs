namespace BayesPS.Data;

/// <summary>The decimal marks that a source's first rows plainly use, in any column.</summary>
internal sealed class MarkEvidence
{
    private bool points, commas;

    public bool OnlyCommas => commas && !points;

    public void See(CellKind kind)
    {
        points |= kind == CellKind.Point;
        commas |= kind == CellKind.Comma;
    }
}
