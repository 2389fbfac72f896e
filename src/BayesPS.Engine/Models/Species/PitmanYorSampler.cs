using BayesPS.Engine.Mcmc;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Species;

/// <summary>Fits the contaminated Pitman–Yor model of Camerlenghi, Corradin and Ongaro.</summary>
public static class PitmanYorSampler
{
    private const int DefaultWarmup = 200;

    private static readonly (string Name, Support Support)[] Parameters =
    [
        (PitmanYorResult.Discount, Support.UnitInterval),
        (PitmanYorResult.Strength, Support.Positive),
        (PitmanYorResult.Weight, Support.UnitInterval),
        (PitmanYorResult.Contaminants, Support.Count),
        (PitmanYorResult.NewSpeciesProbability, Support.UnitInterval),
    ];

    /// <summary>Samples the posterior. A sweep costs the same whatever the size of the sample.</summary>
    public static PitmanYorResult Fit(
        FrequencySpectrum spectrum,
        PitmanYorPriors priors,
        SamplerOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        priors.Validate();
        spectrum = FrequencySpectrum.FromCounts(spectrum.Counts);
        options = options.WithDefaults(DefaultWarmup, thin: 1);
        var draws = Sample(spectrum, priors, options, progress, cancellation);
        var posterior = Posterior.Summarize(options, draws, cancellation);
        var checks = ForecastChecks.Run(spectrum, priors, posterior, cancellation);
        return new() { Spectrum = spectrum, Priors = priors, Posterior = posterior, SavedChecks = checks };
    }

    internal static ParameterDraws[] Sample(
        FrequencySpectrum spectrum,
        PitmanYorPriors priors,
        SamplerOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        var posterior = new CollapsedPosterior(spectrum, priors);
        var profile = new LaplaceProfile(posterior, cancellation);
        string note = $"{spectrum.Observations} observations of {spectrum.Species} species, {spectrum.Singletons} of "
            + $"them singletons. Knots in the Laplace approximation: {profile.Knots}.";
        progress?.Report(new(Note: note));

        var chains = ChainRunner.Run(
            options,
            Parameters.Length,
            chain => RunChain(new(posterior, profile, chain.Random), chain, spectrum, priors, options),
            progress,
            cancellation);
        var all = Parameters.Select((parameter, i) =>
            new ParameterDraws(parameter.Name, parameter.Support, [.. chains.Select(chain => chain[i])]));
        string[] fixedByPriors = priors.Weight is null ? [PitmanYorResult.Weight, PitmanYorResult.Contaminants] : [];
        return [.. all.Where(draws => !fixedByPriors.Contains(draws.Name))];
    }

    private static double[][] RunChain(
        PitmanYorChain state, Chain chain, FrequencySpectrum spectrum, PitmanYorPriors priors, SamplerOptions options)
    {
        double observations = spectrum.Observations;
        double species = spectrum.Species;
        double[][] kept = [.. Parameters.Select(_ => new double[options.Draws])];
        Advance(options.Warmup!.Value);
        for (int draw = 0; draw < options.Draws; draw++)
        {
            Advance(options.Thin!.Value);
            double contaminants = state.Contaminants;
            double clean = observations - contaminants;
            var urn = new PitmanYorUrn(state.Discount, state.Strength, clean, species - contaminants);

            // β was integrated out; given the contaminants it is conjugate.
            double weight = priors.Weight is { } prior
                ? Beta.Sample(chain.Random, prior[0] + clean, prior[1] + contaminants)
                : 1;
            kept[0][draw] = urn.Discount;
            kept[1][draw] = urn.Strength;
            kept[2][draw] = weight;
            kept[3][draw] = contaminants;
            kept[4][draw] = 1 - weight + (weight * urn.NewSpeciesProbability);
        }

        return kept;

        void Advance(int sweeps)
        {
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                state.Sweep();
                chain.Advance();
            }
        }
    }
}
