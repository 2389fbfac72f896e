using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>Laplace, Vecchia and EP, and the choice that Auto makes between them.</summary>
internal sealed class MaximumLikelihood(SpatialProblem problem, ILatentSystem system, int? neighbors)
{
    // An estimate this near, in standard errors, lies on the slope of the true maximum and saves EP the scan over
    // ranges.
    private const double MaxErrorOfStart = 1;

    // From here on a whole sparse search costs less than a dense scan over ranges.
    private const int MinSitesForSparseStart = 1000;
    private const int StartNeighbors = 12;

    private SglmmMethod Requested => problem.Options.Method;

    public static Estimation Estimate(SpatialProblem problem)
    {
        int? neighbors = LatentSystems.Neighbors(problem.Options.Method, problem.Options.Neighbors, problem.Data);
        if (neighbors is not null)
        {
            problem.Progress?.Report(
                new WorkProgress(0, $"Ordering the sites and finding {neighbors} neighbours for each."));
        }

        ILatentSystem system = LatentSystems.Create(problem, neighbors);
        PilotFit? pilot = null;
        if (system is VecchiaSystem sparse)
        {
            problem.Progress?.Report(new WorkProgress(0.02, sparse.Describe()));
            pilot = PilotFit.Run(problem, sparse.Prior.Cliques, neighbors);
        }

        var fit = new MaximumLikelihood(problem, system, neighbors);
        return fit.Estimate(pilot) with { Neighbors = neighbors };
    }

    /// <summary>The maximum of the Laplace likelihood where the check passes, and else of the EP likelihood.</summary>
    public Estimation Accurate(double[]? start)
    {
        Estimation laplace = Laplace(start);
        if (laplace.LaplaceError <= LaplaceCheck.MaxError)
        {
            return laplace;
        }

        problem.Progress?.Report(
            new WorkProgress(Note: "Laplace is not accurate here: going on to expectation propagation."));
        return Ep(laplace.Converged && laplace.LaplaceError < MaxErrorOfStart ? laplace.Point : start);
    }

    private Estimation Estimate(PilotFit? pilot)
    {
        if (Requested == SglmmMethod.EP || (Requested == SglmmMethod.Auto && pilot is { NeedsEp: true }))
        {
            return Ep(pilot?.Start);
        }

        if (Requested == SglmmMethod.Auto)
        {
            return Accurate(pilot?.Start);
        }

        Estimation laplace = Laplace(pilot?.Start);
        return laplace with { Cautions = LaplaceCheck.Warning(Requested, laplace.LaplaceError!.Value, "EP") };
    }

    private Estimation Laplace(double[]? start)
    {
        var likelihood = new LaplaceLikelihood(problem, system);
        Estimation estimation = Maximize(likelihood, start ?? SparseStart());
        double error = LaplaceCheck.Error(problem, system, likelihood.Mode, estimation, likelihood.LastGradient);
        problem.Progress?.Report(
            new WorkProgress(Note: $"The Laplace estimate is {error:G2} standard errors from that of EP."));
        return estimation with
        {
            Method = neighbors is null ? SglmmMethod.Laplace : SglmmMethod.Vecchia,
            LaplaceError = error,
        };
    }

    // The nearest-neighbour maximum is a fraction of a standard error from the dense one. A model that may have two
    // peaks chooses between them by its own likelihood.
    private double[]? SparseStart()
    {
        bool onlyField = problem.Layout.Count == problem.Layout.Coefficients + 2;
        if (system is not DenseSystem || !onlyField || problem.Data.SiteCount <= MinSitesForSparseStart)
        {
            return null;
        }

        string note = $"Fitting with {StartNeighbors} neighbours for each site, to find where to start.";
        problem.Progress?.Report(new WorkProgress(Note: note));
        var sparse = new LaplaceLikelihood(problem, LatentSystems.Create(problem, StartNeighbors));
        return LikelihoodFit.Locate(problem, sparse);
    }

    // For a Gaussian response both approximations are exact, and Laplace's is the cheaper.
    private Estimation Ep(double[]? start)
    {
        ISpatialLikelihood likelihood = problem.Data.Family == SglmmFamily.Gaussian
            ? new LaplaceLikelihood(problem, system)
            : new EpLikelihood(problem, system);
        return Maximize(likelihood, start) with { Method = SglmmMethod.EP };
    }

    // A given start stands in for the scan over ranges only when it leads to a sound maximum.
    private Estimation Maximize(ISpatialLikelihood likelihood, double[]? start)
    {
        Estimation first = LikelihoodFit.Maximize(problem, likelihood, start);
        if (start is null || new Diagnosis(problem, first).Converged)
        {
            return first;
        }

        Estimation second = LikelihoodFit.Maximize(problem, likelihood);
        return second.LogLikelihood >= first.LogLikelihood ? second : first;
    }
}
