using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>The posterior of category probabilities given censored reports (Dickey, Jiang &amp; Kadane).</summary>
public static class DirichletPosterior
{
    private const double AutoSeconds = 3;
    private const double ExactSeconds = 120;
    private const double ExactBytes = 1 << 30;

    // Totals that vary by more than this swamp the Betas' own spread, and would need a large table.
    private const int WidestMixture = 1_000_000;

    /// <summary>Sums over the units' true categories. Of <paramref name="options"/>, the exact methods use only the level and the threads.</summary>
    public static CategoricalResult Fit(CategoricalReports reports, CategoricalMethod method, SamplerOptions options, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        SamplerOptions.RequireLevel(options.Level);
        var model = new CensoredModel(reports);
        var plans = method is CategoricalMethod.Auto or CategoricalMethod.Exact ? ExactPlan.For(model) : [];
        method = Choose(method, model, plans, progress);

        var posterior = method == CategoricalMethod.MonteCarlo ? CountSampler.Sample(model, reports.Categories, options, progress, cancellation) : null;
        double[][] weights = method switch
        {
            CategoricalMethod.Exact => SumExactly(model, plans, options.Threads, progress, cancellation),
            CategoricalMethod.Enumerate => Enumeration.Weights(model, progress, cancellation),
            _ => [],
        };
        CategoryEstimate[] estimates = [.. reports.Categories.Select(Estimate)];
        return new()
        {
            Categories = estimates,
            Method = method,
            Ignorable = model.Ignorable,
            Observations = model.Count,
            Ambiguous = model.Ambiguous.Sum(kind => kind.Count),
            Level = options.Level,
            Sampler = posterior?.Options,
            MaxRhat = posterior?.MaxRhat,
            MinEss = posterior?.MinEss,
            Converged = posterior?.Converged ?? true,
            Warnings = [.. CategoricalChecks.Warnings(reports, model, estimates), .. posterior?.Warnings ?? []],
        };

        CategoryEstimate Estimate(string name, int category)
        {
            cancellation.ThrowIfCancellationRequested();
            var margin = new Margin(model, category, name, options.Level);
            return posterior is null ? margin.Summarize(0, weights[category]) : margin.Summarize(posterior.Parameters[category], posterior.Estimates[category]);
        }
    }

    private static CategoricalMethod Choose(CategoricalMethod method, CensoredModel model, ExactPlan[] plans, IProgress<WorkProgress>? progress)
    {
        double seconds = plans.Sum(plan => plan.Seconds), bytes = plans.Select(plan => plan.Bytes).DefaultIfEmpty().Max();
        string cost = seconds < 1e4 ? $"about {seconds:0.###} s and {Math.Ceiling(bytes / (1 << 20)):N0} MB" : "hours, or more memory than there is";
        bool allowed = seconds <= ExactSeconds && bytes <= ExactBytes;
        switch (method)
        {
            case CategoricalMethod.Auto:
                method = allowed && seconds <= AutoSeconds ? CategoricalMethod.Exact : CategoricalMethod.MonteCarlo;
                progress?.Report(new(Note: $"The exact sum should take {cost}, so Auto takes {method}."));
                return method;
            case CategoricalMethod.Exact when !allowed:
                throw new BayesException("ExactTooLarge", $"The exact sum would take {cost}; its limits are {ExactSeconds} s and {ExactBytes / (1 << 20):N0} MB. Use -Method MonteCarlo.");
            case CategoricalMethod.Enumerate when Enumeration.Assignments(model) > Enumeration.MaxAssignments:
                throw new BayesException(
                    "EnumerateTooLarge",
                    $"Enumerate would visit {model.Categories}^{model.Count} assignments; its limit is {Enumeration.MaxAssignments:N0}. Use -Method Exact, which gives the same answer, or MonteCarlo if that is refused too.");
            default:
                return Enum.IsDefined(method) ? method : throw new BayesException("InvalidMethod", $"There is no method {method}. Use Auto, Exact, Enumerate or MonteCarlo.");
        }
    }

    private static double[][] SumExactly(CensoredModel model, ExactPlan[] plans, int threads, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        MemoryBudget.Reserve(plans.Select(plan => plan.Bytes).DefaultIfEmpty().Max());
        double[][] weights = [.. model.Prior.Select(_ => (double[])[1])];
        double total = plans.Sum(plan => plan.Seconds), done = 0;
        foreach (var plan in plans)
        {
            double[][] margins = ExactSum.Weights(model, plan, threads, share => progress?.Report(new((done + (share * plan.Seconds)) / total)), cancellation);
            done += plan.Seconds;
            for (int axis = 0; axis < margins.Length; axis++)
            {
                weights[plan.Categories[axis]] = margins[axis];
            }
        }

        return weights;
    }

    /// <summary>Turns the distribution of one category's total into the summary of its probability.</summary>
    private sealed class Margin(CensoredModel model, int category, string name, double level)
    {
        // Summed apart, since a₊ − aᵢ would lose a small weight beside a large one.
        private readonly double others = model.Prior.Take(category).Sum() + model.Prior.Skip(category + 1).Sum();

        private double Alpha => model.Prior[category] + model.Certain[category];

        /// <summary>From the weights of the category's taking <paramref name="least"/>, and each number more, of the ambiguous units.</summary>
        public CategoryEstimate Summarize(int least, double[] weights)
        {
            var prior = new BetaMixture(model.Prior[category], others, 1);
            var posterior = new BetaMixture(Alpha + least, others + (model.Count - model.Certain[category] - least - (weights.Length - 1)), weights);
            return new()
            {
                Category = name,
                Mean = posterior.Mean,
                StdDev = posterior.StdDev,
                Lower = posterior.Quantile((1 - level) / 2),
                Upper = posterior.Quantile((1 + level) / 2),
                PriorMean = prior.Mean,
                PriorLower = prior.Quantile((1 - level) / 2),
                PriorUpper = prior.Quantile((1 + level) / 2),
            };
        }

        /// <summary>From draws of that number. Averaging the Betas, rather than drawing from them, leaves less Monte Carlo error.</summary>
        public CategoryEstimate Summarize(ParameterDraws draws, ParameterEstimate taken)
        {
            double[] all = draws.Pool();
            double? mcse = taken.StdDev == 0 ? 0 : taken.Mcse / model.Mass;
            int least = (int)all.Min(), range = (int)all.Max() - least;
            if (range <= WidestMixture)
            {
                double[] weights = new double[range + 1];
                Array.ForEach(all, draw => weights[(int)draw - least]++);
                return Summarize(least, weights) with { Mcse = mcse };
            }

            double mean = Share(taken.Estimate);
            return Summarize(least, [1]) with
            {
                Mean = mean,
                StdDev = BetaMixture.Deviation(mean, 1 - mean, Math.Pow(taken.StdDev!.Value / model.Mass, 2), model.Mass),
                Lower = Share(taken.Lower),
                Upper = Share(taken.Upper),
                Mcse = mcse,
            };
        }

        private double Share(double? taken) => (Alpha + taken!.Value) / model.Mass;
    }
}
