using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Spatial;

/// <summary>Takes a posterior's draws back from the user's units to the estimators'.</summary>
internal static class PosteriorPoints
{
    public static SpatialParameters At(
        Posterior posterior, SpatialData data, ParameterLayout layout, int chain, int draw)
    {
        double[] values = [.. posterior.Parameters.Select(parameter => parameter.Chains[chain][draw])];
        var others = values.Index().Skip(layout.Coefficients).Select(entry => layout.FromUser(entry.Index, entry.Item));
        return layout.Unpack([.. data.CoefficientsFromUser(values), .. others]);
    }
}
