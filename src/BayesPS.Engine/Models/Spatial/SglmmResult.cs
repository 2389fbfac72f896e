using System.Text.Json.Serialization;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Checking;

namespace BayesPS.Engine.Spatial;

/// <summary>A fitted spatial generalised linear mixed model.</summary>
public sealed record SglmmResult : IFitResult, ILinearFit, IComparableFit
{
    [JsonPropertyName("Data")]
    public required SglmmData Data { get; init; }

    /// <summary>The options as given, so that fitting <see cref="Data"/> with them repeats this result.</summary>
    [JsonPropertyName("Options")]
    public required SglmmOptions Options { get; init; }

    /// <summary>The method that was used; never Auto.</summary>
    [JsonPropertyName("Method")]
    public required SglmmMethod Method { get; init; }

    /// <summary>The number of distinct places.</summary>
    [JsonPropertyName("Sites")]
    public required int Sites { get; init; }

    [JsonPropertyName("Parameters")]
    public required SglmmParameters Parameters { get; init; }

    /// <summary>
    /// The coefficients, then Variance, Range and whichever of Smoothness, Nugget and Dispersion were estimated.
    /// </summary>
    [JsonPropertyName("Estimates")]
    public required IReadOnlyList<ParameterEstimate> Estimates { get; init; }

    /// <summary>The names of the parameters that ended on their boundary.</summary>
    [JsonPropertyName("Boundary")]
    public IReadOnlyList<string> Boundary { get; init; } = [];

    /// <summary>With all constants; null for a method that has none.</summary>
    [JsonPropertyName("LogLikelihood")]
    public double? LogLikelihood { get; init; }

    [JsonPropertyName("Iterations")]
    public required int Iterations { get; init; }

    [JsonPropertyName("Converged")]
    public required bool Converged { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The pairs of a pairwise fit, and the radius that they lie within.</summary>
    [JsonPropertyName("Pairs")]
    public long? Pairs { get; init; }

    [JsonPropertyName("Radius")]
    public double? Radius { get; init; }

    /// <summary>The draws in each step of MCEMG.</summary>
    [JsonPropertyName("Samples")]
    public int? Samples { get; init; }

    /// <summary>The neighbours of each site in a Vecchia fit.</summary>
    [JsonPropertyName("Neighbors")]
    public int? Neighbors { get; init; }

    /// <summary>
    /// By how many standard errors the Gaussian at the mode puts the estimate off; null for a method without one.
    /// </summary>
    [JsonPropertyName("LaplaceError")]
    public double? LaplaceError { get; init; }

    /// <summary>
    /// Twice the log-likelihood that the field gains over a model without one; null where there is no likelihood.
    /// </summary>
    [JsonPropertyName("FieldDeviance")]
    public double? FieldDeviance { get; init; }

    /// <summary>Whether <see cref="Revise"/> gives profile intervals. A fit saved without this keeps Wald's.</summary>
    [JsonPropertyName("Profiled")]
    public bool Profiled { get; init; }

    /// <summary>The draws of a Bayesian fit; null for the other methods.</summary>
    [JsonPropertyName("Posterior")]
    public Posterior? Draws { get; init; }

    [JsonIgnore]
    public long Observations => Data.Count;

    [JsonIgnore]
    public double? Aic => (2 * Estimates.Count) - (2 * LogLikelihood);

    /// <summary>
    /// The estimates with profile-likelihood intervals, which cost several times the fit and so are found only here.
    /// <see cref="Estimates"/> holds Wald's, and those are kept where they suffice.
    /// </summary>
    public IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        if (Draws is not null)
        {
            return Draws.Revise(estimates, options);
        }

        if (Profiled
            && !ProfileIntervals.WaldSuffices(this)
            && ProfileIntervals.Of(this, estimates, options) is { } profiled)
        {
            return profiled;
        }

        if (options.Level is not { } level)
        {
            return estimates;
        }

        var coefficients = Estimates.Take(Parameters.Coefficients.Length).ToHashSet();
        return [.. estimates.Select(estimate => coefficients.Contains(estimate)
            ? WaldInterval.OnOwnScale(estimate, level)
            : WaldInterval.OnLogScale(estimate, level))];
    }

    /// <summary>The field under some of the draws of an exact posterior.</summary>
    [JsonInclude]
    [JsonPropertyName("Field")]
    internal FieldDraws? Field { get; init; }

    /// <summary>The priors in force for a Bayesian fit.</summary>
    [JsonInclude]
    [JsonPropertyName("Priors")]
    internal IReadOnlyList<ParameterPrior> Priors { get; init; } = [];

    /// <summary>Whether the data cannot tell the field from noise.</summary>
    internal bool HasWeakField =>
        IsWeak(FieldDeviance, Options.Level) || Boundary.Contains(nameof(Parameters.Variance));

    internal bool IsSeparated => Estimates.Any(estimate => estimate.Note == EstimateTable.SeparationNote);

    /// <summary>The covariates or the formula's terms, as they stand right of a ~; empty if there are none.</summary>
    internal string Terms => Data.Design is { } design
        ? design.Source.Text[(design.Source.Text.IndexOf('~', StringComparison.Ordinal) + 1)..].Trim()
        : string.Join(" + ", Data.Points.Covariates.Select(covariate => covariate.Name));

    Design ILinearFit.Design => SpatialFormula.DesignOf(Data, CancellationToken.None);

    ModelFrame ILinearFit.Frame => Data.Points.ToFrame();

    double[]? ILinearFit.RowWeights => Data.Trials;

    Link ILinearFit.Link => Options.Family switch
    {
        SglmmFamily.Gaussian => Link.Identity,
        SglmmFamily.Binomial => Link.Logit,
        _ => Link.Log,
    };

    bool ILinearFit.OffsetIsExposure => true;

    double ILinearFit.Level => Options.Level;

    string IComparableFit.ModelName
    {
        get
        {
            string terms = Terms.Length > 0 ? Terms : "1";
            string smoothness = Options.EstimateSmoothness ? "free" : Variable.LabelOf(Options.Smoothness);
            return $"{terms} + field({smoothness}){(Options.Nugget ? " + nugget" : "")}";
        }
    }

    string IComparableFit.FamilyName => Options.Family.ToString();

    IResponseDraws ILinearFit.Draw(int maxDraws, CancellationToken cancellation) =>
        new SpatialResponseDraws(this, SpatialFormula.DesignOf(Data, cancellation), maxDraws, cancellation);

    ComparedResponse IComparableFit.DescribeResponse() => new(
        Data.Design?.Formula.Response.Label ?? "its response",
        Data.Response,
        new bool[Data.Count],
        Options.Family != SglmmFamily.Gaussian,
        []);

    PointwiseLoo IComparableFit.LeaveOneOut(ParallelContext parallelism, IProgress<WorkProgress>? progress) =>
        PosteriorLeaveOneOut.Estimate(this, parallelism, progress);

    /// <summary>Whether a field's deviance is too small for its variance's interval to exclude zero.</summary>
    internal static bool IsWeak(double? fieldDeviance, double level) =>
        fieldDeviance < 2 * Math.Pow(MathNet.Numerics.SpecialFunctions.ErfInv(level), 2);

    /// <summary>
    /// The fitted correlation of the field at each distance, given in the coordinates' units or in kilometres.
    /// </summary>
    public double[] Correlation(double[] distances)
    {
        double[] correlations = Array.ConvertAll(distances, Math.Abs);
        new Matern(Parameters.Smoothness).Evaluate(correlations, Parameters.Range, correlations, []);
        return correlations;
    }
}
