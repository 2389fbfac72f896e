using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// A fit's intervals by profile likelihood, corrected for a small region. The likelihood is Laplace's for a fit that
/// passed its check, and else EP's, whatever method made the estimates; an interval is then widened to hold its
/// estimate.
/// </summary>
internal sealed class ProfileIntervals
{
    // On a large survey whose field is this well determined, on the log scale, Wald's intervals are as good.
    private const double MaxLogErrorForWald = 0.2;

    // Each profile costs a few evaluations of the likelihood; past this many coefficients they get t intervals.
    private const int MaxProfiledCoefficients = 12;

    // The upper limit of a field that may be absent depends on the range, so it is sought from each of these.
    private static readonly double[] WeakFieldRanges = [0.03, 0.3];

    private readonly SpatialProblem problem;
    private readonly ParameterLayout layout;
    private readonly ISpatialLikelihood likelihood;
    private readonly LikelihoodSearch maximum;
    private readonly SmallSampleCorrection correction;
    private readonly double quantile;
    private readonly bool fieldMayBeAbsent;

    private ProfileIntervals(
        SpatialProblem problem, ISpatialLikelihood likelihood, LikelihoodSearch maximum, double level)
    {
        this.problem = problem;
        this.likelihood = likelihood;
        this.maximum = maximum;
        layout = problem.Layout;
        quantile = CriticalValue.OfNormal(level);
        correction = new SmallSampleCorrection(layout, likelihood, maximum.Point, maximum.Information);
        double? withoutField = NoFieldModel.LogLikelihood(problem, propagate: likelihood is EpLikelihood);
        fieldMayBeAbsent = 2 * (maximum.Value - withoutField) < quantile * quantile;
    }

    /// <summary>Whether a fit's standard errors give intervals that cover, or no profile can be computed.</summary>
    public static bool WaldSuffices(SglmmResult fit)
    {
        var field = fit.Estimates.Where(
            estimate => estimate.Parameter is nameof(ParameterLayout.Variance) or nameof(ParameterLayout.Range));
        bool sharp = fit.Sites > LatentSystems.MaxDenseSites
            && field.All(estimate => estimate.StdDev < MaxLogErrorForWald * estimate.Estimate);
        return sharp || fit.IsSeparated;
    }

    /// <summary>
    /// Some of the fit's estimates, with their intervals; null if the likelihood cannot be computed near them.
    /// </summary>
    public static ParameterEstimate[]? Of(
        SglmmResult fit, IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        double level = options.Level ?? fit.Options.Level;
        SglmmOptions.Require(level is > 0 and < 1, $"-Level must lie between 0 and 1, not {level}.");
        var problem = new SpatialProblem(fit.Data, fit.Options, null, options.Cancellation);
        ILatentSystem system = LatentSystems.Create(problem, LatentSystems.Neighbors(fit, problem.Data));
        bool laplace = fit.Options.Family == SglmmFamily.Gaussian
            || (fit.Method is SglmmMethod.Laplace or SglmmMethod.Vecchia && fit.LaplaceError <= LaplaceCheck.MaxError);
        ISpatialLikelihood likelihood = laplace
            ? new LaplaceLikelihood(problem, system)
            : new EpLikelihood(problem, system);
        double[] point = problem.Layout.Pack(SpatialParameters.FromUser(fit.Parameters, problem.Data));
        if (!laplace && fit.Method != SglmmMethod.EP)
        {
            point = LikelihoodFit.Locate(problem, likelihood) ?? point;
        }

        var maximum = new LikelihoodSearch(problem, likelihood);
        if (!maximum.Visit(point, 1e-6))
        {
            return null;
        }

        if (problem.Data.HasOneTrialPerSite)
        {
            // A field finer than the spacing is then part of the link: it rescales the coefficients, at no cost in
            // likelihood.
            double[] lower = problem.Layout.Lower;
            int range = problem.Layout.Range;
            lower[range] = Math.Max(lower[range], Math.Log(problem.Data.Spacing));
            point[range] = Math.Max(point[range], lower[range]);
            maximum.Visit(point, 1e-6);
            maximum.Maximize();
        }

        var intervals = new ProfileIntervals(problem, likelihood, maximum, level);
        string[] names = [.. fit.Estimates.Select(estimate => estimate.Parameter)];
        return
        [
            .. estimates.Select(estimate => intervals.WithInterval(estimate, Array.IndexOf(names, estimate.Parameter))),
        ];
    }

