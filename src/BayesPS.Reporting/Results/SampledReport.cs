using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Reporting;

/// <summary>Fits that keep draws: densities, traces and ranks, and the verdict on the chains.</summary>
internal abstract class SampledReport<T>(IReadOnlyList<CollectedResult> results) : FitReport<T>(results)
    where T : IFitResult
{
    private const string Density = nameof(Density);
    private const string Trace = nameof(Trace);
    private const string Rank = nameof(Rank);

    /// <summary>With more parameters than this, a table of many fits has no room for their diagnostics.</summary>
    private const int MaxBesideDiagnostics = 3;

    protected override string IntervalNote => $"Posterior means with {Level} credible intervals.";

    protected override double LevelOf(T fit) => fit.Draws!.Options.Level;

    /// <summary>A model may sample by one of its methods and not by another.</summary>
    protected override bool Offers(string kind) =>
        kind is not (Density or Trace or Rank) || Items.All(item => item.Result.Draws is not null);

    /// <summary>A section with the estimates, the parameters' pictures and the checks.</summary>
    /// <param name="own">The model's own pictures, which come first.</param>
    protected Section SampledSection(
        string title,
        string finding,
        string method,
        Picture own,
        PictureOptions options,
        params TextTable[] tables)
    {
        string[] varying = [.. ParameterNames.Where(parameter => Items.Any(item => Varies(item.Result, parameter)))];
        var parameters = IsSingle ? Densities(varying, options, small: own.Charts.Count > 0) : Intervals(varying);
        return new(title)
        {
            Finding = Caution + finding,
            Tables = [EstimatesWithDiagnostics(), .. tables],
            Charts = [.. own.Charts, .. parameters.Charts],
            ChartNote = own.Omission,
            Checks = Checks(),
            Method = method,
        };
    }

    /// <summary>Of many fits only the worst is pictured: if its chains mix, so do the others'.</summary>
    protected ChainChecks? Checks()
    {
        var worst = Items.OrderBy(item => item.Result.Converged)
            .ThenByDescending(item => item.Result.Draws?.MaxRhat)
            .First();
        var varying = ParameterNames.Where(parameter => Varies(worst.Result, parameter));
        ParameterDraws[] draws = [.. Draws(worst.Result, varying)];
        if (draws.Length == 0)
        {
            return null;
        }

        string verdict = worst.Result.Converged ? "Passed" : "Failed";
        double? minEss = Items.Min(item => item.Result.Draws?.MinEss);
        string figures = Items.Max(item => item.Result.Draws?.MaxRhat) is { } maxRhat
            ? $": the largest R-hat is {Wording.Fixed(maxRhat, 3)}, "
                + $"and the smallest effective number of draws is {Wording.Whole(minEss)}."
            : ".";
        string shown = IsSingle ? "" : $" The chains shown are the least settled, those of {worst.Name}.";
        var charts = draws.SelectMany(each => new[] { ChainCharts.Trace(each), ChainCharts.Ranks(each) });
        return new(verdict + figures + shown, worst.Result.Converged, [.. charts]);
    }

    private static IEnumerable<ParameterDraws> Draws(T fit, IEnumerable<string> parameters) =>
        parameters.SelectMany(parameter => fit.Draws?.Parameters.Where(draws => draws.Name == parameter) ?? []);

    private static bool Varies(T fit, string parameter) => Draws(fit, [parameter])
        .Any(draws => draws.Chains.Any(chain => chain.AsSpan().ContainsAnyExcept(draws.Chains[0][0])));

    [Picture(Density, nameof(PictureOptions.Parameter), nameof(PictureOptions.Bandwidth))]
    private Picture DrawDensities(PictureOptions options) => Densities(options.Choose(ParameterNames), options);

    // Declared again so that it comes before the traces, as the choice when only -Parameter is given.
    [Picture("Interval", nameof(PictureOptions.Parameter))]
    private Picture DrawSampledIntervals(PictureOptions options) => DrawIntervals(options);

    [Picture(Trace, nameof(PictureOptions.Parameter))]
    private Picture DrawTraces(PictureOptions options) => EachParameter(options, ChainCharts.Trace);

    [Picture(Rank, nameof(PictureOptions.Parameter))]
    private Picture DrawRanks(PictureOptions options) => EachParameter(options, ChainCharts.Ranks);

    private Picture EachParameter(PictureOptions options, Func<ParameterDraws, Chart> draw)
    {
        string[] parameters = options.Choose(ParameterNames);
        var fewerGroups = options with { MaxGroups = Math.Max(2, options.MaxGroups / parameters.Length) };
        return EachOf(fewerGroups, item => Draws(item.Result, parameters).Select(draw));
    }

    private TextTable EstimatesWithDiagnostics()
    {
        if (IsSingle)
        {
            const string Guide = "The chains agree when R-hat is at most 1.01; "
                + "ESS is the effective number of draws, and should be 400 or more.";
            return EstimateTable($"{IntervalNote} {Guide}", "Std. dev.");
        }

        bool hasRoom = ParameterNames.Count() <= MaxBesideDiagnostics;
        return SideBySide(
            ParameterNames,
            (hasRoom ? TextColumn.Numbers("Max R-hat") : null, item => Wording.Fixed(item.Result.Draws?.MaxRhat, 3)),
            (hasRoom ? TextColumn.Numbers("Min ESS") : null, item => Wording.Whole(item.Result.Draws?.MinEss)));
    }

    private Picture Densities(string[] parameters, PictureOptions options, bool small = false)
    {
        if (!IsSingle)
        {
            return new([.. parameters.Select(parameter => Overlay(parameter, options))], OnlyFirst(Theme.Distinct));
        }

        var fit = Items[0].Result;
        return EachOf(options, _ => Draws(fit, parameters).Select(draws =>
            DensityChart.Draw(Meaning(draws.Name), draws, Find(fit, draws.Name), LevelOf(fit), small, options)));
    }

    private Chart Overlay(string parameter, PictureOptions options)
    {
        var groups = Items.Take(Theme.Distinct)
            .SelectMany(item => Draws(item.Result, [parameter]).Select(draws => (item.Label, draws)));
        return DensityChart.Overlay($"{Meaning(parameter)}, by {Noun}", parameter, [.. groups], options);
    }
}
