using System.Text.Json.Serialization;

namespace BayesPS.Engine.Species;

/// <summary>A sample's coverage and Hill numbers, and estimates of the whole community's.</summary>
internal sealed record DiversityResult : IDiversityResult
{
    /// <summary>The names of the estimates.</summary>
    public const string Coverage = nameof(Coverage),
        Shannon = nameof(Shannon),
        Simpson = nameof(Simpson),
        EstimatedSpecies = nameof(EstimatedSpecies),
        EstimatedShannon = nameof(EstimatedShannon),
        EstimatedSimpson = nameof(EstimatedSimpson);

    [JsonPropertyName("Sample")]
    public required DiversitySample Sample { get; init; }

    [JsonPropertyName("Options")]
    public required DiversityOptions Options { get; init; }

    [JsonPropertyName("Estimates")]
    public required IReadOnlyList<ParameterEstimate> Estimates { get; init; }

    [JsonPropertyName("Warnings")]
    public required IReadOnlyList<string> Warnings { get; init; }

    [JsonIgnore]
    public long Observations => Sample.Size;

    [JsonIgnore]
    public bool Converged => true;

    public static DiversityResult Measure(
        DiversitySample sample,
        DiversityOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        sample.Validate();
        var summary = new SampleSummary(sample);
        string[] names = [Coverage, Shannon, Simpson, EstimatedShannon, EstimatedSimpson];
        double[] values = Statistics(summary);
        var errors = DiversityBootstrap.StandardErrors(sample, values, Statistics, options, progress, cancellation);
        List<ParameterEstimate> estimates = [.. names.Select((name, i) => Estimate(name, values[i], errors[i]))];
        var richness = DiversityIntervals.Richness(EstimatedSpecies, summary, options.Level);
        estimates.Insert(names.IndexOf(EstimatedShannon), richness);
        return new()
        {
            Sample = sample,
            Options = options,
            Estimates = estimates,
            Warnings = [.. DiversityChecks.OfSample(sample, summary), .. DiversityChecks.OfAsymptotes(summary)],
        };

        ParameterEstimate Estimate(string name, double value, double? error)
        {
            var estimate = new ParameterEstimate { Parameter = name, Estimate = value, StdDev = error };
            if (!double.IsFinite(value))
            {
                return estimate with { Estimate = null, Note = "No species was seen twice, so there is no estimate." };
            }

            return error is null && options.Resamples > 0
                ? estimate with { Note = "Some resamples saw no species twice, so there is no interval." }
                : DiversityIntervals.Bound(estimate, options.Level, name == Coverage);
        }
    }

    public ParameterEstimate Find(string name) => Estimates.First(estimate => estimate.Parameter == name);

    public IReadOnlyList<ParameterEstimate> Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        double level = options.Level ?? Options.Level;
        return [.. estimates.Select(estimate => estimate.Parameter == EstimatedSpecies
            ? DiversityIntervals.Richness(EstimatedSpecies, new(Sample), level)
            : DiversityIntervals.Bound(estimate, level, estimate.Parameter == Coverage))];
    }

    private static double[] Statistics(SampleSummary sample) =>
    [
        1 - sample.CoverageDeficit,
        sample.Shannon,
        sample.Total * sample.Total / (sample.OrderedPairs + sample.Total),
        sample.EstimateShannon(),
        sample.EstimatedSimpson,
    ];
}
