using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Categorical;

/// <summary>Runs chains on the counts, and keeps how many of the ambiguous units each category takes.</summary>
internal static class CountSampler
{
    private const int DefaultWarmup = 1000;

    // Tables of this many logarithms stay in the cache; larger counts use the Gamma function.
    private const int Tabled = 4096;

    /// <summary>The draws of each total, and the settings that made them.</summary>
    public static (ParameterDraws[] Totals, SamplerOptions Used) Draw(
        CensoredModel model,
        string[] names,
        SamplerOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        // A large table's sweep is dear, so it is thinned less.
        int cells = model.Ambiguous.Sum(kind => kind.Members.Length);
        options = options.WithDefaults(DefaultWarmup, thin: Math.Clamp(1000 / (1 + cells), 1, 4));
        LogRisingRatio[] categoryFactors = [.. names.Select((_, category) => model.CategoryFactor(category, Tabled))];
        LogRisingRatio[][] cellFactors = [.. model.Ambiguous.Select(CellFactors)];
        double[][][] runs = ChainRunner.Run(
            options,
            model.Categories,
            chain => Run(new(model, categoryFactors, cellFactors, chain.Random), options, chain),
            progress,
            cancellation);
        var draws = names.Select((name, i) => new ParameterDraws(name, Support.Count, [.. runs.Select(run => run[i])]));
        return ([.. draws], options);

        LogRisingRatio[] CellFactors(ReportKind kind) =>
            [.. kind.Members.Select((_, member) => model.CellFactor(kind, member, Tabled))];
    }

    private static double[][] Run(CountChain state, SamplerOptions options, Chain chain)
    {
        double[][] draws = [.. state.Taken.Select(_ => new double[options.Draws])];
        Sweep(options.Warmup!.Value);
        for (int draw = 0; draw < options.Draws; draw++)
        {
            Sweep(options.Thin!.Value);
            for (int category = 0; category < draws.Length; category++)
            {
                draws[category][draw] = state.Taken[category];
            }
        }

        return draws;

        void Sweep(int count)
        {
            for (int sweep = 0; sweep < count; sweep++)
            {
                state.Sweep();
                chain.Advance();
            }
        }
    }
}
