using System.Collections;
using BayesPS.Engine;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

/// <summary>
/// Fits a regression whose residual variation is a smooth surface over space: a spatial generalised linear mixed model.
/// </summary>
/// <remarks>
/// <para>
/// Each row's latent value is its covariates' effect plus a Gaussian field with Matérn correlation. Given that, the
/// response is binomial, Poisson, negative binomial or Gaussian. Rows at one place share one value of the field, so one
/// row a person and one row a village give the same estimates.
/// </para>
/// <para>
/// Pipe the fit to Get-BayesEstimate for coefficients, standard errors and profile-likelihood intervals, and give it to
/// Get-SglmmPrediction for a map's numbers.
/// </para>
/// <para>
/// When the data cannot determine the field, Converged is false and a warning names the cause and the remedy. Laplace,
/// MCEMG and AEMG take at most 10,000 sites; Vecchia, EP, QPEM and APEM take more.
/// </para>
/// </remarks>
/// <example>
/// <summary>Relate infant deaths to a covariate, allowing for the likeness of neighbouring counties</summary>
/// <code>
/// Get-BayesDataSet nc-sids |
///     Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Covariate NonWhite -Smoothness 0.5 |
///     Get-BayesEstimate
/// </code>
/// </example>
/// <example>
/// <summary>Compare three smoothnesses by their AIC</summary>
/// <code>
/// 0.5, 1.5, 2.5 | ForEach-Object {
///     Get-BayesDataSet grid-1.5 | Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials -Smoothness $_
/// } | Sort-Object Aic
/// </code>
/// </example>
/// <example>
/// <summary>Use longitude and latitude, and get the range in kilometres</summary>
/// <code>
/// Get-BayesDataSet nc-sids |
///     Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Longitude Longitude -Latitude Latitude
/// </code>
/// </example>
/// <example>
/// <summary>Sample the posterior of a model written as a formula, and give the covariate's effect on the rate</summary>
/// <code>
/// Get-BayesDataSet nc-sids |
///     Invoke-SglmmFit -Formula 'Deaths ~ NonWhite' -Exposure Births -Method Bayes -Draws 1000 -Seed 1 |
///     Get-RegressionEffect -Change 0.1
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "SglmmFit")]
[OutputType(typeof(SglmmFit))]
public sealed partial class InvokeSglmmFitCommand : SamplerCmdlet
{
    static InvokeSglmmFitCommand() => Precompilation.Start(TrialRuns.FitSpatial, TrialRuns.CompileSpatialKernels);

    /// <summary>
    /// The distribution of the response: Binomial, Poisson, NegativeBinomial or Gaussian. -Trials implies Binomial, and
    /// -Exposure Poisson.
    /// </summary>
    [Parameter]
    [ValidateSet("Binomial", "Poisson", "NegativeBinomial", "Gaussian")]
    public string? Family { get; set; }

    /// <summary>
    /// The model, as in 'Positive ~ log(Elevation) + (1 | Team)', in place of -Response, -Covariate and -Factor. The
    /// notation is that of Invoke-BayesRegression, but only intercepts may vary by group. The field is always added.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Formula { get; set; }

    /// <summary>
    /// The column of successes, counts or measurements. A binomial one may hold true and false, or yes and no.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Response { get; set; }

    /// <summary>The column of binomial trials. Without it each row is one trial.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Trials { get; set; }

    /// <summary>The column of the population, area or time behind each count; not its logarithm.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Exposure { get; set; }

    /// <summary>
    /// The covariates' columns. One of text is a factor, whose first level in ordinal order is the baseline.
    /// </summary>
    [Parameter]
    [Columns]
    [ValidateNotNullOrEmpty]
    public ColumnList? Covariate { get; set; }

    /// <summary>Covariates to treat as factors although their levels look like numbers.</summary>
    [Parameter]
    [Columns]
    [ValidateNotNullOrEmpty]
    public ColumnList? Factor { get; set; }

    /// <summary>The column of the first planar coordinate: X by default.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? X { get; set; }

    /// <summary>The column of the second planar coordinate, in the same units: Y by default.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Y { get; set; }

    /// <summary>
    /// The column of longitudes, in degrees. Distances are then chords through the globe, in kilometres.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Longitude { get; set; }

    /// <summary>The column of latitudes, in degrees.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Latitude { get; set; }

    /// <summary>
    /// The Matérn smoothness, any positive number: 1.5 by default, and 0.5 for exponential correlation.
    /// </summary>
    [Parameter]
    public double Smoothness { get; set; } = 1.5;

