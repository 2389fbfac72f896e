using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Species;
using MathNet.Numerics.Distributions;

namespace BayesPS.Benchmarks;

/// <summary>
/// The baseline for the species model: Metropolis on logit σ and on log θ, a Beta draw of β, and the contaminants from
/// their discrete conditional. So that only the algorithm differs, it uses the engine's own density, tunes its steps in
/// the warm-up, and builds the conditional from ratios, without a logarithm.
/// </summary>
internal sealed class FourUpdateSampler(FrequencySpectrum spectrum, RandomStream random)
{
    private const double TargetAcceptance = 0.44;

    private readonly CollapsedPosterior posterior = new(spectrum, new());
    private readonly double observations = spectrum.Observations;
    private readonly double species = spectrum.Species;
    private readonly double[] masses = new double[spectrum.Singletons + 1];
    private readonly double[] position = [0, 3];
    private readonly double[] steps = [0.3, 0.3];
    private double weight;
    private int contaminants;

    public static ParameterDraws[] Sample(FrequencySpectrum spectrum, SamplerOptions options)
    {
        var chains = ChainRunner.Run(
            options,
            4,
            chain => new FourUpdateSampler(spectrum, chain.Random).Run(options),
            null,
            CancellationToken.None);
        string[] names =
            [PitmanYorResult.Discount, PitmanYorResult.Strength, PitmanYorResult.Weight, PitmanYorResult.Contaminants];
        return [.. names.Select(DrawsOf)];

        ParameterDraws DrawsOf(string name, int index) =>
            new(name, Support.Real, [.. chains.Select(chain => chain[index])]);
    }

    private double[][] Run(SamplerOptions options)
    {
        for (int sweep = 1; sweep <= options.Warmup; sweep++)
        {
            Sweep(1 / Math.Sqrt(sweep));
        }

        double[][] kept = [.. Enumerable.Range(0, 4).Select(_ => new double[options.Draws])];
        for (int draw = 0; draw < options.Draws; draw++)
        {
            Sweep(0);
            kept[0][draw] = CollapsedPosterior.Discount(position[0]);
            kept[1][draw] = Math.Exp(position[1]);
            kept[2][draw] = weight;
            kept[3][draw] = contaminants;
        }

        return kept;
    }

    private void Sweep(double tuning)
    {
        double current = posterior.ProcessTerm(contaminants, position[0], position[1]);
        for (int axis = 0; axis < 2; axis++)
        {
            double before = position[axis];
            position[axis] += steps[axis] * random.NextNormal();
            double proposed = posterior.ProcessTerm(contaminants, position[0], position[1]);
            bool accepted = proposed - current > -random.NextExponential();
            if (accepted)
            {
                current = proposed;
            }
            else
            {
                position[axis] = before;
            }

            steps[axis] *= 1 + (tuning * ((accepted ? 1 : 0) - TargetAcceptance));
        }

        weight = Beta.Sample(random, 1 + observations - contaminants, 1 + contaminants);
        DrawContaminants(CollapsedPosterior.Discount(position[0]), Math.Exp(position[1]));
    }

    // Masses are relative to the present value's, and are followed outwards only until they are negligible.
    private void DrawContaminants(double discount, double strength)
    {
        int singletons = masses.Length - 1;
        int low = contaminants;
        int high = contaminants;
        double odds = (1 - weight) / weight;
        double total = 1;
        masses[contaminants] = 1;
        for (; high < singletons && masses[high] > 1e-14 * total; high++)
        {
            masses[high + 1] = masses[high] * Ratio(high);
            total += masses[high + 1];
        }

        for (; low > 0 && masses[low] > 1e-14 * total; low--)
        {
            masses[low - 1] = masses[low] / Ratio(low - 1);
            total += masses[low - 1];
        }

        contaminants = low;
        double left = (random.NextDouble() * total) - masses[low];
        while (left > 0 && contaminants < high)
        {
            contaminants++;
            left -= masses[contaminants];
        }

        // p(c + 1)/p(c).
        double Ratio(int c) => (singletons - c) * odds * (strength + observations - c - 1)
            / ((c + 1) * (strength + ((species - c - 1) * discount)));
    }
}
