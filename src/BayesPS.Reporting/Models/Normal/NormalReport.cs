using BayesPS.Engine.Normal;

namespace BayesPS.Reporting;

/// <summary>Normal means and standard deviations.</summary>
internal sealed class NormalReport(IReadOnlyList<CollectedResult> results) : SampledReport<NormalResult>(results)
{
    private const string Mu = nameof(Mu);
    private const string Sigma = nameof(Sigma);

    protected override string What => "a normal fit";

    protected override string? MainKind => IsSingle ? null : "Interval";

    /// <summary>" of Speed", or nothing for bare numbers.</summary>
    private string OfColumn =>
        Shared(item => item.Context.Measured) is { } column and not "Value" ? $" of {column}" : "";

    protected override string Meaning(string parameter) => (parameter == Mu ? "Mean" : "Standard deviation") + OfColumn;

    protected override Section DescribeResults(PictureOptions options)
    {
        var first = Items[0].Result;
        string finding = IsSingle
            ? $"From {Wording.Count(first.Observations, "value")}, the mean{OfColumn} is estimated at "
                + $"{Find(first, Mu).At(LevelOf(first))} and the standard deviation at {Find(first, Sigma)}."
            : $"Across {Tally}, the mean{OfColumn} {Spread(fit => Find(fit, Mu))}, "
                + $"with {Level} intervals in brackets.{ChanceOfHighest()}";
        string method = "The values are taken to be independent and normal, "
            + $"with {Shared(item => Priors(item.Result.Priors)) ?? "the priors given below"}.";
        return SampledSection($"Mean and spread{OfColumn}", finding, method, new Picture([]), options);
    }

    protected override CommandLine Repeat(Analysis<NormalResult> item) => new CommandLine("Invoke-NormalMcmc")
        .AddGiven(item.Context, "Property")
        .Add(
            "MuPrior",
            item.Result.Priors is { MuMean: { } mean, MuStdDev: { } spread } ? [mean, spread] : Array.Empty<double>())
        .Add("SigmaPrior", item.Result.Priors.SigmaScale)
        .Add(item.Result.Posterior.Options);

    private static string Priors(NormalPriors priors)
    {
        if (priors is { MuMean: null, SigmaScale: null })
        {
            return "flat priors on the mean (Mu) and the standard deviation (Sigma)";
        }

        string onMean = priors.MuMean is null ? "flat" : "normal";
        string onSpread = priors.SigmaScale is null ? "flat" : "half-normal";
        return $"a {onMean} prior on the mean (Mu) and a {onSpread} one on the standard deviation (Sigma)";
    }

    /// <summary>
    /// How often the group with the highest estimate also has the highest draw. Only distinct groups are sampled
    /// independently.
    /// </summary>
    private string ChanceOfHighest()
    {
        var samplers = Items.Select(item => item.Result.Posterior.Options).ToArray();
        bool shareStreams = samplers.DistinctBy(sampler => sampler.Stream).Count() < Items.Count;
        bool differInSize = samplers.DistinctBy(sampler => (sampler.Chains, sampler.Draws)).Count() > 1;
        if (shareStreams || differInSize)
        {
            return "";
        }

        var leader = Items.OrderBy(item => Find(item.Result, Mu).Estimate).Last();
        double[][] rivals = [.. Items.Where(item => !ReferenceEquals(item, leader)).Select(MuDraws)];
        double[] own = MuDraws(leader);
        int wins = own.Index().Count(draw => rivals.All(rival => rival[draw.Index] < draw.Item));
        string rank = Items.Count == 2 ? "higher" : "highest";
        return $" The probability that {leader.Name} truly has the {rank} mean is "
            + $"{Wording.Chance((double)wins / own.Length)}.";

        static double[] MuDraws(Analysis<NormalResult> item) =>
            item.Result.Posterior.Parameters.First(draws => draws.Name == Mu).Pool();
    }
}