    /// <summary>Estimates the smoothness, between 0.05 and 20, starting from -Smoothness.</summary>
    [Parameter]
    public SwitchParameter EstimateSmoothness { get; set; }

    /// <summary>Adds an independent effect for each row. A Gaussian model always has one: its residual.</summary>
    [Parameter]
    public SwitchParameter Nugget { get; set; }

    /// <summary>
    /// How to estimate. Auto, the default, takes Laplace (Vecchia above 1,500 sites), checks it, and goes on to EP
    /// where events are too few for it. Bayes samples the posterior, and alone takes -Prior, -Chains, -Draws, -Warmup
    /// and -Thin.
    /// </summary>
    [Parameter]
    [ValidateSet("Auto", "Laplace", "MCEMG", "AEMG", "QPEM", "APEM", "Vecchia", "EP", "Bayes")]
    public string Method { get; set; } = nameof(SglmmMethod.Auto);

    /// <summary>
    /// The greatest distance within a pair, for QPEM and APEM. By default it follows the sites' spacing.
    /// </summary>
    [Parameter]
    public double? Radius { get; set; }

    /// <summary>The draws in each step of MCEMG: 10,000 by default.</summary>
    [Parameter]
    public int? Samples { get; set; }

    /// <summary>
    /// The neighbours of each site, for Vecchia and EP. More are slower, and closer to the exact prior.
    /// </summary>
    [Parameter]
    public int? Neighbors { get; set; }

    /// <summary>
    /// For Bayes, priors by parameter, as in @{ Range = 'LogNormal(3, 0.5)'; Elevation = 'Normal(0, 0.01)' }, in place
    /// of the defaults. They are those of Invoke-BayesRegression.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public IDictionary? Prior { get; set; }

    private SglmmOptions Options => new()
    {
        Family = ChooseFamily(),
        Method = Enum.Parse<SglmmMethod>(Method, ignoreCase: true),
        Smoothness = Smoothness,
        EstimateSmoothness = EstimateSmoothness,
        Nugget = Nugget,
        Radius = Radius,
        Samples = Samples,
        Neighbors = Neighbors,
        Sampler = Sampler,
        Priors = Prior?.Keys.Cast<object>().ToDictionary(key => $"{key}", key => $"{Prior[key]}"),
        Level = Level,
        Seed = Seed,
    };

    private SamplerOptions? Sampler =>
        new[] { nameof(Chains), nameof(Draws), nameof(Warmup), nameof(Thin) }.Any(IsBound)
            ? new() { Chains = Chains, Draws = Draws, Warmup = Warmup, Thin = Thin }
            : null;

    private protected override void Begin()
    {
        var options = Options;
        options.Validate();
        PriorArgument.Read(Prior);
        if (Formula is null)
        {
            return;
        }

        if (Array.Find([nameof(Response), nameof(Covariate), nameof(Factor)], IsBound) is { } other)
        {
            throw new BayesException(
                "ConflictingOptions", $"-Formula takes the place of -{other}. Give one or the other.");
        }

        SpatialFormula.Validate(Engine.Linear.Formula.Parse(Formula), options);
    }

    private protected override void Complete()
    {
        var table = AllRows();
        var options = Options;
        var columns = Choose(table);
        Analyse("Fitting the spatial model", Split(table, columns.In(table)), (rows, work) =>
        {
            var data = columns.ReadData(rows, options.Family, Cancellation);
            var settings = options with { Stream = DigestOf(data).Stream(work.Group), Threads = work.Threads };
            var result = columns.NamingCells(rows, () => SglmmModel.Fit(data, settings, work.Progress, Cancellation));
            var context = work.Finish() with { Columns = columns.Roles(), Rows = CarriedColumn.From(rows) };
            return [new SglmmFit(result, context)];
        });
    }

    private static DataDigest DigestOf(SglmmData data)
    {
        var points = data.Points;
        var covariates = points.Covariates
            .Select(each => each.Numbers ?? Array.ConvertAll(each.Labels!, DataDigest.Code));
        return DataDigest.OfColumns([points.X, points.Y, data.Response, data.Trials, data.Exposure, .. covariates]);
    }

    private SglmmFamily ChooseFamily()
    {
        if (Family is not null)
        {
            return Enum.Parse<SglmmFamily>(Family, ignoreCase: true);
        }

        if (Trials is null && Exposure is null)
        {
            throw new BayesException(
                "FamilyNotChosen",
                "Say what the response is with -Family: Binomial for successes, Poisson or NegativeBinomial for "
                + "counts, Gaussian for measurements.");
        }

        return Trials is null ? SglmmFamily.Poisson : SglmmFamily.Binomial;
    }
}
