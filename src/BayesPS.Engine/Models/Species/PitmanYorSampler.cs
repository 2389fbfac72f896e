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
    public static PitmanYorResult Fit(FrequencySpectrum spectrum, PitmanYorPriors priors, SamplerOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        priors.Validate();
        spectrum = FrequencySpectrum.FromCounts(spectrum.Counts);
        options = options.WithDefaults(DefaultWarmup, thin: 1);
        var draws = Sample(spectrum, priors, options, progress, cancellation);
        var posterior = Posterior.Summarize(options, draws, cancellation);
        if (PriorCheck.Warning(spectrum, priors, posterior, cancellation) is { } warning)
        {
            posterior = posterior with { Warnings = [warning, .. posterior.Warnings] };
        }

        return new() { Spectrum = spectrum, Priors = priors, Posterior = posterior };
    }

    internal static ParameterDraws[] Sample(FrequencySpectrum spectrum, PitmanYorPriors priors, SamplerOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var posterior = new CollapsedPosterior(spectrum, priors);
        var ridge = new PosteriorRidge(posterior, cancellation);
        progress?.Report(new(Note: $"{spectrum.Observations} observations of {spectrum.Species} species, {spectrum.Singletons} of them singletons. Knots in the map of the posterior: {ridge.Knots}."));
        var chains = ChainRunner.Run(options, Parameters.Length, chain => RunChain(new RidgeWalker(posterior, ridge, chain.Random), chain, spectrum, priors, options), progress, cancellation);
        return
        [
            .. Parameters
                .Select((parameter, i) => new ParameterDraws(parameter.Name, parameter.Support, [.. chains.Select(chain => chain[i])]))
                .Where(draws => priors.Weight is not null || draws.Name is not (PitmanYorResult.Weight or PitmanYorResult.Contaminants)),
        ];
    }

    private static double[][] RunChain(RidgeWalker walker, Chain chain, FrequencySpectrum spectrum, PitmanYorPriors priors, SamplerOptions options)
    {
        double observations = spectrum.Observations, species = spectrum.Species;
        double[][] kept = [.. Parameters.Select(_ => new double[options.Draws])];
        Advance(options.Warmup!.Value);
        for (int draw = 0; draw < options.Draws; draw++)
        {
            Advance(options.Thin!.Value);
            double contaminants = walker.Contaminants;
            var urn = new PitmanYorUrn(walker.Discount, walker.Strength, observations - contaminants, species - contaminants);

            // β was integrated out; given the contaminants it is conjugate.
            double weight = priors.Weight is { } prior ? Beta.Sample(chain.Random, prior[0] + urn.Observations, prior[1] + contaminants) : 1;
            (kept[0][draw], kept[1][draw], kept[2][draw], kept[3][draw]) = (urn.Discount, urn.Strength, weight, contaminants);
            kept[4][draw] = 1 - weight + (weight * urn.NewSpeciesProbability);
        }

        return kept;

        void Advance(int sweeps)
        {
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                walker.Sweep();
                chain.Advance();
            }
        }
    }
}
