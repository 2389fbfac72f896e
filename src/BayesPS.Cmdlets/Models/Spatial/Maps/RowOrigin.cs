using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>
/// What a predicted row knows beyond its columns. It rides in the property that holds the row's estimate, so it
/// survives Where-Object and Sort-Object, and stays out of Export-Csv and ConvertTo-Json. A copy of the row has none.
/// </summary>
internal sealed class RowOrigin(PredictionSource source)
{
    public PredictionSource Source => source;

    /// <summary>For a region's row: its index in the outline.</summary>
    public int? Region { get; init; }

    /// <summary>The coordinates as they were read; null for a row that was not predicted.</summary>
    public (double X, double Y)? Place { get; init; }

    /// <summary>The coordinates' cells as they went out, to tell whether the user has changed them since.</summary>
    public (object? X, object? Y) WrittenPlace { get; init; }

    public static RowOrigin? Of(PSObject row) => row.BaseObject is PSCustomObject
        ? (row.Properties[SglmmRows.Mean] as Carrier ?? row.Properties[SglmmRows.Total] as Carrier)?.Origin
        : null;

    /// <summary>Replaces a property of the row, in its place, by one that carries this origin.</summary>
    public void AttachTo(PSObject row, string property) =>
        row.Properties.Add(new Carrier(property, row.Properties[property].Value, this), preValidated: true);

    private sealed class Carrier(string name, object? value, RowOrigin origin) : PSNoteProperty(name, value)
    {
        public RowOrigin Origin => origin;

        // PowerShell stores a copy of each member that is added.
        public override PSMemberInfo Copy() => new Carrier(Name, Value, origin);
    }
}
