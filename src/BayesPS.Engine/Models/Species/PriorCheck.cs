using System.Globalization;
using BayesPS.Engine.Mcmc;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Species;

/// <summary>
/// Finds a fit that its priors decide. A short chain under flat priors shows what the data say alone, and a prior is
/// named when a posterior median lies outside that chain's interval.
/// </summary>
internal static class PriorCheck
{
    private const int Draws = 1500;
    private const int Warmup = 50;

    // The flat chain's central interval leaves this much in each tail.
    private const double Tail = 0.05;

    /// <summary>The warning for this fit, or null if the data agree with it.</summary>
    public static string? Warning(
        FrequencySpectrum spectrum, PitmanYorPriors priors, Posterior posterior, CancellationToken cancellation)
    {
        if (spectrum.Singletons == spectrum.Species)
        {
            return "No species was seen twice, so the data put no upper limit on Strength and cannot tell noise from "
                + "diversity: the priors (-StrengthPrior, -DiscountPrior, -WeightPrior) decide the estimates. "
                + "If each row is a species with a count, name that column with -CountProperty.";
        }

        var flat = SampleUnderFlatPriors(spectrum, priors, posterior.Options, cancellation);
        string[] parameters = [PitmanYorResult.Strength, PitmanYorResult.Discount, PitmanYorResult.Weight];
        string[] fitted = [.. parameters.Where(flat.ContainsKey)];
        if (!fitted.Any(IsDisplaced))
        {
            return null;
        }

        // The parameters are coupled, so one prior moves them all. The cause is the prior least in accord with the
        // data.
        string cause = fitted.MinBy(name => PriorTail(priors, name, flat[name].Median()))!;
        double alone = flat[cause].Median();
        string prior = string.Join(", ", PriorOf(priors, cause).Select(Text));
        string remedy = cause == PitmanYorResult.Strength ? $"1, {Text(StrengthRateFor(alone))}" : "1, 1";
        return $"The prior decides this fit: -{cause}Prior {prior} holds {cause} near "
            + $"{Rounded(posterior.Find(cause)!.Median!.Value)}, where the data alone put it near {Rounded(alone)}. "
            + $"Do not rely on the estimates or predictions unless you mean that prior. Try -{cause}Prior {remedy}.";

        bool IsDisplaced(string name)
        {
            double? median = posterior.Find(name)!.Median;
            return median < flat[name].Quantile(Tail) || median > flat[name].Quantile(1 - Tail);
        }
    }

    private static Dictionary<string, double[]> SampleUnderFlatPriors(
        FrequencySpectrum spectrum, PitmanYorPriors priors, SamplerOptions used, CancellationToken cancellation)
    {
        // A strength of n²/2 would leave about one repeat in the sample, so this prior is flat wherever the data point.
        double observations = spectrum.Observations;
        double rate = Math.Max(1 / (100 * observations * observations), PitmanYorPriors.MinRate);
        var flat = new PitmanYorPriors { Strength = [1, rate], Weight = priors.Weight is null ? null : [1, 1] };
        var options = used with
        {
            Chains = 1,
            Draws = Draws,
            Warmup = Warmup,
            Thin = 1,
            Stream = $"flat priors:{used.Stream}",
        };
        return PitmanYorSampler.Sample(spectrum, flat, options, null, cancellation)
            .ToDictionary(parameter => parameter.Name, parameter => parameter.Chains[0]);
    }

    private static IReadOnlyList<double> PriorOf(PitmanYorPriors priors, string parameter) => parameter switch
    {
        PitmanYorResult.Strength => priors.Strength,
        PitmanYorResult.Discount => priors.Discount,
        _ => priors.Weight!,
    };

    /// <summary>The prior probability beyond a value, on its nearer side. A flat prior objects to no value.</summary>
    private static double PriorTail(PitmanYorPriors priors, string parameter, double value)
    {
        var prior = PriorOf(priors, parameter);
        if (parameter != PitmanYorResult.Strength && prior is [1, 1])
        {
            return 1;
        }

        double below = parameter == PitmanYorResult.Strength
            ? SpecialFunctions.GammaLowerRegularized(prior[0], prior[1] * value)
            : SpecialFunctions.BetaRegularized(prior[0], prior[1], value);
        return Math.Min(below, 1 - below);
    }

    /// <summary>The power of ten that gives an exponential prior a mean of one to ten times this strength.</summary>
    private static double StrengthRateFor(double strength) =>
        Math.Clamp(Math.Pow(10, -Math.Ceiling(Math.Log10(strength))), PitmanYorPriors.MinRate, 1);

    private static string Text(double value) =>
        value.ToString("0.####################", CultureInfo.InvariantCulture);

    private static string Rounded(double value) =>
        value.ToString(value < 100 ? "G3" : "N0", CultureInfo.InvariantCulture);
}
