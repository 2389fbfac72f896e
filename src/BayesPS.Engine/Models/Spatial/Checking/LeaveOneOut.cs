using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>Each row's latent value given all the other rows, which is its cavity in expectation propagation.</summary>
internal static class LeaveOneOut
{
    /// <summary>
    /// The latent values, nugget included, in the user's units and order; null for a row without trials or exposure.
    /// They are exact for a Gaussian response.
    /// </summary>
    public static (double Mean, double StdDev)?[] Latents(SglmmResult fit, ParallelContext parallelism)
    {
        var data = new SpatialData(fit.Data, fit.Options.Family);
        var parameters = SpatialParameters.FromUser(fit.Parameters, data);
        ILatentSystem system = LatentSystems.Create(data.Sites, LatentSystems.Neighbors(fit, data), [], parallelism);
        var propagation = new ExpectationPropagation(data, new PooledRows(data, pool: false), system, parallelism);
        if (!double.IsFinite(propagation.Run(parameters, ExpectationPropagation.PredictionTolerance(data.RowCount))))
        {
            throw new BayesException(
                "ResidualsNotFound",
                "The leave-one-out predictions do not settle at the fit's parameters. Mend what the fit warned of, "
                + "and fit again.");
        }

        EpTerms terms = propagation.Terms;
        var latents = new (double, double)?[fit.Data.Count];
        for (int row = 0; row < data.RowCount; row++)
        {
            double mean = terms.Trend[row] + terms.CavityMeans[row];
            double deviation = Math.Sqrt(terms.CavityVariances[row] + parameters.Nugget);
            latents[data.SourceRow[row]] =
                (data.ResponseCentre + (data.ResponseScale * mean), data.ResponseScale * deviation);
        }

        return latents;
    }
}
