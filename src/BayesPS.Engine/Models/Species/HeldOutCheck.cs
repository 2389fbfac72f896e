using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// How the model forecasts these data. It is fitted to a random half of the sample, and predicts the new species in
/// the other half. Each figure is the mean over several such splits.
/// </summary>
/// <param name="Found">The species that the held-out observations added.</param>
/// <param name="Predicted">The model's forecast of them.</param>
/// <param name="Chao">Chao's extrapolation from the same half.</param>
/// <param name="Quantile">Where Found lay in the model's predictive distribution, from 0 to 1.</param>
internal sealed record HeldOutCheck(
    [property: JsonPropertyName("Found")] double Found,
    [property: JsonPropertyName("Predicted")] double Predicted,
    [property: JsonPropertyName("Chao")] double Chao,
    [property: JsonPropertyName("Quantile")] double Quantile)
{
    private const int Splits = 12;
    private const int Draws = 150;
    private const int Warmup = 20;

    // A smaller sample cannot fail the check, so passing it would mean nothing.
    private const int MinObservations = 100;

    // A mean over splits varies less than one quantile does, so the model's own samples seldom fall in this tail.
    private const double Tail = 0.15;

    // A large sample rejects any model, so a forecast fails only if it is also off by this share.
    private const double MinRelativeError = 0.05;

    [JsonIgnore]
    public bool Passed =>
        Quantile is >= Tail and <= 1 - Tail || Math.Abs(Predicted - Found) < MinRelativeError * Found;

    /// <summary>The check's figures, as a sentence.</summary>
    [JsonIgnore]
    public string Description =>
        $"Fitted to half of the sample, the model forecast {Predicted:N0} new species in the other half, which had "
        + $"{Found:N0}; Chao's extrapolation gave {Chao:N0}.";

    [JsonIgnore]
    public string? Warning =>
        Passed ? null : $"Do not rely on this model's forecast of new species. {Description} {Advice}";

    private string Advice => Predicted > Found
        ? "The pool of species seems to be running out, which a Pitman–Yor process never does. "
            + "Use ChaoNewSpecies, or Get-SpeciesCurve, up to twice the sample."
        : "Species turn up faster than the model allows; Get-SpeciesSpectrum shows where it fails.";

    /// <summary>The check, or null for a sample that is too small.</summary>
    public static HeldOutCheck? Run(
        FrequencySpectrum spectrum, PitmanYorPriors priors, SamplerOptions used, CancellationToken cancellation)
    {
        if (spectrum.Observations < MinObservations)
        {
            return null;
        }

        var splits = new HeldOutCheck[Splits];
        Workers.For(Splits, used.Threads, RunSplit, cancellation);
        return new(
            splits.Average(split => split.Found),
            splits.Average(split => split.Predicted),
            splits.Average(split => split.Chao),
            splits.Average(split => split.Quantile));

        void RunSplit(int split)
        {
            string stream = $"held out {split}:{used.Stream}";
            var options = used with { Chains = 1, Draws = Draws, Warmup = Warmup, Thin = 1, Stream = stream };
            splits[split] = OneSplit(spectrum, priors, options, cancellation);
        }
    }

    private static HeldOutCheck OneSplit(
        FrequencySpectrum whole, PitmanYorPriors priors, SamplerOptions options, CancellationToken cancellation)
    {
        var random = new RandomStream(options.Seed, options.Stream, index: -1);
        var part = RandomHalf(whole, random);
        long rest = whole.Observations - part.Observations;
        double found = whole.Species - part.Species;
        var states = PitmanYorState.From(PitmanYorSampler.Sample(part, priors, options, null, cancellation), part);
        double predicted = 0;
        double below = 0;
        foreach (var (urn, weight) in states)
        {
            long clean = CountVariates.Binomial(random, rest, weight);
            double simulated = rest - clean + urn.SampleNewSpecies(clean, random);
            predicted += simulated;

            // A tie counts as a half, so that the quantile of a count is not biased.
            below += (1 + Math.Sign(found - simulated)) / 2.0;
        }

        return new(found, predicted / states.Length, part.ExtrapolateByChao(rest), below / states.Length);
    }

    /// <summary>Keeps each observation with probability one half.</summary>
    private static FrequencySpectrum RandomHalf(FrequencySpectrum whole, RandomStream random)
    {
        var builder = new SpectrumBuilder(random);
        while (builder.IsEmpty)
        {
            foreach (var (frequency, species) in whole.Counts)
            {
                builder.AddBinomials(species, frequency, 0.5);
            }
        }

        return builder.ToSpectrum();
    }
}
