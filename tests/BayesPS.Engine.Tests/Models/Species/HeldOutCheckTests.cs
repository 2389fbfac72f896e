using BayesPS.Engine.Numerics;
using BayesPS.Engine.Species;

namespace BayesPS.Engine.Tests.Species;

public sealed class HeldOutCheckTests
{
    [Fact]
    public void A_community_that_is_running_out_of_species_fails()
    {
        var spectrum = Samples.Spectrum("1=6 2=7 3=8 5=20 9=30 20=40 50=30 120=15 400=4");
        var check = Check(spectrum)!;
        Assert.False(check.Passed);
        Assert.True(check.Predicted > 2 * check.Found);

        // The mean over all splits is known by rarefaction. One split's variance is below that mean.
        double expected = spectrum.Species - spectrum.Rarefy(spectrum.Observations / 2);
        Assert.Equal(expected, check.Found, 4 * Math.Sqrt(expected / 12));
    }

    [Fact]
    public void Samples_from_the_model_seldom_fail()
    {
        var random = new RandomStream(1);
        int failures = Enumerable.Range(0, 20).Count(_ =>
        {
            var tables = Samples.Seat(0.6 * random.NextDouble(), 50, 1000, random);
            return !Check(FrequencySpectrum.FromAbundances(tables.Select(size => (long)size)))!.Passed;
        });
        Assert.InRange(failures, 0, 2);
    }

    [Fact]
    public void A_small_sample_is_not_split() => Assert.Null(Check(Samples.Spectrum("1=9 2=4 30=1")));

    private static HeldOutCheck? Check(FrequencySpectrum spectrum) =>
        HeldOutCheck.Run(spectrum, new(), new() { Seed = 1 }, CancellationToken.None);
}
