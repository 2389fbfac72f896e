using BayesPS.Engine.Changes;
using BayesPS.Engine.Exact;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Changes;

public class ChangePointModelTests
{
    private readonly RandomStream random = new(1);

    [Theory]
    [InlineData(1e-200, 0)]
    [InlineData(-3, 1e6)]
    [InlineData(1e250, -1e251)]
    public void UnitsAndOriginChangeNothing(double scale, double origin)
    {
        double[] values = Series(120, step => random.NextNormal() + (step < 70 ? 0 : 1.5));
        var plain = Assert.Single(Fit(values).Changes);
        var moved = Assert.Single(Fit(Array.ConvertAll(values, value => origin + (scale * value))).Changes);
        Assert.Equal((plain.At, plain.Earliest, plain.Latest), (moved.At, moved.Earliest, moved.Latest));
        Assert.Equal(plain.Probability, moved.Probability, 1e-6);
    }

    [Theory]
    [InlineData("skewed")]
    [InlineData("tied")]
    [InlineData("correlated")]
    [InlineData("spiked")]
    [InlineData("widening")]
    [InlineData("overdispersed")]
    [InlineData("bend")]
    [InlineData("trend")]
    public void NoiseOrATrendAloneIsSeldomAChange(string kind)
    {
        double state = 0;
        var family = kind == "overdispersed" ? ValueFamily.Poisson : ValueFamily.Gaussian;
        int alarms = Enumerable.Range(0, 100).Count(_ => Fit(Series(200, Next), family).Changes.Length > 0);
        Assert.InRange(alarms, 0, 10);

        double Next(int step)
        {
            double noise = random.NextNormal();
            state = (0.7 * state) + noise;
            return kind switch
            {
                "skewed" => Math.Exp(noise),
                "tied" => Math.Round(0.4 * noise),
                "correlated" => state,
                "spiked" => noise + (random.NextDouble() < 0.04 ? 50 : 0),
                "widening" => noise * (step < 120 ? 1 : 4),
                "overdispersed" => CountVariates.Poisson(random, 30 * random.NextExponential()),
                "bend" => noise + (Math.Max(0, step - 100) / 10.0),
                _ => noise + (step / 30.0),
            };
        }
    }

    [Fact]
    public void WindowsAndBandsCoverTheTruth()
    {
        const int Replicates = 200;
        int windows = 0;
        int bands = 0;
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            var result = Fit(Series(120, step => random.NextNormal() + (step < 60 ? 0 : 2)));
            windows += result.Changes.Count(change => change.Earliest.Index <= 61 && change.Latest.Index >= 61);
            bands += result.Levels.At(90, result.Multiplier) is { Lower: < 2, Upper: > 2 } ? 1 : 0;
        }

        // Three standard errors below 95%.
        Assert.InRange(windows, 181, Replicates);
        Assert.InRange(bands, 181, Replicates - 1);
    }

    [Fact]
    public void AStepOnATrendIsOneChangeOfItsOwnSize()
    {
        var result = Fit(Series(200, step => random.NextNormal() + (step / 10.0) - (step < 120 ? 0 : 8)));
        var change = Assert.Single(result.Changes);
        Assert.Equal(121, change.At.Index);
        Assert.Equal(-8, result.Levels.At(change.StepAfter) - result.Levels.At(change.StepBefore), 1.0);
        Assert.Contains("steady trend", result.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void AShortRampIsOneChangeBetweenItsLevels()
    {
        var result = Fit(Series(200, step => (0.2 * random.NextNormal()) + Math.Clamp(step - 90, 0, 20)));
        var change = Assert.Single(result.Changes);
        Assert.InRange(change.Earliest.Index, 85, 94);
        Assert.InRange(change.Latest.Index, 109, 117);
        Assert.Equal(20, result.Levels.At(change.StepAfter) - result.Levels.At(change.StepBefore), 0.2);
    }

    [Fact]
    public void ALongSeriesGivesEachChangeAndKeepsFewRows()
    {
        var result = Fit(Series(20_000, step => random.NextNormal() + (step / 2500 % 2 * 2)));
        Assert.Equal(Enumerable.Range(1, 7), result.Changes.Select(change => (change.At.Index + 10) / 2500));
        Assert.All(result.Changes, change => Assert.InRange((change.At.Index + 10) % 2500, 0, 20));
        Assert.InRange(result.Rows.Count, 1000, 3100);
        Assert.Equal(7, result.Rows.Probabilities.Sum(), 1.0);
    }

    [Theory]
    [InlineData("Gaussian")]
    [InlineData("LogNormal")]
    [InlineData("Binomial")]
    [InlineData("Poisson")]
    public void AwkwardSeriesGiveOrderedFiniteAnswers(string name)
    {
        var family = Enum.Parse<ValueFamily>(name);
        double[] magnitudes = [0, 0, 1, 1, 2, 1000, 1e12];
        for (int replicate = 0; replicate < 400; replicate++)
        {
            int count = random.Next(12, 60);
            double[] choices = Series(random.Next(1, 4), _ => magnitudes[random.Next(magnitudes.Length)]);
            int run = random.Next(1, 15);
            double[] runs = Series(count, _ => choices[random.Next(choices.Length)]);
            double[] values = Series(count, step => runs[step / run] + (family == ValueFamily.LogNormal ? 1e-9 : 0));
            var rows = new TimeSeries(values)
            {
                Sizes = family is ValueFamily.Binomial or ValueFamily.Poisson
                    ? Series(count, step => values[step] + (step % 3 == 0 ? 1 : choices[0]))
                    : null,
                Order = replicate % 2 == 0 ? null : Series(count, step => step / 2),
            };
            var options = new ChangePointOptions
            {
                MinimumProbability = replicate % 3 == 0 ? 0 : 0.5,
                MinimumLength = replicate % 5 == 0 ? 1 : null,
            };
            var result = ChangePointModel.Fit(rows, new() { Family = family }, options);
            Assert.All(result.Rows.Probabilities, probability => Assert.InRange(probability, 0, 1));
            Assert.All(
                result.Rows.Steps.Select(step => result.Levels.At(step, 2)),
                band => Assert.True(
                    double.IsFinite(band.Upper) && band.Lower <= band.Median && band.Median <= band.Upper));
            int latest = 1;
            foreach (var change in result.Changes)
            {
                Assert.InRange(change.Earliest.Index, latest + 1, change.At.Index);
                Assert.InRange(change.Latest.Index, change.At.Index, count);
                latest = change.Latest.Index;
            }
        }
    }

    private static double[] Series(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    private static ChangePointResult Fit(double[] values, ValueFamily family = ValueFamily.Gaussian) =>
        ChangePointModel.Fit(new(values), new() { Family = family }, new());
}
