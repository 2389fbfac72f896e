using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>Predicts a spatial model's surface at new rows, at the fitted rows or on a grid.</summary>
/// <remarks>
/// <para>Each row comes back with Latent and LatentStdDev on the scale of the link, and with Mean, Lower, Upper and Exceedance on the scale of the response: a probability, a rate per unit of exposure, or a measurement. All are centred on the posterior mean of the field. The fitted parameters are taken as known, unless the field is too weak to tell from noise.</para>
/// <para>New rows need the fit's coordinate and covariate columns and no others. A row that lacks a value stays, with null results. With neither rows nor -GridSize, the fitted rows are predicted.</para>
/// <para>-Count gives joint draws of the surface instead, as a row for each draw and place, with Draw, Latent and Value. -Total sums those draws over the rows, so that a regional figure has an honest interval. Draws and totals include the error of the coefficients, and a total of counts or proportions includes the nugget.</para>
/// </remarks>
/// <example>
/// <summary>Find the counties whose rate is probably above 3 in 1,000</summary>
/// <code>$fit = Get-BayesDataSet nc-sids | Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Smoothness 0.5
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
/// <code>$fit = Get-BayesDataSet nc-sids | Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Smoothness 0.5
/// Get-BayesDataSet nc-sids | Where-Object Longitude -lt -81 | Get-SglmmPrediction -Fit $fit -Total -Weight Births -Seed 1</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "SglmmPrediction")]
[OutputType(typeof(PSObject), typeof(SglmmTotal))]
public sealed class GetSglmmPredictionCommand : TableCmdlet
{
    private const string Activity = "Predicting";
    private const int GridBlock = 16_384;
    private const int MaxJointGridSize = 1000;
    private const int DefaultDraws = 2000;

    private static readonly string[] SummaryNames = ["Latent", "LatentStdDev", "Mean", "Lower", "Upper", "Exceedance"], DrawNames = ["Draw", "Latent", "Value", "Seed"];

    private readonly List<SglmmFit> fits = [];
    private SglmmPredictor? predictor;
    private Extrapolation? extrapolation;
    private bool fitsArePiped, hasRows;

    /// <summary>A fit from Invoke-SglmmFit. It may be piped, unless the new rows are.</summary>
    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public SglmmFit? Fit
    {
        get;
        set
        {
            if ((field = value) is not null)
            {
                fits.Add(value!);
            }
        }
    }

    /// <summary>Predicts on a grid of this many points a side, over the box round the data, with any covariates at their means.</summary>
    [Parameter]
    [ValidateRange(1, 10_000)]
    public int? GridSize { get; set; }

    /// <summary>A probability, rate or measurement; Exceedance is the chance that the surface lies above it.</summary>
    [Parameter]
    public double? Threshold { get; set; }

    /// <summary>The probability of the intervals; by default, the fit's.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double? Level { get; set; }

    /// <summary>Predicts a new row, with a nugget effect or Gaussian residual of its own, rather than the surface beneath it.</summary>
    [Parameter]
    public SwitchParameter IncludeNugget { get; set; }

    /// <summary>The number of joint draws of the surface. With -Total it is 2,000 by default.</summary>
    [Parameter]
    [ValidateRange(1, 10_000_000)]
    public int? Count { get; set; }

    /// <summary>Emits one row: the sum of the surface over all the rows, with its interval from joint draws.</summary>
    [Parameter]
    public SwitchParameter Total { get; set; }

    /// <summary>A column, such as a population, by which each row counts in -Total.</summary>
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
        Total ? [.. fits.SelectMany(fit => SpatialColumns.Of(fit).Names), .. NamesOf(Weight)] : null;

    private bool Joint => Count is not null || Total;

    // New rows are answered batch by batch, unless they are drawn jointly or serve several fits.
    private bool Streams => !fitsArePiped && !Joint;

    private protected override void Begin()
    {
        fitsArePiped = MyInvocation.ExpectingInput && Fit is null;
        hasRows = fitsArePiped ? IsBound(nameof(InputObject)) || NamesFiles : HasInput;
        Refuse(GridSize is not null && hasRows, "Give either new rows or -GridSize.");
        Refuse(Joint && GridSize > MaxJointGridSize, $"Joint draws hold the whole grid at once, so -GridSize may be at most {MaxJointGridSize} with -Count or -Total.");
        Refuse(Weight is not null && !Total, "-Weight belongs to -Total.");
        Refuse(Threshold is not null && Count is not null && !Total, "-Threshold does not apply to single draws. Leave out -Count, or compare each draw's Value yourself.");
        if (!fitsArePiped && Fit is null)
        {
            throw NoFit();
        }
    }

    private protected override void Consume(Table batch)
    {
        if (Streams)
        {
            Summarise(fits[0], PredictionTargets.From(fits[0], batch));
        }
        else
        {
            base.Consume(batch);
        }
    }

