using BayesPS.Engine.Species;
using static MathNet.Numerics.SpecialFunctions;

namespace BayesPS.Engine.Tests.Species;

/// <summary>
/// The posterior's moments by brute force, straight from the published density. It shares no code with the sampler.
/// </summary>
internal static class Quadrature
{
    public static Dictionary<string,
        (double Mean, double StdDev)> Moments(FrequencySpectrum spectrum, PitmanYorPriors priors)
    {
        double n = spectrum.Observations, k = spectrum.Species;
        var cells = new List<(double LogMass, double Discount, double Strength, int Contaminants)>();
        for (double logit = -14; logit <= 14; logit += 0.2)
        {
            for (double log = -12; log <= 8; log += 0.1)
            {
                double discount = Logistic(logit), strength = Math.Exp(log);
                double founders = Enumerable.Range(0, (int)k).Sum(i => Math.Log(strength + (i * discount)));
                double rest = (priors.Discount[0] * Math.Log(discount)) + (priors.Discount[1] * Math.Log(1 - discount))
                    + (priors.Strength[0] * log) - (priors.Strength[1] * strength)
                    + spectrum.Counts.Sum(count => count.Species
                        * (GammaLn(count.Frequency - discount) - GammaLn(1 - discount))) + GammaLn(strength);
                for (int c = 0; c <= (priors.Weight is null ? 0 : spectrum.Singletons); c++)
                {
                    double weight = priors.Weight is { } prior ? BinomialLn((int)spectrum.Singletons, c)
                        + BetaLn(prior[0] + n - c, prior[1] + c) : 0;
                    cells.Add((rest + weight + founders - GammaLn(strength + n - c), discount, strength, c));
                    founders -= Math.Log(strength + (Math.Max(0, k - c - 1) * discount));
                }
            }
        }

        double peak = cells.Max(cell => cell.LogMass);
        cells.RemoveAll(cell => cell.LogMass < peak - 30);
        double total = cells.Sum(cell => Math.Exp(cell.LogMass - peak));
        var moments = new Dictionary<string, (double, double)>
        {
            ["Discount"] = Summarize((discount, _, _) => discount),
            ["Strength"] = Summarize((_, strength, _) => strength),
        };
        if (priors.Weight is [var a, var b])
        {
            moments["Contaminants"] = Summarize((_, _, c) => c);
            double mean = Average((_, _, c) => (a + n - c) / (a + b + n));
            moments["Weight"] = (mean, Math.Sqrt(
                Average((_, _, c) => (a + n - c) * (a + n - c + 1) / ((a + b + n) * (a + b + n + 1))) - (mean * mean)));
        }

        return moments;

        double Average(Func<double, double, int, double> value) => cells.Sum(
            cell => Math.Exp(cell.LogMass - peak) * value(cell.Discount, cell.Strength, cell.Contaminants)) / total;

        (double, double) Summarize(Func<double, double, int, double> value)
        {
            double mean = Average(value);
            return (mean,
                Math.Sqrt(Average((discount, strength, c) => Math.Pow(value(discount, strength, c) - mean, 2))));
        }
    }
}
