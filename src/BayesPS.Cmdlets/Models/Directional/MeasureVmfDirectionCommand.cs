using BayesPS.Data;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Gives the mean of a set of directions, with Fisher's precision and cone and Kent's ellipse.</summary>
/// <remarks>
/// <para>
/// Directions are found by column: Dec and Inc in their usual spellings, X, Y and Z, or Latitude and Longitude. A file
/// with no header gives declination and inclination, in that order.
/// </para>
/// <para>
/// The figures assume one group about one mean, and Fisherian says whether its scatter is the round one that Alpha95
/// assumes. Invoke-VmfDpGibbs finds several groups and outliers, and Convert-VmfDirection flips a reversed polarity.
/// </para>
/// <para>In a MagIC table, the pole of a plane counts as a great circle on which the direction lies.</para>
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
/// <example>
/// <summary>Level lineations, recorded by either end</summary>
/// <code>'Trend,Plunge', '40,5', '222,3', '35,8', '218,6', '45,2' | ConvertFrom-Csv |
///     Measure-VmfDirection -Axial</code>
/// </example>
/// <example>
/// <summary>Inclinations from an unoriented core</summary>
/// <code>66.1, 68.7, 70.1, 82.1, 79.5, 73.0, 69.3, 58.8, 51.4 | Measure-VmfDirection -InclinationOnly</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "VmfDirection")]
[OutputType(typeof(VmfSummary), typeof(VmfAxisSummary), typeof(VmfInclinationSummary))]
public sealed class MeasureVmfDirectionCommand : DirectionCmdlet
{
    /// <summary>Takes each direction and its opposite as the same line, and gives the principal axis.</summary>
    [Parameter]
    public SwitchParameter Axial { get; set; }

    /// <summary>Uses the inclinations alone, as from an unoriented core, and corrects their mean's bias.</summary>
    [Parameter]
    public SwitchParameter InclinationOnly { get; set; }

    // A lone column of inclinations may have any name.
    private protected override Func<string, bool>? ColumnFilter => InclinationOnly ? null : DirectionColumnFilter();

    private protected override void Begin()
    {
        base.Begin();
        Refuse(Axial && InclinationOnly, "Give -Axial or -InclinationOnly, not both.");
    }

    private protected override void Complete()
    {
        var table = AllRows();
        if (InclinationOnly)
        {
            MeasureInclinations(table);
        }
        else if (Axial)
        {
            MeasureAxes(table);
        }
        else
        {
            MeasureDirections(table);
        }
    }

    private void MeasureDirections(Table table)
    {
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

    private void MeasureAxes(Table table)
    {
        var columns = FindDirections(table);
        table = Magic.Lines(table, columns);
        Analyse("Averaging axes", Split(table, columns.In(table)), (rows, work) =>
        {
            var summary = AxisSummary.Of(columns.ReadSample(rows));
            var row = new VmfAxisSummary(summary, columns.Describe(work.Finish()));
            return [DirectionRows.WithView(row, columns.Geographic)];
        });
    }

    private void MeasureInclinations(Table table)
    {
        var columns = DirectionFinder.FindInclinations(table, NamedColumns).Announce(this);
        columns.RefusePlaces();
        table = Magic.Lines(table, columns);
        Analyse("Averaging inclinations", Split(table, columns.In(table)), (rows, work) =>
        {
            var inclinations = columns.ReadSample(rows).Select(direction => direction.Inclination);
            return [new VmfInclinationSummary(InclinationSummary.Of(inclinations, Cancellation), work.Finish())];
        });
    }
}