    private protected override void Complete()
    {
        if (fits.Count == 0)
        {
            throw NoFit();
        }

        if (predictor is not null)
        {
            WarnOfExtrapolation();
            return;
        }

        foreach (var fit in fits)
        {
            predictor = null;
            extrapolation = null;
            foreach (var targets in Targets(fit))
            {
                Answer(fit, targets);
            }

            WarnOfExtrapolation();
        }
    }

    private static BayesException NoFit() => new("FitNotGiven", "There is no fit to predict from. Give the result of Invoke-SglmmFit with -Fit, or pipe it in.");

    private IEnumerable<PredictionTargets> Targets(SglmmFit fit)
    {
        if (GridSize is not { } size)
        {
            yield return hasRows ? PredictionTargets.From(fit, AllRows()) : PredictionTargets.Fitted(fit);
            yield break;
        }

        if (fit.Model.Data.Points.Covariates is { Length: > 0 } covariates)
        {
            WriteWarning($"A grid has no covariates, so these are held at their means: {string.Join(", ", covariates.Select(covariate => covariate.Name))}. To map their effect too, pipe in rows that have them.");
        }

        var grid = new SglmmGrid(fit.Model.Data, size, size);
        for (int first = 0, block = Joint ? grid.Count : GridBlock; first < grid.Count; first += block)
        {
            yield return PredictionTargets.OnGrid(fit, grid.Points(first, Math.Min(block, grid.Count - first)));
            if (grid.Count > block)
            {
                bool done = first + block >= grid.Count;
                WriteProgress(new ProgressRecord(1, "Predicting on the grid", $"{first + block:N0} of {grid.Count:N0} points")
                {
                    PercentComplete = done ? 100 : (int)(100L * (first + block) / grid.Count),
                    RecordType = done ? ProgressRecordType.Completed : ProgressRecordType.Processing,
                });
            }
        }
    }

    private void WarnOfExtrapolation()
    {
        foreach (string warning in extrapolation?.Warnings ?? [])
        {
            WriteWarning(warning);
        }
    }

    private void Answer(SglmmFit fit, PredictionTargets targets)
    {
        if (Total)
        {
            Sum(fit, targets);
        }
        else if (Joint)
        {
            Draw(fit, targets);
        }
        else
        {
            Summarise(fit, targets);
        }
    }

    private T Ask<T>(SglmmFit fit, PredictionTargets targets, Func<SglmmPredictor, SglmmPredictionOptions, T> question)
    {
        if (predictor is null)
        {
            predictor = Run(Activity, _ => new SglmmPredictor(fit.Model, ThrottleLimit, Cancellation));
            foreach (string warning in predictor.Warnings)
            {
                WriteWarning(warning);
            }
        }

        var options = new SglmmPredictionOptions { Level = Level ?? fit.Level, Threshold = Threshold, IncludeNugget = IncludeNugget };
        T answer = Run(Activity, _ => targets.NamingCells(() => question(predictor, options)));
        if (hasRows)
        {
            extrapolation ??= new Extrapolation(fit.Model.Data);
            extrapolation.Add(targets.Points);
        }

        return answer;
    }

    private void Summarise(SglmmFit fit, PredictionTargets targets)
    {
        var predictions = Ask(fit, targets, (model, options) => model.Predict(targets.Points, options));
        var cells = targets.Cells(fit.Group, SummaryNames);
        for (int row = 0; row < targets.Count; row++)
        {
            SglmmPrediction? found = targets.PointOf(row) is { } point ? predictions[point] : null;
            object?[] values = [found?.Latent, found?.LatentStdDev, found?.Mean, found?.Lower, found?.Upper, found?.Exceedance];
            Emit(OpenRow.Create("BayesPS.SglmmPrediction", cells(row).Concat(SummaryNames.Zip(values))));
        }
    }

    private void Draw(SglmmFit fit, PredictionTargets targets)
    {
        var draws = Ask(fit, targets, (model, options) => model.Draw(targets.Points, options, Count!.Value, Seed)).GetEnumerator();
        var cells = targets.Cells(fit.Group, DrawNames);
        int number = 0, batch = Math.Max(1, GridBlock / targets.Count);
        while (Run(Activity, _ => Enumerable.Range(0, batch).TakeWhile(_ => draws.MoveNext()).Select(_ => draws.Current).ToList()) is { Count: > 0 } surfaces)
        {
            foreach (double[] surface in surfaces)
            {
                number++;
                for (int row = 0; row < targets.Count; row++)
                {
                    double? latent = targets.PointOf(row) is { } point ? surface[point] : null;
                    object?[] values = [number, latent, latent is { } value ? predictor!.ToResponse(value) : null, Seed];
                    Emit(OpenRow.Create("BayesPS.SglmmDraw", cells(row).Concat(DrawNames.Zip(values))));
                }
            }
        }
    }

    private void Sum(SglmmFit fit, PredictionTargets targets)
    {
        double[] weights = targets.Weights(Weight);
        int count = Count ?? DefaultDraws;
        Emit(new SglmmTotal(fit.Group, Ask(fit, targets, (model, options) => model.Sum(targets.Points, weights, options, count, Seed)), targets.Count, count, Level ?? fit.Level, Seed));
    }
}
