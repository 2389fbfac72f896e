using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>Fits a regression: the entry point of the model. docs/regression-methods.md gives the methods.</summary>
internal static class RegressionSampler
{
    /// <summary>The digest of all that the model sees, which names its random stream.</summary>
    public static DataDigest Digest(RegressionData data) => DataDigest.OfColumns(
        data.Frame.Variables.Append(data.Size).Append(data.Censored).OfType<Variable>().Select(Codes));

    /// <summary>A variable's numbers, or a number for each of its labels.</summary>
    public static double[] Codes(Variable variable)
    {
        double[] codes = Array.ConvertAll(variable.Levels ?? [], DataDigest.Code);
        return variable.Numbers ?? Array.ConvertAll(variable.Codes!, level => codes[level]);
    }

    public static RegressionResult Fit(
        Formula formula,
        RegressionData data,
        ResponseCoding coding,
        RegressionOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var sampler = options.Sampler.WithDefaults(NutsSampler.DefaultWarmup, thin: 1);
        var model = ModelBuilder.Build(formula, data, coding, options, cancellation);
        foreach (string note in Notes(model))
        {
            progress?.Report(new(Note: note));
        }

        var rows = SamplingRows.Reduced(model, cancellation);
        string? separation = Propriety.Check(model, rows, cancellation);
        var store = new DrawStore(model, sampler);
        NutsDiagnostics? nuts = null;
        if (options.AllowsGibbs && CrossedGibbs.Suits(model, rows))
        {
            progress?.Report(new(Note: "Sampling by collapsed Gibbs, one grouping at a time."));
            SampleByGibbs(model, sampler, store, progress, cancellation);
        }
        else
        {
            string note = $"Sampling by NUTS, on {rows.Count:N0} rows that stand for the {data.Frame.Rows:N0}.";
            progress?.Report(new(Note: note));
            var modes = PosteriorMode.Find(model, rows, cancellation);
            nuts = NutsSampler.Run(
                sampler, options.Nuts, store.ValuesPerDraw, chain => Target(chain, modes), progress, cancellation);
            progress?.Report(new(Note: $"A draw took {nuts.MeanSteps:F1} leapfrog steps on average."));
        }

        var posterior = Posterior.Summarize(sampler, store.Parameters(), cancellation);
        if (posterior.Estimates.FirstOrDefault(estimate => estimate.Median is null) is { } lost)
        {
            throw new BayesException(
                "ImproperPosterior",
                $"The draws of {lost.Parameter} ran off to infinity. Give it a tighter prior with -Prior.");
        }

        string?[] doubts = [DesignBuilder.DroppedWarning(model.Design), separation ?? Conflicts(model, posterior)];
        var result = new RegressionResult
        {
            Model = model,
            Posterior = nuts?.Judge(posterior) ?? posterior,
            Nuts = nuts,
            GroupEffects = store.GroupEffects,
            EffectStride = store.Stride,
            Doubts = [.. doubts.OfType<string>()],
        };
        return result with { RSquared = ExplainedVariance.Of(result, cancellation) };

        NutsTarget Target(Chain chain, PosteriorMode[] modes)
        {
            var (expansion, whitening, _) = modes[chain.Index % modes.Length];
            var density = new RegressionDensity(model, rows, expansion);
            var draws = store.Open(chain);
            var position = new double[density.Dimension];
            return new(whitening.Apply(density), (draw, whitened) =>
            {
                whitening.ToPosition(whitened, position);
                density.Keep(position, draws, draw, chain.Random);
            });
        }
    }

    private static void SampleByGibbs(
        RegressionModel model,
        SamplerOptions sampler,
        DrawStore store,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        double centre = ModelBuilder.CentreAndScale(model).Centre;
        var sums = new CrossedStatistics(SamplingRows.Whole(model), centre, cancellation);
        ChainRunner.Run(sampler, store.ValuesPerDraw, RunChain, progress, cancellation);

        ChainDraws RunChain(Chain chain)
        {
            var draws = store.Open(chain);
            new CrossedGibbs(model, sums, chain.Random).Run(chain, sampler, draws);
            return draws;
        }
    }

    private static IEnumerable<string> Notes(RegressionModel model)
    {
        string @event = model.Coding is { Family: RegressionFamily.Binomial, Levels: [var label] }
            ? $", and the event is '{label}'"
            : "";
        return
        [
            $"The family is {model.Coding.Family}{@event}.",
            .. DesignBuilder.SlopeNotes(model.Design.Formula, model.Data.Frame),
            .. model.Priors.Select(parameter => $"Prior: {parameter.Parameter} ~ {parameter.Prior}"),
        ];
    }

    private static string? Conflicts(RegressionModel model, Posterior posterior)
    {
        if (model.PriorOnly || !posterior.Converged)
        {
            return null;
        }

        // The priors of an intercept and of cuts hold at the columns' centres, so their draws are moved back there.
        var atCentres = new double[posterior.Options.Chains * posterior.Options.Draws];
        foreach (var (centre, draws) in model.Centres.Zip(posterior.Parameters))
        {
            Vectors.AddScaled(centre, draws.Pool(), atCentres);
        }

        return PriorConflict.Warning([.. model.Priors.Where((parameter, index) =>
        {
            double[] draws = posterior.Parameters[index].Pool();
            if (parameter.Role is ParameterRole.Intercept or ParameterRole.Cut)
            {
                Vectors.AddScaled(parameter.Role == ParameterRole.Cut ? -1 : 1, atCentres, draws);
            }

            var (mean, deviation) = ColumnMoments.Of(draws);
            return PriorConflict.Exists(parameter, mean, deviation);
        })]);
    }
}
