using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Vecchia;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The posterior of a spatial model: sampled exactly up to the dense limit, and integrated approximately above it.
/// </summary>
internal sealed class BayesianFit
{
    private const int DefaultWarmup = 200;

    // Each chain holds two states, of three matrices each.
    private const int MatricesPerChain = 6;

    private readonly SpatialProblem problem;
    private readonly ParameterLayout layout;
    private readonly SpatialPriors priors;
    private readonly SamplerOptions sampler;
    private readonly int? neighbors;
    private readonly ILatentSystem system;
    private readonly PosteriorDensity density;

    private BayesianFit(SpatialProblem problem)
    {
        this.problem = problem;
        layout = problem.Layout;
        priors = new SpatialPriors(problem);
        SglmmOptions options = problem.Options;
        sampler = (options.Sampler ?? new()).WithDefaults(DefaultWarmup, thin: 1) with
        {
            Level = options.Level,
            Seed = options.Seed,
            Stream = options.Stream,
            Threads = options.Threads,
        };
        neighbors = LatentSystems.Neighbors(options.Method, options.Neighbors, problem.Data);
        system = LatentSystems.Create(problem, neighbors);
        ISpatialLikelihood likelihood = options.Family == SglmmFamily.Gaussian
            ? new LaplaceLikelihood(problem, system)
            : new EpLikelihood(problem, system);
        density = new PosteriorDensity(layout, likelihood, priors);
    }

    private bool IsExact => neighbors is null && problem.Data.SiteCount <= LatentSystems.MaxDenseSites;

    public static SglmmResult Run(SpatialProblem problem)
    {
        var fit = new BayesianFit(problem);
        problem.Progress?.Report(
            new WorkProgress(Note: $"The priors are {string.Join("; ", fit.priors.All.Select(Describe))}."));
        FieldDraws? field = fit.IsExact
            ? FieldDraws.Allocate(fit.sampler.Chains, fit.sampler.Draws, problem.Data.SiteCount)
            : null;
        double[][][] points = field is null ? fit.Integrate() : fit.Sample(field);
        return fit.Summarise(points, field);
    }

    private static string Describe(ParameterPrior prior) => $"{prior.Parameter} ~ {prior.Prior}";

    private double[][][] Sample(FieldDraws field)
    {
        int sites = problem.Data.SiteCount;
        int together = Math.Min(sampler.Chains, Workers.Limit(sampler.Threads));
        MemoryBudget.Reserve((double)together * MatricesPerChain * sizeof(double) * sites * sites);
        double[]? mode = LikelihoodFit.Locate(problem, density);
        SitePosterior.Require(mode is not null && double.IsFinite(density.Evaluate(mode, 1e-4)));
        CovarianceProposal first = FirstProposal(mode!);
        PseudoObservations observed = PseudoObservationsAt(layout.Unpack(mode));
        ParallelContext parallelism = together > 1 ? problem.Parallelism.Serial : problem.Parallelism;
        CovarianceProposal proposal = FitProposal();
        return ChainRunner.Run(sampler, 2 * layout.Count, RunChain, problem.Progress, problem.Cancellation);

        CovarianceProposal FitProposal()
        {
            var random = new RandomStream(sampler.Seed, $"proposal:{sampler.Stream}");
            var posterior = new CovariancePosterior(layout, priors);
            var normalPrior = priors.NormalForm(mode);
            var logDensities = new Func<double[], double>[together];
            double[]? z = null;
            for (int thread = 0; thread < together; thread++)
            {
                var conditional = new GaussianConditional(problem, observed, normalPrior, parallelism);
                var state = new LatentState(conditional.Dimension, observed, priors, normalPrior);
                z ??= Array.ConvertAll(state.Z, _ => random.NextNormal());
                z.CopyTo(state.Z, 0);
                logDensities[thread] = theta => posterior.CorrectedLogDensity(conditional, state, theta);
            }

            return ProposalSearch.Run(first, logDensities, random, problem.Cancellation);
        }

        double[][] RunChain(Chain chain)
        {
            var sweeper = new SpatialChain(problem, priors, observed, mode!, proposal, chain.Random, parallelism);
            for (int sweep = 0; sweep < sampler.Warmup; sweep++)
            {
                sweeper.Adapt(sweep, sampler.Warmup.Value);
                chain.Advance();
            }

            var points = new double[sampler.Draws][];
            for (int draw = 0; draw < points.Length; draw++)
            {
                for (int sweep = 0; sweep < sampler.Thin; sweep++)
                {
                    sweeper.Sweep();
                    chain.Advance();
                }

                points[draw] = sweeper.Point;
                if (draw % field.Stride == 0)
                {
                    field.Write((chain.Index * field.PerChain(sampler.Draws)) + (draw / field.Stride), sweeper.Field);
                }
            }

            return points;
        }
    }

