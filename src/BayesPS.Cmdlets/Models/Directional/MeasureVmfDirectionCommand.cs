using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Gives the mean of a set of directions, with Fisher's precision and confidence cone.</summary>
/// <remarks>
/// <para>Directions are found by column: Dec and Inc in their usual spellings, X, Y and Z, or Latitude and Longitude. A file with no header gives declination and inclination, in that order.</para>
/// <para>The figures assume one group about one mean. Invoke-VmfDpGibbs finds several groups and outliers, and Test-VmfMeanDirection -Reversal handles both polarities.</para>
/// </remarks>
/// <example>
/// <summary>The mean remanence of the red beds</summary>
/// <code>Get-BayesDataSet red-beds | Measure-VmfDirection</code>
/// </example>
/// <example>
/// <summary>A mean for each group, tightest first</summary>
/// <code>Get-BayesDataSet lin-groups | Measure-VmfDirection -GroupBy Group | Sort-Object Precision -Descending</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "VmfDirection")]
[OutputType(typeof(VmfSummary))]
public sealed class MeasureVmfDirectionCommand : GroupedCmdlet
{
    /// <summary>The column of declinations to average, in degrees clockwise from north, if it has no usual name such as Dec.</summary>
    [Parameter]
    [Column]
    [Alias("Dec")]
    public ColumnSelector? Declination { get; set; }

    /// <summary>The column of inclinations to average, in degrees below the horizontal, if it has no usual name such as Inc.</summary>
    [Parameter]
    [Column]
    [Alias("Inc")]
    public ColumnSelector? Inclination { get; set; }

    /// <summary>The column of north components to average. Vectors are normalised.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? X { get; set; }

    /// <summary>The column of east components to average.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Y { get; set; }

    /// <summary>The column of downward components to average.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Z { get; set; }

    /// <summary>The column of latitudes to average, in degrees, for places on the globe.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Latitude { get; set; }

    /// <summary>The column of longitudes to average, in degrees east.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Longitude { get; set; }

    private protected override void Complete()
    {
        var table = AllRows();
        var columns = DirectionColumns.Find(table, new(Declination, Inclination, X, Y, Z, Latitude, Longitude), this);
        Analyse("Averaging directions", Split(table, columns.In(table)), (rows, work) =>
        {
            var summary = FisherSummary.Of(columns.ReadSample(rows));
            work.Warnings.AddRange(summary.Warnings);
            return [DirectionRows.WithView(new VmfSummary(summary, work.Finish(), columns.Geographic), typeof(VmfSummary).FullName!, columns.Geographic, work.Group)];
        });
    }
}
