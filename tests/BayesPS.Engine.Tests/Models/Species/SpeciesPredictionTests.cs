using BayesPS.Engine.Numerics;
using BayesPS.Engine.Species;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Tests.Species;

public sealed class SpeciesPredictionTests
{
    public static TheoryData<double, double, int, int> Urns => new()
    {
        { 0, 30, 2000, 120 },
        { 1e-13, 400, 300, 200 },
        { 0.6, 60, 900, 440 },
        { 0.5, 0.3, 6, 2 },
        { 0.97, 5, 70, 65 },
        { 0.4, 2, 0, 0 },
    };

    [Theory]
    [MemberData(nameof(Urns))]
    public void New_species_follow_the_urn_drawn_one_observation_at_a_time(
        double discount, double strength, int observations, int species)
    {
        const int More = 1500;
        var urn = new PitmanYorUrn(discount, strength, observations, species);
        var random = new RandomStream(1);
        Samples.AssertAlike(Draw(StepByStep), Draw(() => urn.SampleNewSpecies(More, random)));

        double mean = species, variance = 0;
        for (int seen = observations; seen < observations + More; seen++)
        {
            double chance = (strength + (mean * discount)) / (strength + seen);
            variance = (variance * (1 + (2 * discount / (strength + seen)))) + (chance * (1 - chance));
            mean += chance;
        }

        Assert.Equal(mean - species, urn.ExpectedNewSpecies(More), 1e-9 * mean);
        if (observations >= 50)
        {
            Assert.Equal(variance, urn.NewSpeciesVariance(More), 1e-4 * variance);
        }

        static double[] Draw(Func<double> one) => [.. Enumerable.Range(0, 5000).Select(_ => one())];

        double StepByStep()
        {
            int found = 0;
            for (int seen = observations; seen < observations + More; seen++)
            {
                found += random.NextDouble() * (strength + seen) < strength + ((species + found) * discount) ? 1 : 0;
            }

            return found;
        }
    }

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(40, 0.9)]
    [InlineData(900, 0.001)]
    [InlineData(900, 0.04)]
    [InlineData(900, 0.7)]
    [InlineData(900, 1)]
    public void The_mean_averages_over_the_number_of_clean_observations(int more, double weight)
    {
        var urn = new PitmanYorUrn(0.45, 0.5, 2, 1);
        double exact = Enumerable.Range(0, more + 1)
            .Sum(clean => Binomial.PMF(weight, more, clean) * urn.ExpectedNewSpecies(clean));
        Assert.Equal(exact, urn.ExpectedNewSpecies(more, weight), 2e-4 * exact);
    }

    [Theory]
    [InlineData(0.05, 8, 400)]
    [InlineData(0.7, 40, 4000)]
    [InlineData(0.2, 900, 4000)]
    public void A_replicated_spectrum_follows_the_Chinese_restaurant(double discount, double strength, int size)
    {
        long[] starts = [1, 2, 3, 6, 11, 21];
        var random = new RandomStream(1);
        var seated = Enumerable.Range(0, 1200).Select(_ => Samples.Seat(discount, strength, size, random)).ToArray();
        var drawn = seated.Select(_ => new PitmanYorSample(discount, strength, size).DrawSpectrum(starts, random))
            .ToArray();
        for (int i = 0; i < starts.Length; i++)
        {
            long end = i + 1 < starts.Length ? starts[i + 1] : long.MaxValue;
            Samples.AssertAlike([.. seated.Select(tables => (double)tables.Count(
                table => table >= starts[i] && table < end))], [.. drawn.Select(counts => counts[i])]);
        }
    }

    [Fact]
    public void The_expected_spectrum_accounts_for_every_observation_and_species()
    {
        var sample = new PitmanYorSample(0.35, 12, 300);
        Assert.Equal(
            300, Enumerable.Range(1, 300).Sum(frequency => frequency * sample.ExpectedSpecies(frequency)), 1e-7);
        Assert.Equal(new PitmanYorUrn(0.35, 12, 0, 0).ExpectedNewSpecies(300),
            Enumerable.Range(1, 300).Sum(frequency => sample.ExpectedSpecies(frequency)), 1e-7);
    }

    [Fact]
    public void Classical_figures_match_their_formulas()
    {
        var spectrum = Samples.Spectrum("1=3 2=2 5=1");
        Assert.Equal(0.25, spectrum.GoodTuring);
        Assert.Equal(8.25, spectrum.Chao1);
        Assert.Equal(7, Samples.Spectrum("1=3 5=1").Chao1);
        Assert.Equal(2.25 * (1 - Math.Pow(0.9, 10)), spectrum.ExtrapolateByChao(10), 1e-12);

        // Three of twelve miss a singleton in 165 of 220 ways, a doubleton in 120 and the common species in 35.
        Assert.Equal(((3 * 55) + (2 * 100) + 185) / 220.0, spectrum.Rarefy(3), 1e-11);
        Assert.Equal([0, 6], [spectrum.Rarefy(0), spectrum.Rarefy(12)]);
    }

    [Fact]
    public void The_accumulation_curve_rises_through_the_sample()
    {
        var fit = Samples.Fit("1=45 2=9 3=4 5=3 40=1", options: new() { Seed = 1, Draws = 100 });
        var curve = SpeciesForecast.Accumulate(fit, null, default);
        Assert.Equal(new(0, 0, null, null), curve[0]);
        Assert.Contains(new AccumulationPoint(130, 62, 62, 62), curve);
        Assert.Equal(390, curve[^1].Observations);
        Assert.All(curve.Zip(curve.Skip(1)), pair => Assert.True(pair.First.Species < pair.Second.Species));
    }
}
