using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>Predicts a spatial model's surface at new rows, at the fitted rows, on a grid or by region.</summary>
/// <remarks>
/// <para>Each row comes back with Latent and LatentStdDev on the scale of the link, and with Mean, Lower, Upper and
/// Exceedance on the scale of the response: a probability, a rate per unit of exposure, or a measurement. All are
/// centred on the posterior mean of the field. The fitted parameters are taken as known, unless the field is too weak
/// to tell from noise.</para>
/// <para>New rows need the fit's coordinate and covariate columns and no others. A row that lacks a value or lies
/// outside -Outline stays, with null results. With neither rows nor a grid, the fitted rows are predicted.</para>
/// <para>-Count gives joint draws of the surface instead, as a row for each draw and place, with Draw, Latent and
/// Value. -Total sums those draws over the rows and -Average averages them, so that a regional figure has an honest
/// interval. Draws and totals include the error of the coefficients, and a total of counts or proportions includes
/// the nugget.</para>
/// <para>Export-BayesPlot and Export-BayesReport map the rows, and Export-SglmmMap writes them for a GIS.</para>
/// </remarks>
/// <example>
/// <summary>Find the counties whose rate is probably above 3 in 1,000</summary>
/// <code>$fit = Get-BayesDataSet nc-sids |
///     Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Smoothness 0.5
/// Get-SglmmPrediction -Fit $fit -Threshold 0.003 | Where-Object Exceedance -gt 0.8</code>
/// </example>
/// <example>
/// <summary>Predict at a new place, and on a grid</summary>
/// <code>$fit = Get-BayesDataSet grid-1.5 | Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials
/// @{ X = 4.5; Y = 12.5 } | Get-SglmmPrediction -Fit $fit
/// $fit | Get-SglmmPrediction -GridSize 40 | Export-Csv map.csv</code>
/// </example>
/// <example>
/// <summary>Give an interval for the deaths expected in the western counties</summary>
/// <code>$fit = Get-BayesDataSet nc-sids |
///     Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Smoothness 0.5
/// Get-BayesDataSet nc-sids | Where-Object Longitude -lt -81 |
///     Get-SglmmPrediction -Fit $fit -Total -Weight Births -Seed 1</code>
/// </example>
/// <example>
/// <summary>Give each county's average rate with its interval, and map the counties</summary>
/// <code>$set = Get-BayesDataSet | Where-Object Name -eq nc-sids
/// $fit = Invoke-SglmmFit $set.Path -Family Poisson -Response Deaths -Exposure Births -Longitude Longitude
/// $counties = $fit | Get-SglmmPrediction -Average -Outline $set.Outline -RegionProperty NAME -CellSize 0.15 -Seed 1
/// $counties | Sort-Object Mean -Descending -Top 5
/// $counties | Export-BayesPlot counties.svg</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "SglmmPrediction")]
[OutputType(typeof(PSObject), typeof(SglmmTotal))]
public sealed partial class GetSglmmPredictionCommand : TableCmdlet
{
    private const int MaxJointGridSize = 1000;

    private readonly List<SglmmFit> fits = [];
    private OutlineSource? outlineSource;
    private bool fitsArePiped;
    private bool hasRows;

    // The prediction under way, while rows stream through it.
    private FitPrediction? streaming;

    /// <summary>A fit from Invoke-SglmmFit. It may be piped, unless the new rows are.</summary>
    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public SglmmFit? Fit
    {
        get;
        set
        {
            field = value;
            if (value is not null)
            {
                fits.Add(value);
            }
        }
    }

    /// <summary>
    /// Predicts on a grid of this many points a side, over the box round the data or round -Outline, with any
    /// covariates at their means.
    /// </summary>
    [Parameter]
    [ValidateRange(1, 10_000)]
    public int? GridSize { get; set; }

    /// <summary>
    /// Predicts at the centres of square cells of this size instead: in the units of the coordinates, and so in degrees
    /// for longitude and latitude.
    /// </summary>
    [Parameter]
    [ValidateRange(1e-300, 1e300)]
    public double? CellSize { get; set; }

    /// <summary>
    /// A file of polygons in the fit's coordinates: GeoJSON, or a shapefile as .shp or .zip. Only places inside it are
    /// predicted, and maps of the rows draw its borders.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Outline { get; set; }

    /// <summary>
    /// The property of -Outline that names its regions, or several that do so together. Each row gets its Region, and
    /// -Total and -Average give a row a region.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? RegionProperty { get; set; }

    /// <summary>
    /// A column that names each row's region, for -Total and -Average. Without it, a row counts in the region that
    /// holds its coordinates.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? RegionColumn { get; set; }

