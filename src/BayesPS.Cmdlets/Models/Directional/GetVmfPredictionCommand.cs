using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Gives the predictive density of a fitted mixture at new directions, or draws new directions from it.</summary>
/// <remarks>
/// <para>With directions, each row comes back with its direction as ObservedDeclination and ObservedInclination, and with Density, per steradian; a uniform distribution has 0.0796 everywhere. A row that lacks a direction stays, with a null density. With -Count, directions are drawn. With neither, the density is given at the fitted rows.</para>
/// <para>The predictive averages over the clusters, their means and the concentration, and allows for a cluster that has not been seen yet.</para>
/// </remarks>
/// <example>
/// <summary>How likely are two new measurements?</summary>
/// <code>$fit = Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Seed 1
/// @{ Dec = 145; Inc = 55 }, @{ Dec = 200; Inc = 30 } | Get-VmfPrediction -Fit $fit</code>
/// </example>
/// <example>
/// <summary>Five directions that the next specimen might have</summary>
/// <code>Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Seed 1 | Get-VmfPrediction -Count 5 -Seed 2</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "VmfPrediction")]
[OutputType(typeof(PSObject), typeof(VmfDirection))]
public sealed class GetVmfPredictionCommand : TableCmdlet
{
    private const string DensityType = "BayesPS.VmfDensity";

    private readonly List<VmfMixtureFit> fits = [];
    private bool hasRows;

    /// <summary>A fit from Invoke-VmfDpGibbs. It may be piped when the directions are not.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public VmfMixtureFit? Fit
    {
        get;
        set
        {
            if ((field = value) is not null)
            {
                fits.Add(field);
            }
        }
    }

    /// <summary>The number of directions to draw.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Count { get; set; }

    /// <summary>Fixes the draws. Without it a seed is drawn and reported.</summary>
    [Parameter]
    public int Seed { get; set; } = Random.Shared.Next();

    /// <summary>The column of declinations to predict at, in degrees clockwise from north, if it has no usual name such as Dec.</summary>
    [Parameter]
    [Column]
    [Alias("Dec")]
    public ColumnSelector? Declination { get; set; }

    /// <summary>The column of inclinations to predict at, in degrees below the horizontal, if it has no usual name such as Inc.</summary>
    [Parameter]
    [Column]
    [Alias("Inc")]
    public ColumnSelector? Inclination { get; set; }

    /// <summary>The column of north components to predict at. Vectors are normalised.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? X { get; set; }

    /// <summary>The column of east components to predict at.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Y { get; set; }

    /// <summary>The column of downward components to predict at.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Z { get; set; }

    /// <summary>The column of latitudes to predict at, in degrees, for places on the globe.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Latitude { get; set; }

    /// <summary>The column of longitudes to predict at, in degrees east.</summary>
    [Parameter]
    [Column]
    public ColumnSelector? Longitude { get; set; }

    // Columns that the user names take the place of the fitted ones.
    private protected override IEnumerable<ColumnSelector> FittedColumns => GivenColumns.Any()
        ? []
        : fits.SelectMany(fit => fit.ComputedColumns.Where(column => fit.Context.Columns.Values.Contains(column.Name)));

    private protected override void Begin()
    {
        base.Begin();

        // The pipeline brings the directions only if it need not bring the fit.
        hasRows = Fit is null ? InputObject is not null || NamesFiles : HasInput;
        Refuse(hasRows && Count is not null, "Give directions, to get their densities, or -Count, to draw new ones; not both.");
    }

    private protected override void Complete()
    {
        var table = hasRows ? AllRows() : null;
        foreach (var fit in fits)
        {
            if (Count is { } count)
            {
                Draw(fit, count);
            }
            else if (table is null)
            {
                EmitDensities(fit, fit.Context.Rows, [.. fit.Mixture.Members.Select(member => member.Observed)], fit.Geographic);
            }
            else
            {
                var columns = DirectionColumns.Find(table, NamesFor(fit, table), this);
                EmitDensities(fit, CarriedColumn.From(table), columns.Read(table), columns.Geographic);
            }
        }
    }

    /// <summary>The columns that the user names, or else the fitted ones if the new rows have them.</summary>
    private DirectionNames NamesFor(VmfMixtureFit fit, Table table)
    {
        DirectionNames named = new(Declination, Inclination, X, Y, Z, Latitude, Longitude);
        var fitted = fit.Context.Columns;
        return named != DirectionNames.None || !table.HasHeader || (table.Find("ObservedDeclination") ?? table.Find("ObservedLongitude")) is not null || fitted.Values.Any(name => table.Find(name) is null)
            ? named
            : DirectionNames.From(fitted);
    }

    private void Draw(VmfMixtureFit fit, int count)
    {
        foreach (var direction in fit.Mixture.Predictive.Sample(count, Seed, fit.Posterior.Options.Stream))
        {
            Emit(DirectionRows.WithView(new VmfDirection(direction, Seed, fit.Group, fit.Geographic), typeof(VmfDirection).FullName!, fit.Geographic, fit.Group));
        }
    }

    private void EmitDensities(VmfMixtureFit fit, IReadOnlyList<CarriedColumn> columns, Direction?[] directions, bool geographic)
    {
        double[] densities = Run("Predicting", _ => fit.Mixture.Predictive.Density([.. directions.OfType<Direction>()], cancellation: Cancellation));
        var carried = DirectionRows.Beside(columns, DirectionRows.ObservedCells(null, geographic).Select(cell => cell.Name).Append("Density"), fit);
        for (int row = 0, next = 0; row < directions.Length; row++)
        {
            object? density = directions[row] is null ? null : densities[next++];
            var cells = DirectionRows.GroupCell(fit).Concat(carried.Select(column => (column.Name, column.Values[row]))).Concat(DirectionRows.ObservedCells(directions[row], geographic));
            Emit(DirectionRows.WithView(OpenRow.Create(DensityType, cells.Append(("Density", density))), DensityType, geographic, fit.Group));
        }
    }
}
