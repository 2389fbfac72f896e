using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>
/// Gives the predictive density of a fitted mixture at new directions, or draws new directions from it.
/// </summary>
/// <remarks>
/// <para>
/// With directions, each row comes back with its direction as ObservedDeclination and ObservedInclination, and with
/// Density, per steradian; a uniform distribution has 0.0796 everywhere. A row that lacks a direction stays, with a
/// null density. With -Count, directions are drawn. With neither, the density is given at the fitted rows.
/// </para>
/// <para>
/// The predictive averages over the clusters, their means and the concentration, and allows for a cluster that has not
/// been seen yet.
/// </para>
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
public sealed partial class GetVmfPredictionCommand : TableCmdlet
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

    // Columns that the user names take the place of the fitted ones.
    private protected override IEnumerable<ColumnSelector> FittedColumns => GivenColumns.Any()
        ? []
        : fits.SelectMany(fit => fit.ComputedColumns.Where(each => fit.Context.Columns.Values.Contains(each.Name)));

    private protected override void Begin()
    {
        base.Begin();

        // The pipeline brings the directions only if it need not bring the fit.
        hasRows = Fit is null ? InputObject is not null || NamesFiles : HasInput;
        Refuse(
            hasRows && Count is not null,
            "Give directions, to get their densities, or -Count, to draw new ones; not both.");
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
                Direction?[] fitted = [.. fit.Mixture.Members.Select(member => member.Observed)];
                EmitDensities(fit, fit.Context.Rows, fitted, fit.Geographic);
            }
            else
            {
                var columns = DirectionFinder.Find(table, NamesFor(fit, table)).Announce(this);
                table = Magic.Lines(table, columns);
                EmitDensities(fit, CarriedColumn.From(table), columns.Read(table), columns.Geographic);
            }
        }
    }

    /// <summary>The columns that the user names, or else the fitted ones if the new rows have them.</summary>
    private DirectionNames NamesFor(VmfMixtureFit fit, Table table)
    {
        bool hasObserved = table.Find("ObservedDeclination") is not null || table.Find("ObservedLongitude") is not null;
        bool hasFitted = table.HasHeader && fit.Context.Columns.Values.All(name => table.Find(name) is not null);
        return NamedColumns == DirectionNames.None && hasFitted && !hasObserved
            ? DirectionNames.From(fit.Context)
            : NamedColumns;
    }

    private void Draw(VmfMixtureFit fit, int count)
    {
        foreach (var direction in fit.Mixture.Predictive.Sample(count, Seed, fit.Posterior.Options.Stream))
        {
            Emit(DirectionRows.WithView(new VmfDirection(direction, Seed, fit.Group, fit.Geographic), fit.Geographic));
        }
    }

    private void EmitDensities(
        VmfMixtureFit fit, IReadOnlyList<CarriedColumn> columns, Direction?[] directions, bool geographic)
    {
        Direction[] present = [.. directions.OfType<Direction>()];
        double[] densities = Run("Predicting", _ => fit.Mixture.Predictive.Density(present, 0, Cancellation));
        var carried = DirectionRows.Beside(columns, Results(null, null), fit.Group);
        int next = 0;
        for (int row = 0; row < directions.Length; row++)
        {
            double? density = null;
            if (directions[row] is not null)
            {
                density = densities[next];
                next++;
            }

            var cells = DirectionRows.GroupCell(fit.Group)
                .Concat(DirectionRows.CarriedCells(carried, row))
                .Concat(Results(directions[row], density));
            Emit(DirectionRows.WithView(OpenRow.Create(DensityType, cells), DensityType, geographic, fit.Group));
        }

        (string, object?)[] Results(Direction? direction, double? density) =>
            [.. DirectionRows.ObservedCells(direction, geographic), ("Density", density)];
    }
}
