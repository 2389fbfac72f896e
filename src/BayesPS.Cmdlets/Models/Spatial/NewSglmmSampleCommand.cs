using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>Simulates data from a spatial model, on a grid or at given sites.</summary>
/// <remarks>
/// <para>
/// Each row has X, Y, Latent, Response, Trials and Seed, after any columns of the sites that were piped in. Rows at one
/// place share one value of the field.
/// </para>
/// <para>
/// Use it to see how well a planned survey would determine the parameters, or to check a method against known ones.
/// </para>
/// </remarks>
/// <example>
/// <summary>Simulate a grid of binomial counts, and recover the parameters</summary>
/// <code>
/// New-SglmmSample -GridSize 15 -Family Binomial -Trials 20 -Variance 0.5 -Range 2 -Seed 1 |
///     Invoke-SglmmFit -Trials Trials
/// </code>
/// </example>
/// <example>
/// <summary>Simulate deaths in real counties, given their births</summary>
/// <code>
/// Get-BayesDataSet nc-sids |
///     New-SglmmSample -Family Poisson -Exposure Births -Intercept -6.2 -Variance 0.2 -Range 60 -Seed 1 |
///     Select-Object County, Births, Response -First 5
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "SglmmSample")]
[OutputType(typeof(PSObject))]
public sealed class NewSglmmSampleCommand : TableCmdlet
{
    /// <summary>Simulates on a square grid of this many sites a side, with unit spacing, from (1, 1).</summary>
    [Parameter]
    [ValidateRange(1, 3000)]
    public int? GridSize { get; set; }

    /// <summary>The distribution of the response: Binomial by default, or Poisson when there is an -Exposure.</summary>
    [Parameter]
    [ValidateSet("Binomial", "Poisson", "NegativeBinomial", "Gaussian")]
    public string? Family { get; set; }

    /// <summary>
    /// The binomial trials of each row: a number, or a column of the sites. By default their column Trials, or else 1.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Trials { get; set; }

    /// <summary>
    /// The exposure of each count: a number, or a column of the sites. By default their column Exposure, or else 1.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Exposure { get; set; }

    /// <summary>The mean latent value: 0 by default.</summary>
    [Parameter]
    public double Intercept { get; set; }

    /// <summary>The variance of the field: 1 by default.</summary>
    [Parameter]
    public double Variance { get; set; } = 1;

    /// <summary>The Matérn range, in the coordinates' units or in kilometres: 1 by default.</summary>
    [Parameter]
    public double Range { get; set; } = 1;

    /// <summary>The Matérn smoothness: 1.5 by default.</summary>
    [Parameter]
    public double Smoothness { get; set; } = 1.5;

    /// <summary>The variance of an independent effect for each row, or of a Gaussian residual: 0 by default.</summary>
    [Parameter]
    public double Nugget { get; set; }

    /// <summary>The negative binomial's dispersion: a count with mean m has variance m + m²/Dispersion.</summary>
    [Parameter]
    public double? Dispersion { get; set; }

    /// <summary>The sites' column of the first planar coordinate: X by default.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? X { get; set; }

    /// <summary>The sites' column of the second planar coordinate: Y by default.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Y { get; set; }

    /// <summary>The sites' column of longitudes, in degrees.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Longitude { get; set; }

    /// <summary>The sites' column of latitudes, in degrees.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Latitude { get; set; }

    /// <summary>Fixes the random numbers, and so the data. Without it a seed is drawn and reported.</summary>
    [Parameter]
    public int Seed { get; set; } = Random.Shared.Next();

    /// <summary>The most threads to use; by default, one a core. It never changes a result.</summary>
    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private SglmmSimulation Model => new()
    {
        Family = ChooseFamily(),
        Intercept = Intercept,
        Variance = Variance,
        Range = Range,
        Smoothness = Smoothness,
        Nugget = Nugget,
        Dispersion = Dispersion,
        Seed = Seed,
        Threads = ThrottleLimit,
    };

