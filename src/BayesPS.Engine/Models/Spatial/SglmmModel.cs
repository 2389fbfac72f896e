using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Spatial;

/// <summary>Fits spatial generalised linear mixed models with a Matérn field.</summary>
public static class SglmmModel
{
    /// <summary>
    /// Estimates the parameters. A fit that fails is returned as not converged, with warnings that say why.
    /// </summary>
    /// <exception cref="BayesException">The data or the options cannot be used.</exception>
    public static SglmmResult Fit(
        SglmmData data,
        SglmmOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var problem = new SpatialProblem(data, options, progress, cancellation);
        progress?.Report(new WorkProgress(Note: Describe(problem)));
        SglmmResult result = options.Method == SglmmMethod.Bayes ? BayesianFit.Run(problem) : Maximize(problem);
        return data.Design is { } design && DesignBuilder.DroppedWarning(design) is { } dropped
            ? result with { Warnings = [.. result.Warnings, dropped] }
            : result;
    }

    private static SglmmResult Maximize(SpatialProblem problem)
    {
        Estimation estimation = SglmmMethods.Estimate(problem);
        double? fieldDeviance = FieldDeviance(problem, estimation);
        var diagnosis = new Diagnosis(problem, estimation, fieldDeviance);
        return new SglmmResult
        {
            Data = problem.Source,
            Options = problem.Options with { Threads = 0 },
            Method = estimation.Method,
            Sites = problem.Data.PlaceCount,
            Parameters = problem.Layout.Unpack(estimation.Point).ToUser(problem.Data),
            Estimates = new EstimateTable(problem, estimation).Rows(),
            Boundary = diagnosis.Boundary,
            LogLikelihood = estimation.LogLikelihood is { } value ? problem.InUserUnits(value) : null,
            Iterations = estimation.Iterations,
            Converged = diagnosis.Converged,
            Warnings = diagnosis.Warnings,
            Pairs = estimation.Pairs,
            Radius = estimation.Radius,
            Samples = estimation.Samples,
            Neighbors = estimation.Neighbors,
            LaplaceError = estimation.LaplaceError,
            FieldDeviance = fieldDeviance,
            Profiled = true,
        };
    }

    private static string Describe(SpatialProblem problem)
    {
        SpatialData data = problem.Data;
        return $"{problem.Options.Method}: {data.RowCount} rows at {data.PlaceCount} sites, typically "
            + $"{data.Spacing * data.Frame.Scale:G4} apart in a region {data.Frame.Scale:G4} across.";
    }

    private static double? FieldDeviance(SpatialProblem problem, Estimation estimation)
    {
        if (estimation.LogLikelihood is not { } value || problem.Regression.Separated.Length > 0)
        {
            return null;
        }

        double? withoutField = NoFieldModel.LogLikelihood(problem, propagate: estimation.Method == SglmmMethod.EP);
        return withoutField is { } other ? Math.Max(0, 2 * (value - other)) : null;
    }
}