    /// <summary>
    /// A probability, rate or measurement; Exceedance is the chance that the surface lies above it. With -Total it
    /// applies to the total, and with -Average to the average.
    /// </summary>
    [Parameter]
    public double? Threshold { get; set; }

    /// <summary>The probability of the intervals; by default, the fit's.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    /// <summary>
    /// Predicts a new row, with a nugget effect or Gaussian residual of its own, rather than the surface beneath it.
    /// </summary>
    [Parameter]
    public SwitchParameter IncludeNugget { get; set; }

    /// <summary>The number of joint draws of the surface. With -Total or -Average it is 2,000 by default.</summary>
    [Parameter]
    [ValidateRange(1, 10_000_000)]
    public int? Count { get; set; }

    /// <summary>Emits one row: the sum of the surface over all the rows, with its interval from joint draws.</summary>
    [Parameter]
    public SwitchParameter Total { get; set; }

    /// <summary>
    /// Emits the mean of the surface instead of its sum, such as a district's prevalence. The cells of a grid count by
    /// their area.
    /// </summary>
    [Parameter]
    public SwitchParameter Average { get; set; }

    /// <summary>A column, such as a population, by which each row counts in -Total or -Average.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Weight { get; set; }

    /// <summary>Fixes the draws. Without it a seed is drawn and reported.</summary>
    [Parameter]
    public int Seed { get; set; } = Random.Shared.Next();

    /// <summary>The most threads to use; by default, one a core. It never changes a result.</summary>
    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private protected override IEnumerable<ColumnSelector> FittedColumns =>
        fits.SelectMany(fit => fit.ComputedColumns.Where(column => SpatialColumns.Of(fit).Names.Contains(column.Name)));

    // A total hands no column back.
    private protected override IReadOnlyCollection<string>? NeededColumns =>
        Sums
            ? [.. fits.SelectMany(fit => SpatialColumns.Of(fit).Names), .. NamesOf(Weight), .. NamesOf(RegionColumn)]
            : null;

    private bool Sums => Total || Average;

    private bool Joint => Count is not null || Sums;

    private bool HasGrid => GridSize is not null || CellSize is not null;

    private protected override void Begin()
    {
        fitsArePiped = MyInvocation.ExpectingInput && Fit is null;
        hasRows = fitsArePiped ? IsBound(nameof(InputObject)) || NamesFiles : HasInput;
        RefuseConflicts();
        if (!fitsArePiped && Fit is null)
        {
            throw NoFit();
        }

        if (Outline is not null)
        {
            outlineSource = ReadOutline(Outline, RegionProperty ?? []);
        }
    }

    // New rows are answered batch by batch, unless they are drawn jointly or serve several fits.
    private protected override void Consume(Table batch)
    {
        if (fitsArePiped || Joint)
        {
            base.Consume(batch);
            return;
        }

        streaming ??= Start(fits[0]);
        Answer(streaming, PredictionTargets.From(fits[0], batch, streaming.Source.Outline));
    }

    private protected override void Complete()
    {
        if (fits.Count == 0)
        {
            throw NoFit();
        }

        if (streaming is not null)
        {
            Finish(streaming);
            return;
        }

        foreach (var fit in fits)
        {
            var prediction = Start(fit);
            foreach (var targets in Targets(prediction))
            {
                Answer(prediction, targets);
            }

            Finish(prediction);
        }
    }

    private static BayesException NoFit() => new(
        "FitNotGiven", "There is no fit to predict from. Give the result of Invoke-SglmmFit with -Fit, or pipe it in.");

    private void RefuseConflicts()
    {
        Refuse(GridSize is not null && CellSize is not null, "Give either -GridSize or -CellSize.");
        Refuse(HasGrid && hasRows, $"Give either new rows or -{(CellSize is null ? "GridSize" : "CellSize")}.");
        Refuse(Total && Average, "Give either -Total or -Average.");
        Refuse(
            RegionProperty is not null && Outline is null, "-RegionProperty names the regions of -Outline. Give both.");
        Refuse(
            RegionColumn is not null && (RegionProperty is null || !Sums || HasGrid),
            "-RegionColumn sorts rows into regions. It needs -RegionProperty and -Total or -Average, and no grid.");
        Refuse(Weight is not null && !Sums, "-Weight belongs to -Total and -Average.");
        Refuse(
            Joint && GridSize > MaxJointGridSize,
            $"Joint draws hold the whole grid at once, so -GridSize may be at most {MaxJointGridSize} "
            + "with -Count, -Total or -Average.");
        Refuse(
            Threshold is not null && Count is not null && !Sums,
            "-Threshold does not apply to single draws. Leave out -Count, or compare each draw's Value yourself.");
    }
}
