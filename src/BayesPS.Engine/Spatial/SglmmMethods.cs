namespace BayesPS.Engine.Spatial;

/// <summary>Which algorithm serves which method and size.</summary>
internal static class SglmmMethods
{
    public static SglmmMethod Choose(SpatialProblem problem) => problem.Options.Method switch
    {
        SglmmMethod.Auto => SglmmMethod.Laplace,
        var method => method,
    };

    public static Estimation Estimate(SglmmMethod method, SpatialProblem problem)
    {
        if (method is SglmmMethod.Laplace or SglmmMethod.MCEMG or SglmmMethod.AEMG)
        {
            DenseLimit.Check(problem.Data.SiteCount, $"-Method {method}", "sites", "Use -Method Vecchia, or the pairwise QPEM or APEM.");
        }

        return method switch
        {
            _ => throw new BayesException("OptionNotSupported", $"-Method {method} is not available."),
        };
    }
}
