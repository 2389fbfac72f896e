using BayesPS.Engine.Species;
using static BayesPS.Engine.Tests.Species.DiversityTests;

namespace BayesPS.Engine.Tests.Species;

/// <summary>The figures of iNEXT 3.0.2 and vegan 2.6-4 for their own example data, as frequency spectra.</summary>
public sealed class PeerExampleTests
{
    private static readonly DiversityOptions NoBootstrap = new() { Resamples = 0 };

    private static readonly Dictionary<string, DiversitySample> Examples = new()
    {
        ["spider$Girdled"] = Sample("1=12 2=4 4=1 6=2 8=1 9=1 15=2 17=1 22=1 46=1"),
        ["spider$Logged"] = Sample("1=14 2=4 3=4 4=3 5=1 7=3 8=2 10=1 13=1 15=1 16=1 22=1 88=1"),
        ["bird$North.site"] = Sample("1=6 2=4 3=2 4=2 5=2 7=1 8=1 9=1 11=2 12=1 15=1 16=2 18=1 41=1"),
        ["ant$h2000m"] = Sample("1=1 2=2 3=1 4=1 8=2 13=1 15=1 19=1 23=1 34=1 59=1 80=1", units: 200),
        ["ciliates$EtoshaPan"] = Sample("1=107 2=44 3=26 4=14 5=6 6=5 7=4 8=3 9=2 10=2 11=1 12=1 14=1", units: 19),
        ["dune"] = Sample("1=3 2=2 3=5 4=1 5=4 6=4 7=3 8=1 10=1 12=1 13=1 14=1 15=1 16=1 18=1", units: 20),
    };

    [Theory]
    [InlineData("spider$Girdled", 84, 0.8995140535931, 18.91235971159, 10.96366798939, 7.531523239761)]
    [InlineData("spider$Girdled", 336, 0.9635700847057, 34.73073344635, 13.01696578761, 8.003912458736)]
    [InlineData("spider$Logged", 126, 0.9081561868811, 28.26750978439, 13.17182960812, 6.609777134933)]
    [InlineData("spider$Logged", 504, 0.9687488435193, 47.64445613713, 15.45950882481, 6.840002471747)]
    [InlineData("bird$North.site", 101, 0.9345298497246, 22.5650535295, 15.28447679794, 11.2411719234)]
    [InlineData("bird$North.site", 404, 0.992239138071, 30.30001197455, 17.4241512057, 12.17642866899)]
    [InlineData("ant$h2000m", 100, 0.9840430885664, 12.811923359, 7.692539032966, 5.786112230653)]
    [InlineData("ant$h2000m", 400, 0.9999324235385, 14.24410302016, 8.034071631535, 5.933099997422)]
    [InlineData("ciliates$EtoshaPan", 9, 0.6570696175689, 143.9466539652, 119.3930924499, 96.95006563214)]
    [InlineData("ciliates$EtoshaPan", 38, 0.9151463736139, 286.514398907, 192.726965837, 128.436500067)]
    public void Curves_are_those_of_estimateD(
        string example, double size, double coverage, double species, double shannon, double simpson)
    {
        var point = SpeciesCurves.AtSizes(Examples[example], [size], NoBootstrap).Points[0];
        AssertNear([coverage, species, shannon, simpson], point.Values, 1e-9);
    }

    [Fact]
    public void The_spiders_are_compared_at_the_coverage_that_estimateD_chooses()
    {
        double coverage = SpeciesCurves.CommonCoverage([Examples["spider$Girdled"], Examples["spider$Logged"]]);
        var logged = SpeciesCurves.AtCoverages(Examples["spider$Logged"], [coverage], NoBootstrap).Points[0];
        double[] expected = [436.5714452252, 0.9635700847057, 45.364507569484, 15.255584773487, 6.827758798204];
        AssertNear(expected, [logged.Size, .. logged.Values], 1e-9);
    }

    // For incidence data, iNEXT's Simpson diversity agrees with its own formula to single precision only.
    [Theory]
    [InlineData("spider$Girdled", 43.89285714286, 13.82625344841, 8.174825174825, 1e-9)]
    [InlineData("spider$Logged", 61.40277777778, 16.33706879188, 6.920350109409, 1e-9)]
    [InlineData("bird$North.site", 31.47772277228, 17.96567726567, 12.52375077113, 1e-9)]
    [InlineData("ant$h2000m", 14.24875, 8.103453787603, 5.983769258289, 2e-7)]
    [InlineData("ciliates$EtoshaPan", 339.254784689, 222.9358120401, 142.8327048857, 2e-7)]
    public void Asymptotes_are_those_of_iNEXT(
        string example, double species, double shannon, double simpson, double precision) =>
        AssertNear([species, shannon, simpson], Asymptotes(Examples[example]), precision);

    [Theory]
    [InlineData("spider$Girdled", 14.306, 30.511, 96.971)]
    [InlineData("spider$Logged", 18.532, 43.502, 128.583)]
    [InlineData("bird$North.site", 4.781, 27.81, 51.746)]
    [InlineData("ant$h2000m", 0.726, 14.013, 18.716)]
    [InlineData("ciliates$EtoshaPan", 32.194, 290.496, 419.928)]
    public void Intervals_of_richness_are_those_of_ChaoRichness_to_its_three_decimals(
        string example, double error, double lower, double upper)
    {
        var richness = Richness(example);
        Assert.Equal(error, richness.StdDev!.Value, 5e-4);
        Assert.Equal(lower, richness.Lower!.Value, 5e-4);
        Assert.Equal(upper, richness.Upper!.Value, 5e-4);
    }

    [Fact]
    public void The_dune_meadows_give_the_figures_of_specpool_and_specaccum()
    {
        var richness = Richness("dune");
        AssertNear([32.1375, 3.242503373167], [richness.Estimate!.Value, richness.StdDev!.Value], 1e-11);
        var points = SpeciesCurves.AtSizes(Examples["dune"], [2, 10, 19], NoBootstrap).Points;
        AssertNear([15.11052631579, 27.36496243694, 29.85], [.. points.Select(point => point.Values[1])], 1e-11);
    }

    private static DiversitySample Sample(string spectrum, long? units = null) =>
        new(Samples.Spectrum(spectrum), units);

    private static ParameterEstimate Richness(string example) =>
        DiversityResult.Measure(Examples[example], NoBootstrap).Find(DiversityResult.EstimatedSpecies);
}
