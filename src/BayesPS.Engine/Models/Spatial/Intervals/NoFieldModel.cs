namespace BayesPS.Engine.Spatial;

/// <summary>The model with the field's variance at zero, against which a field must show itself.</summary>
internal static class NoFieldModel
{
    /// <summary>
    /// The greatest log-likelihood without a field, by EP or by Laplace; they differ only with a nugget or groups. Null
    /// if it cannot be computed.
    /// </summary>
    public static double? LogLikelihood(SpatialProblem problem, bool propagate)
    {
        ParameterLayout layout = problem.Layout;
        bool grouped = layout.Groups.Length > 0;
        ILatentSystem system = grouped
            ? LatentSystems.Create(problem, neighbors: null)
            : new IndependentSystem(problem.Data.SiteCount);
        bool differs = (grouped || layout.Nugget >= 0) && problem.Data.Family != SglmmFamily.Gaussian;
        ISpatialLikelihood likelihood = propagate && differs
            ? new EpLikelihood(problem, system)
            : new LaplaceLikelihood(problem, system);
        var search = new LikelihoodSearch(problem, likelihood) { Held = layout.Variance, Reports = false };
        SpatialParameters start =
            problem.Start(range: 0.1) with { Variance = 0, Nugget = problem.Regression.ExcessVariance };
        if (!search.Visit(layout.Pack(start), 1e-6))
        {
            return null;
        }

        search.Maximize();
        return search.Value;
    }
}
