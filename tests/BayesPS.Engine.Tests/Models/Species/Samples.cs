using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Species;

namespace BayesPS.Engine.Tests.Species;

internal static class Samples
{
    /// <summary>Reads "1=40 2=9" as 40 singletons and 9 doubletons.</summary>
    public static FrequencySpectrum Spectrum(string text) => FrequencySpectrum.FromCounts(
        text.Split(' ').Select(entry => entry.Split('=').Select(long.Parse).ToArray())
            .Select(pair => new FrequencyCount(pair[0], pair[1])));

    public static PitmanYorResult Fit(
        string spectrum, PitmanYorPriors? priors = null, SamplerOptions? options = null) =>
        PitmanYorSampler.Fit(
            Spectrum(spectrum), priors ?? new(), options ?? new() { Seed = 1 }, null, CancellationToken.None);

    /// <summary>Seats customers one at a time by the Chinese restaurant rule, and gives the tables' sizes.</summary>
    public static List<int> Seat(double discount, double strength, int customers, Random random)
    {
        List<int> tables = [], seats = [];
        for (int seated = 0; seated < customers; seated++)
        {
            int table = tables.Count;
            if (random.NextDouble() * (strength + seated) < seated - (discount * tables.Count))
            {
                do
                {
                    table = seats[random.Next(seated)];
                }
                while (random.NextDouble() * tables[table] < discount);
            }
            else
            {
                tables.Add(0);
            }

            tables[table]++;
            seats.Add(table);
        }

        return tables;
    }

    /// <summary>Two sets of draws agree in mean, spread and tails, within five standard errors.</summary>
    public static void AssertAlike(double[] expected, double[] actual)
    {
        double centre = expected.Average();
        double[] sorted = [.. expected.Order()];
        AssertSameMean(draw => draw, 0);
        AssertSameMean(draw => Math.Abs(draw - centre), 0);
        AssertSameMean(draw => draw < sorted[sorted.Length / 20] ? 1 : 0, 1e-3);
        AssertSameMean(draw => draw > sorted[^(sorted.Length / 20)] ? 1 : 0, 1e-3);

        void AssertSameMean(Func<double, double> statistic, double floor)
        {
            double error = double.Hypot(
                StandardError(expected.Select(statistic).ToArray()), StandardError(actual.Select(statistic).ToArray()));
            Assert.Equal(expected.Average(statistic), actual.Average(statistic), 5 * Math.Max(error, floor));
        }
    }

    public static double StandardError(double[] draws) =>
        MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(draws) / Math.Sqrt(draws.Length);
}
