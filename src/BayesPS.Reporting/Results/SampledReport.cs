using BayesPS.Engine.Mcmc;

namespace BayesPS.Reporting;

/// <summary>Fits made by a sampler: densities, traces and ranks, and the verdict on the chains.</summary>
internal abstract class SampledReport<T>(IReadOnlyList<CollectedResult> results) : FitReport<T>(results)
    where T : ISampledResult
{
    protected static IReadOnlyList<string> SamplerKinds => [PictureKind.Density, PictureKind.Interval, PictureKind.Trace, PictureKind.Rank];

    protected override string IntervalNote => $"Posterior means with {Level} credible intervals.";

    protected override double LevelOf(T fit) => fit.Posterior.Options.Level;

    public override Picture Draw(string kind, PictureOptions options)
    {
        string[] parameters = options.Choose(ParameterNames);
        var few = options with { MaxGroups = Math.Max(2, options.MaxGroups / parameters.Length) };
        return kind switch
        {
            PictureKind.Interval => Intervals(parameters),
            PictureKind.Trace => EachOf(few, item => Draws(item.Result, parameters).Select(ChainCharts.Trace)),
            PictureKind.Rank => EachOf(few, item => Draws(item.Result, parameters).Select(ChainCharts.Ranks)),
            _ => Densities(parameters, options),
        };
    }

    /// <summary>A section with the estimates, the parameters' pictures and the checks; <paramref name="own"/> holds the model's own pictures.</summary>
    protected Section SampledSection(string title, string finding, string method, Picture own, PictureOptions options, params TextTable[] tables)
    {
        string[] varying = [.. ParameterNames.Where(parameter => Items.Any(item => Varies(item.Result, parameter)))];
        bool hasRoom = ParameterNames.Count() <= 3;
        var estimates = IsSingle
            ? EstimateTable($"{IntervalNote} The chains agree when R-hat is at most 1.01; ESS is the effective number of draws, and should be 400 or more.", "Std. dev.")
            : SideBySide(
                ParameterNames,
                (hasRoom ? TextColumn.Numbers("Max R-hat") : null, item => Wording.Fixed(item.Result.Posterior.MaxRhat, 3)),
                (hasRoom ? TextColumn.Numbers("Min ESS") : null, item => Wording.Whole(item.Result.Posterior.MinEss)));
        var densities = IsSingle ? Densities(varying, options, small: own.Charts.Count > 0).Charts : Intervals(varying).Charts;
        return new(title)
        {
            Finding = Caution(each => each.Converged) + finding,
            Tables = [estimates, .. tables],
            Charts = [.. own.Charts, .. densities],
            ChartNote = own.Omission,
            Checks = Checks(),
            Method = method,
        };
    }

    private static IEnumerable<ParameterDraws> Draws(T fit, IEnumerable<string> parameters) =>
        parameters.SelectMany(parameter => fit.Posterior.Parameters.Where(draws => draws.Name == parameter));

    private static bool Varies(T fit, string parameter) => Draws(fit, [parameter]).Any(draws => draws.Chains.Any(chain => chain.AsSpan().ContainsAnyExcept(draws.Chains[0][0])));

    private Picture Densities(string[] parameters, PictureOptions options, bool small = false)
    {
        if (IsSingle)
        {
            var posterior = Items[0].Result.Posterior;
            return EachOf(options, item => Draws(item.Result, parameters).Select(draws =>
                DensityChart.Draw(Meaning(draws.Name), draws, Find(item.Result, draws.Name), posterior.Options.Level, small, options)));
        }

        var charts = parameters.Select(parameter => DensityChart.Overlay(
            $"{Meaning(parameter)}, by {Noun}",
            parameter,
            [.. Items.Take(Theme.Distinct).SelectMany(item => Draws(item.Result, [parameter]).Select(draws => (item.Label, draws)))],
            options));
        return new([.. charts], OnlyFirst(Theme.Distinct));
    }

    /// <summary>Of many fits only the worst is pictured: if its chains mix, so do the others'.</summary>
    private ChainChecks? Checks()
    {
        var worst = Items.OrderBy(item => item.Result.Converged).ThenByDescending(item => item.Result.Posterior.MaxRhat).First();
        ParameterDraws[] draws = [.. Draws(worst.Result, ParameterNames.Where(parameter => Varies(worst.Result, parameter)))];
        if (draws.Length == 0)
        {
            return null;
        }

        string verdict = (worst.Result.Converged ? "Passed" : "Failed")
            + (Items.Max(item => item.Result.Posterior.MaxRhat) is { } rhat
                ? $": the largest R-hat is {Wording.Fixed(rhat, 3)}, and the smallest effective number of draws is {Wording.Whole(Items.Min(item => item.Result.Posterior.MinEss))}."
                : ".");
        return new(verdict + (IsSingle ? "" : $" The chains shown are the least settled, those of {worst.Name}."), worst.Result.Converged, [.. draws.SelectMany(each => new[] { ChainCharts.Trace(each), ChainCharts.Ranks(each) })]);
    }
}