    private protected override void Begin()
    {
        if (GridSize.HasValue == HasInput)
        {
            throw new BayesException(
                HasInput ? "ConflictingParameters" : "SitesNotGiven",
                "Either give -GridSize, or pipe in sites with their coordinates.");
        }
    }

    private protected override void Complete()
    {
        if (GridSize is { } size)
        {
            var grid = SglmmSimulation.UnitGrid(size);
            Write([], Simulate(Model, grid, Sizes(Trials, null, grid.Count), Sizes(Exposure, null, grid.Count)));
            return;
        }

        var table = AllRows();
        bool takesTrials = Model.Family == SglmmFamily.Binomial;
        bool takesExposure = Model.Family is SglmmFamily.Poisson or SglmmFamily.NegativeBinomial;
        string? trials = Trials?.Name ?? (takesTrials ? table.Find(nameof(Trials))?.Name : null);
        string? exposure = Exposure?.Name ?? (takesExposure ? table.Find(nameof(Exposure))?.Name : null);
        var columns = SpatialColumns.Locate(table, X, Y, Longitude, Latitude) with
        {
            Trials = Constant(trials) is null ? trials : null,
            Exposure = Constant(exposure) is null ? exposure : null,
        };
        columns.Warnings.ForEach(WriteWarning);
        var rows = DropMissing(table, columns.In(table));
        var model = Model with { Geographic = columns.Geographic };
        Write(CarriedColumn.From(rows), columns.NamingCells(rows, SimulateRows));

        SglmmSample SimulateRows()
        {
            var points = columns.ReadPoints(rows);
            return Simulate(model, points, Sizes(trials, rows, rows.RowCount), Sizes(exposure, rows, rows.RowCount));
        }
    }

    private static double? Constant(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    private static double[]? Sizes(string? given, Table? rows, int count)
    {
        if (given is null)
        {
            return null;
        }

        if (Constant(given) is { } constant)
        {
            return [.. Enumerable.Repeat(constant, count)];
        }

        if (rows is null)
        {
            throw new BayesException(
                "InvalidOption",
                $"'{given}' is not a number, and a grid has no columns. Give -Trials or -Exposure a number.");
        }

        return rows.Require(given).ToNumbers();
    }

    private SglmmFamily ChooseFamily()
    {
        if (Family is not null)
        {
            return Enum.Parse<SglmmFamily>(Family, ignoreCase: true);
        }

        return Exposure is null ? SglmmFamily.Binomial : SglmmFamily.Poisson;
    }

    private SglmmSample Simulate(SglmmSimulation model, SglmmPoints points, double[]? trials, double[]? exposure) =>
        Run("Simulating", _ => model.Draw(points, trials, exposure, Cancellation));

    // Degrees do not go out as X and Y, which a later fit would take for planar coordinates.
    private void Write(CarriedColumn[] columns, SglmmSample sample)
    {
        var data = sample.Data;
        bool binomial = Model.Family == SglmmFamily.Binomial;
        for (int row = 0; row < data.Count; row++)
        {
            List<(string, object?)> cells =
            [
                .. columns.Select(column => (column.Name, column.Values[row])),
                (data.Geographic ? nameof(Longitude) : nameof(X), data.Points.X[row]),
                (data.Geographic ? nameof(Latitude) : nameof(Y), data.Points.Y[row]),
                ("Latent", sample.Latent[row]),
                ("Response", data.Response[row]),
                (nameof(Trials), binomial ? data.Size(row) : null),
            ];
            if (data.Exposure is not null)
            {
                cells.Add((nameof(Exposure), data.Exposure[row]));
            }

            cells.Add((nameof(Seed), Seed));
            Emit(OpenRow.Create(data.Geographic ? "BayesPS.SglmmGeographicSample" : "BayesPS.SglmmSample", cells));
        }
    }
}