    private static ParameterEstimate Holding(ParameterEstimate row, double lower, double upper)
    {
        lower = Math.Min(lower, row.Estimate ?? lower);
        upper = Math.Max(upper, row.Estimate ?? upper);
        return row with
        {
            Lower = double.IsFinite(lower) ? lower : null,
            Upper = double.IsFinite(upper) ? upper : null,
        };
    }

    private ParameterEstimate WithInterval(ParameterEstimate row, int index) =>
        index < layout.Coefficients ? Coefficient(row, index) : Positive(row, index);

    private ParameterEstimate Coefficient(ParameterEstimate row, int index)
    {
        double[] contrast = problem.Data.Basis.Contrast(index);
        double target = quantile * Math.Sqrt(correction.Inflation(contrast));
        if (layout.Coefficients > MaxProfiledCoefficients && index > 0)
        {
            return row with
            {
                Lower = row.Estimate - (target * row.StdDev),
                Upper = row.Estimate + (target * row.StdDev),
            };
        }

        var held = new ContrastLikelihood(likelihood, contrast);
        var limit = new ProfileLimit(
            problem, held, held.Transform(maximum.Point), maximum.Value, held.Transform(maximum.Information));
        double scale = held.Scale * problem.Data.ResponseScale;
        double centre = index == 0 ? problem.Data.ResponseCentre : 0;
        double first = centre + (scale * limit.Find(held.Index, -1, target));
        double second = centre + (scale * limit.Find(held.Index, 1, target));
        return Holding(row, Math.Min(first, second), Math.Max(first, second));
    }

    private ParameterEstimate Positive(ParameterEstimate row, int index)
    {
        if (fieldMayBeAbsent && (index == layout.Range || index == layout.Smoothness))
        {
            return row with { Lower = 0, Upper = null, Note = row.Note ?? "Not determined: the field may be absent" };
        }

        // The bias only ever widens an interval: with few events, other biases work against it.
        double bias = correction.Bias(index);
        double lowerTarget = quantile + Math.Max(0, -bias), upperTarget = quantile + Math.Max(0, bias);
        if (fieldMayBeAbsent && index == layout.Variance)
        {
            double highest = layout.ToUser(index, WeakFieldLimit(upperTarget));
            return Holding(row, 0, highest) with { Note = row.Note ?? "Not told from noise" };
        }

        var limit = new ProfileLimit(problem, likelihood, maximum.Point, maximum.Value, maximum.Information);
        double lower = layout.ToUser(index, limit.Find(index, -1, lowerTarget));
        double upper = layout.ToUser(index, limit.Find(index, 1, upperTarget));
        return Holding(row, lower, upper) with
        {
            Note = row.Note ?? (double.IsFinite(upper) ? null : "The data set no upper limit"),
        };
    }

    private double WeakFieldLimit(double target)
    {
        double limit = double.NegativeInfinity;
        var logRanges = WeakFieldRanges.Select(range => Math.Log(range)).Prepend(maximum.Point[layout.Range]);
        foreach (double logRange in logRanges)
        {
            double[] start = [.. maximum.Point];
            start[layout.Range] = Math.Clamp(logRange, layout.Lower[layout.Range], layout.Upper[layout.Range]);
            var profile = new ProfileLimit(problem, likelihood, start, maximum.Value, maximum.Information);
            limit = Math.Max(limit, profile.Find(layout.Variance, 1, target));
        }

        return limit;
    }
}
