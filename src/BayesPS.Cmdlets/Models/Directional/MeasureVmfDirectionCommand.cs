using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Gives the mean of a set of directions, with Fisher's precision and confidence cone.</summary>
/// <remarks>
/// <para>
/// Directions are found by column: Dec and Inc in their usual spellings, X, Y and Z, or Latitude and Longitude. A file
/// with no header gives declination and inclination, in that order.
/// </para>
/// <para>
/// The figures assume one group about one mean. Invoke-VmfDpGibbs finds several groups and outliers, and
/// Test-VmfMeanDirection -Reversal handles both polarities.
/// </para>
/// </remarks>
/// <example>
/// <summary>The mean remanence of the red beds</summary>
/// <code>Get-BayesDataSet red-beds | Measure-VmfDirection</code>
/// </example>
/// <example>
/// <summary>A mean for each group, tightest first</summary>
/// <code>Get-BayesDataSet lin-groups | Measure-VmfDirection -GroupBy Group |
///     Sort-Object Precision -Descending</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "VmfDirection")]
[OutputType(typeof(VmfSummary))]
public sealed class MeasureVmfDirectionCommand : DirectionCmdlet
{
    private protected override Func<string, bool>? ColumnFilter => DirectionColumnFilter();

    private protected override void Complete()
    {
        var table = AllRows();
        var columns = FindDirections(table);
        var magic = Magic;
        table = magic.LinesAndPlanes(table, columns);
        Analyse("Averaging directions", Split(table, columns.In(table)), (rows, work) =>
        {
            bool[] isPlane = magic.Planes(rows, columns);
            var byKind = columns.ReadSample(rows).Index().ToLookup(each => isPlane[each.Index], each => each.Item);
            var summary = FisherSummary.Of([.. byKind[false]], [.. byKind[true]]);
            work.Warnings.AddRange(summary.Warnings);
            var row = new VmfSummary(summary, columns.Describe(work.Finish()), columns.Geographic);
            return [DirectionRows.WithView(row, columns.Geographic)];
        });
    }
}
