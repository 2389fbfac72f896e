using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>The posterior of category probabilities given censored reports (Dickey, Jiang &amp; Kadane).</summary>
public static class DirichletPosterior
{
    private const double MaxAutoSeconds = 3;
    private const double Megabyte = 1 << 20;

    /// <summary>
    /// Sums over the units' true categories. Of <paramref name="options"/>, the exact methods use only the level and
    /// the threads, until draws are asked for.
    /// </summary>
    public static CategoricalResult Fit(
        CategoricalReports reports,
        CategoricalMethod method,
        SamplerOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        SamplerOptions.RequireLevel(options.Level);
        var model = new CensoredModel(reports);
        var plans = method is CategoricalMethod.Auto or CategoricalMethod.Exact ? ExactPlan.For(model) : [];
        method = Choose(method, model, plans, progress);

        Posterior? posterior = null;
        if (method == CategoricalMethod.MonteCarlo)
        {
            var (totals, used) = CountSampler.Draw(model, reports.Categories, options, progress, cancellation);
            posterior = Posterior.Summarize(used, totals, cancellation);
        }

        double[][] weights = method switch
        {
            CategoricalMethod.Exact => SumExactly(model, plans, options.Threads, progress, cancellation),
            CategoricalMethod.Enumerate => Enumeration.Weights(model, progress, cancellation),
            _ => [],
        };
        CategoryMargin[] margins = [.. Enumerable.Range(0, model.Categories).Select(MarginOf)];
        CategoryEstimate[] estimates = [.. margins.Zip(reports.Categories, Summarize)];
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
            Input = CategoricalInput.Of(reports, posterior?.Options ?? options),
            Margins = margins,
        };

        CategoryMargin MarginOf(int category)
        {
            if (posterior is null)
            {
                return new(model, category, 0, weights[category]);
            }

            var draws = SortedDraws.Of(posterior.Parameters[category].Pool(), cancellation);
            return new(model, category, draws, posterior.Estimates[category]);
        }

        CategoryEstimate Summarize(CategoryMargin margin, string name)
        {
            cancellation.ThrowIfCancellationRequested();
            return margin.Summarize(name, options.Level);
        }
    }

    private static CategoricalMethod Choose(
        CategoricalMethod method, CensoredModel model, ExactPlan[] plans, IProgress<WorkProgress>? progress)
    {
        double seconds = plans.Sum(plan => plan.Seconds);
        double bytes = plans.Select(plan => plan.Bytes).DefaultIfEmpty().Max();
        string cost = seconds < 1e4
            ? $"about {seconds:0.###} s and {Math.Ceiling(bytes / Megabyte):N0} MB"
            : "hours, or more memory than there is";
        bool allowed = ExactPlan.AreAllowed(plans);
        switch (method)
        {
            case CategoricalMethod.Auto:
                method = allowed && seconds <= MaxAutoSeconds ? CategoricalMethod.Exact : CategoricalMethod.MonteCarlo;
                progress?.Report(new(Note: $"The exact sum should take {cost}, so Auto takes {method}."));
                return method;
            case CategoricalMethod.Exact when !allowed:
                throw new BayesException(
                    "ExactTooLarge",
                    $"The exact sum would take {cost}; its limits are {ExactPlan.MaxSeconds} s and "
                        + $"{ExactPlan.MaxBytes / Megabyte:N0} MB. Use -Method MonteCarlo.");
            case CategoricalMethod.Enumerate when Enumeration.Assignments(model) > Enumeration.MaxAssignments:
                throw new BayesException(
                    "EnumerateTooLarge",
                    $"Enumerate would visit {model.Categories}^{model.Count} assignments; its limit is "
                        + $"{Enumeration.MaxAssignments:N0}. Use -Method Exact, which gives the same answer, "
                        + "or MonteCarlo if that is refused too.");
            case CategoricalMethod.Exact or CategoricalMethod.Enumerate or CategoricalMethod.MonteCarlo:
                return method;
            default:
                throw new BayesException(
                    "InvalidMethod", $"There is no method {method}. Use Auto, Exact, Enumerate or MonteCarlo.");
        }
    }

    private static double[][] SumExactly(
        CensoredModel model,
        ExactPlan[] plans,
        int threads,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        MemoryBudget.Reserve(plans.Select(plan => plan.Bytes).DefaultIfEmpty().Max());
        double[][] weights = [.. model.Prior.Select(_ => (double[])[1])];
        double total = plans.Sum(plan => plan.Seconds);
        double done = 0;
        foreach (var plan in plans)
        {
            void Report(double share) => progress?.Report(new((done + (share * plan.Seconds)) / total));
            double[][] margins = plan.Sum(model, threads, Report, cancellation).Margins();
            done += plan.Seconds;
            for (int axis = 0; axis < margins.Length; axis++)
            {
                weights[plan.Categories[axis]] = margins[axis];
            }
        }

        return weights;
    }
}