    private CovarianceProposal FirstProposal(double[] mode)
    {
        density.Gradient();
        int[] theta = [.. Enumerable.Range(layout.Coefficients, layout.Count - layout.Coefficients)];
        double[,] inverse = SmallSystem.FactorWithRidge(density.Information(), theta)!.Invert(layout.Count);
        var covariance = new double[theta.Length, theta.Length];
        for (int i = 0; i < theta.Length; i++)
        {
            for (int j = 0; j < theta.Length; j++)
            {
                covariance[i, j] = inverse[theta[i], theta[j]];
            }
        }

        return CovarianceProposal.Around(mode[layout.Coefficients..], covariance);
    }

    private PseudoObservations PseudoObservationsAt(SpatialParameters parameters)
    {
        var rows = new PooledRows(problem.Data, pool: layout.Nugget < 0 && layout.Dispersion < 0);
        var propagation = new ExpectationPropagation(problem.Data, rows, system, problem.Parallelism);
        SitePosterior.Require(double.IsFinite(propagation.Run(parameters, tolerance: 0.05)));
        return new PseudoObservations(problem.Data, propagation.Terms, parameters.Nugget);
    }

    private double[][][] Integrate()
    {
        double[]? start = system is VecchiaSystem sparse
            ? PilotFit.Run(problem, sparse.Prior.Cliques, neighbors)?.Start
            : null;
        Estimation mode = LikelihoodFit.Maximize(problem, density, start);
        if (mode.Covariance is null || layout.Free(mode.Point).Length < layout.Count)
        {
            throw new BayesException(
                "PosteriorNotFound",
                "The posterior has no clear mode round which to integrate. Fit without -Method to learn what the data "
                + "cannot determine.");
        }

        var integration = new AxisIntegration(problem, density, mode.Point, mode.Covariance);
        return ChainRunner.Run(
            sampler with { Warmup = 0, Thin = 1 }, 2 * layout.Count, DrawChain, null, problem.Cancellation);

        double[][] DrawChain(Chain chain)
        {
            var points = new double[sampler.Draws][];
            for (int draw = 0; draw < points.Length; draw++)
            {
                points[draw] = integration.Draw(chain.Random);
                chain.Advance();
            }

            return points;
        }
    }

    private SglmmResult Summarise(double[][][] points, FieldDraws? field)
    {
        SpatialData data = problem.Data;
        double[][][] coefficients = Map(points, point => data.CoefficientsToUser(point));
        ParameterDraws[] draws = [.. Enumerable.Range(0, layout.Count).Select(DrawsOf)];
        var posterior = Posterior.Summarize(sampler, draws, problem.Cancellation);
        ParameterEstimate[] estimates = [.. posterior.Estimates.Select(Centred)];
        double[] centre =
        [
            .. Enumerable.Range(0, layout.Coefficients)
                .Select(index => points.Average(chain => chain.Average(point => point[index]))),
            .. estimates.Index()
                .Skip(layout.Coefficients)
                .Select(row => layout.FromUser(row.Index, row.Item.Median ?? row.Item.Estimate!.Value)),
        ];
        return new SglmmResult
        {
            Data = problem.Source,
            Options = problem.Options with { Threads = 0 },
            Method = SglmmMethod.Bayes,
            Sites = data.PlaceCount,
            Parameters = layout.Unpack(centre).ToUser(data),
            Estimates = estimates,
            Iterations = IsExact
                ? (int)Math.Min(int.MaxValue, sampler.Warmup!.Value + ((long)sampler.Draws * sampler.Thin!.Value))
                : 0,
            Converged = posterior.Converged,
            Warnings = [.. posterior.Warnings, .. new PosteriorDiagnosis(problem, priors, points).Warnings(IsExact)],
            Neighbors = neighbors,
            Draws = posterior with { Options = sampler with { Threads = 0 }, Estimates = estimates },
            Field = field,
            Priors = priors.All,
        };

        ParameterDraws DrawsOf(int index) => index < layout.Coefficients
            ? new(layout.Name(index), Support.Real, Map(coefficients, draw => draw[index]))
            : new(layout.Name(index), Support.Positive, Map(points, point => layout.ToUser(index, point[index])));
    }

    private static T[][] Map<T>(double[][][] chains, Converter<double[], T> value) =>
        Array.ConvertAll(chains, chain => Array.ConvertAll(chain, value));

    // The range and the dispersion have no posterior mean or variance, and the variances' means lie far out in their
    // tails.
    private ParameterEstimate Centred(ParameterEstimate estimate, int index)
    {
        if (index < layout.Coefficients || layout.Groups.Contains(index) || estimate.Median is null)
        {
            return estimate;
        }

        bool hasVariance = index != layout.Range && index != layout.Dispersion;
        return estimate with
        {
            Estimate = estimate.Median,
            StdDev = hasVariance ? estimate.StdDev : null,
            Mcse = null,
            Note = "The median",
        };
    }
}
