namespace BayesPS.Engine.Spatial;

/// <summary>Fits spatial generalised linear mixed models with a Matérn field.</summary>
public static class SglmmModel
{
    /// <summary>Estimates the parameters. A fit that fails is returned as not converged, with warnings that say why.</summary>
    /// <exception cref="BayesException">The data or the options cannot be used.</exception>
    public static SglmmResult Fit(SglmmData data, SglmmOptions options, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var problem = new SpatialProblem(data, options, progress, cancellation);
        var method = SglmmMethods.Choose(problem);
        progress?.Report(new WorkProgress(Note: $"{method}: {data.Count} rows at {problem.Data.SiteCount} sites, typically {problem.Data.Spacing * problem.Data.Frame.Scale:G4} apart in a region {problem.Data.Frame.Scale:G4} across."));
        var estimation = SglmmMethods.Estimate(method, problem);
        var diagnosis = new Diagnosis(problem, estimation);
        return new SglmmResult
        {
            Data = data,
            Options = options with { Threads = 0 },
            Method = method,
            Sites = problem.Data.SiteCount,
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
        };
    }
}
