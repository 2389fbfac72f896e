using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Categorical;

/// <summary>The total probability of some categories, and its difference from that in a baseline group.</summary>
internal sealed record ShareResult : ISampledResult
{
    public const string Share = nameof(Share),
        Difference = nameof(Difference);

    [JsonPropertyName("Categories")]
    public required IReadOnlyList<string> Categories { get; init; }

    /// <summary>The question, if it is one of several.</summary>
    [JsonPropertyName("Question")]
    public string? Question { get; init; }

    /// <summary>The group that differences are taken from, which may be this one; null without groups.</summary>
    [JsonPropertyName("Baseline")]
    public string? Baseline { get; init; }

    [JsonPropertyName("Method")]
    public required CategoricalMethod Method { get; init; }

    [JsonPropertyName("Ignorable")]
    public required bool Ignorable { get; init; }

    [JsonPropertyName("Observations")]
    public required long Observations { get; init; }

    [JsonPropertyName("Ambiguous")]
    public required long Ambiguous { get; init; }

    [JsonPropertyName("Posterior")]
    public required Posterior Posterior { get; init; }

    [JsonPropertyName("Converged")]
    public required bool Converged { get; init; }

    [JsonPropertyName("Warnings")]
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => Posterior.Estimates;

    /// <summary>The probability that the share is above the baseline's.</summary>
    [JsonIgnore]
    public double? ProbabilityHigher =>
        Posterior.Find(Difference) is null ? null : DrawsOf(Difference).Pool().Average(Exceeds);

    /// <summary>The share of the categories, whose names are matched without regard to case.</summary>
    public static ShareResult Of(
        CategoricalResult fit, IReadOnlyList<string> categories, double level, CancellationToken cancellation)
    {
        int[] places = [.. categories.Select(name => PlaceOf(fit, name)).Distinct().Order()];
        var all = fit.GetDraws(cancellation);
        double[][] sums = all.Parameters[places[0]].Chains;
        foreach (int place in places.Skip(1))
        {
            sums = Combine(sums, all.Parameters[place].Chains, (sum, more) => Math.Min(1, sum + more));
        }

        var draws = new ParameterDraws(Share, Support.UnitInterval, sums);
        double mean = Math.Min(1, places.Sum(place => fit.Categories[place].Mean));
        var estimate = Summarize(draws, mean, fit.Method, level, cancellation);
        return new()
        {
            Categories = [.. places.Select(place => fit.Categories[place].Category)],
            Question = fit.Question,
            Method = fit.Method,
            Ignorable = fit.Ignorable,
            Observations = fit.Observations,
            Ambiguous = fit.Ambiguous,
            Posterior = all with
            {
                Options = all.Options with { Level = level },
                Parameters = [draws],
                Estimates = [estimate],
            },
            Converged = fit.Converged,
            Warnings = fit.Warnings,
        };
    }

    /// <summary>The same share, with its difference from that of an independent group.</summary>
    public ShareResult Against(ShareResult baseline, CancellationToken cancellation)
    {
        double[][] own = DrawsOf(Share).Chains;
        double[][] other = baseline.DrawsOf(Share).Chains;
        if (own.Length != other.Length || own[0].Length != other[0].Length)
        {
            throw new BayesException(
                "UnequalChains", "The groups were fitted with different -Chains or -Draws. Fit them in one call.");
        }

        var draws = new ParameterDraws(Difference, Support.Real, Combine(own, other, (first, last) => first - last));
        double mean = Estimates[0].Estimate!.Value - baseline.Estimates[0].Estimate!.Value;
        var method = baseline.Method == CategoricalMethod.MonteCarlo ? baseline.Method : Method;
        var estimate = Summarize(draws, mean, method, Posterior.Options.Level, cancellation);
        return this with
        {
            Posterior = Posterior with { Parameters = [DrawsOf(Share), draws], Estimates = [Estimates[0], estimate] },
            Converged = Converged && baseline.Converged,
        };
    }

    private static double Exceeds(double difference) => (1 + Math.Sign(difference)) / 2.0;

    /// <summary>The mean is that of the categories' margins, which is exact when their sum is.</summary>
    private static ParameterEstimate Summarize(
        ParameterDraws draws, double mean, CategoricalMethod method, double level, CancellationToken cancellation)
    {
        var estimate = DrawSummary.Of(draws, level, null, cancellation);
        return estimate with { Estimate = mean, Mcse = method == CategoricalMethod.MonteCarlo ? estimate.Mcse : null };
    }

    private static double[][] Combine(double[][] first, double[][] second, Func<double, double, double> combine) =>
        [.. first.Zip(second, (one, other) => one.Zip(other, combine).ToArray())];

    private static int PlaceOf(CategoricalResult fit, string name)
    {
        string[] known = [.. fit.Categories.Select(category => category.Category)];
        int place = Array.IndexOf(known, name);
        if (place < 0)
        {
            place = Array.FindIndex(known, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        }

        return place >= 0
            ? place
            : throw new BayesException(
                "UnknownCategory", $"'{name}' is not a category. The categories are {CategoryNames.List(known)}");
    }

    private ParameterDraws DrawsOf(string name) => Posterior.Parameters.First(draws => draws.Name == name);
}
