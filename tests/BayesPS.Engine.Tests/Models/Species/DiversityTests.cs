using BayesPS.Engine.Numerics;
using BayesPS.Engine.Species;

namespace BayesPS.Engine.Tests.Species;

/// <summary>The expected figures are those of iNEXT 3.0.2 and of vegan, on vegan's Barro Colorado trees.</summary>
public sealed class DiversityTests
{
    private static readonly DiversityOptions NoBootstrap = new() { Resamples = 0 };

    // The first hectare's trees, and the presences in the first six hectares.
    private static readonly DiversitySample Trees = Abundances(
        "1=31 2=18 3=9 4=6 5=6 6=4 7=1 8=1 9=1 10=1 11=2 12=2 13=2 14=2 15=1 17=1 18=1 21=1 22=1 24=1 25=1");

    private static readonly DiversitySample Presences = new(Samples.Spectrum("1=37 2=27 3=21 4=18 5=15 6=41"), 6);

    [Theory]
    [InlineData(false, 1, 0.023190316394579, 1, 1, 1)]
    [InlineData(false, 10, 0.199904417644897, 9.04468526849526, 8.72017129291253, 8.27326359625207)]
    [InlineData(false, 100, 0.742104774797534, 48.2535173315688, 38.0883708980918, 30.3412665224264)]
    [InlineData(false, 447, 0.930803571428571, 92.9308035714286, 55.5946445672309, 39.4079771778752)]
    [InlineData(false, 448, 0.930982875497424, 93, 55.612703881371, 39.4155538098979)]
    [InlineData(false, 600, 0.953475639581685, 101.680332539515, 57.9723417921942, 40.2927956024322)]
    [InlineData(false, 896, 0.978415496545794, 111.305039006246, 60.9213141645876, 41.1853035231771)]
    [InlineData(true, 1, 0.704204753199269, 91.1666666666667, 91.1666666666667, 91.1666666666667)]
    [InlineData(true, 3, 0.881352833638026, 134.05, 121.849254971074, 113.560422043419)]
    [InlineData(true, 6, 0.947641375934156, 159, 134.362739746281, 120.990295188031)]
    [InlineData(true, 9, 0.975716588041513, 170.328261433429, 140.180858254261, 123.687785922946)]
    [InlineData(true, 12, 0.988737593722783, 175.582197037533, 143.549185666812, 125.082145395259)]
    public void Curves_by_size_are_those_of_iNEXT(
        bool incidence, double size, double coverage, double species, double shannon, double simpson)
    {
        var point = SpeciesCurves.AtSizes(incidence ? Presences : Trees, [size], NoBootstrap).Points[0];
        AssertNear([coverage, species, shannon, simpson], point.Values, 1e-9);
    }

    // iNEXT finds a rarefied size to about 1e-4.
    [Theory]
    [InlineData(false, 0.8, 140.782797889, 57.5128897190, 42.9256946544, 33.1908573497)]
    [InlineData(false, 0.96, 658.235115735, 104.1981919643, 58.7002535096, 40.5279998568)]
    [InlineData(true, 0.8, 1.79037038246, 112.480321314, 107.563705598, 103.673177171)]
    [InlineData(true, 0.98, 9.75773273467, 172.056604938, 141.212357225, 124.117559568)]
    public void Curves_by_coverage_are_those_of_iNEXT(
        bool incidence, double coverage, double size, double species, double shannon, double simpson)
    {
        var point = SpeciesCurves.AtCoverages(incidence ? Presences : Trees, [coverage], NoBootstrap).Points[0];
        AssertNear([size, coverage, species, shannon, simpson], [point.Size, .. point.Values], 2e-5);
    }

    [Fact]
    public void Asymptotes_are_those_of_iNEXT()
    {
        AssertNear([119.6348586310, 64.5030691712, 43.1214470284], Asymptotes(Trees), 1e-9);

        // iNEXT gives 129.4604596 for the last, which is its own formula to single precision only.
        AssertNear([180.126543210, 148.180449769, 5.0 / 6 * 547 * 547 / 1926], Asymptotes(Presences), 1e-9);
    }

    [Fact]
    public void The_interval_of_richness_is_that_of_iNEXT_and_its_error_that_of_vegan()
    {
        AssertNear([12.553, 104.072, 157.075], Richness(Trees), 1e-4);
        AssertNear([9.26872677462, 168.283, 207.080], Richness(Presences), 1e-5);
        AssertNear([6.524, 6.890, 40.472], Richness(Abundances("1=4 4=1 5=1")), 1e-4);

        static double[] Richness(DiversitySample sample)
        {
            var estimate = DiversityResult.Measure(sample, NoBootstrap).Find(DiversityResult.EstimatedSpecies);
            return [estimate.StdDev!.Value, estimate.Lower!.Value, estimate.Upper!.Value];
        }
    }

    [Fact]
    public void Presences_accumulate_as_in_vegan()
    {
        var curve = SpeciesCurves.AtSizes(Presences, [2, 4, 5], NoBootstrap);
        double[] species = [.. curve.Points.Select(each => each.Values[1])];
        AssertNear([118.1333333333, 144.8666666667, 152.8333333333], species, 1e-10);
    }

    // iNEXT's errors are from 1,000 resamples, and so have a relative error of 2.2%.
    [Fact]
    public void Bootstrap_errors_are_those_of_iNEXT()
    {
        var options = new DiversityOptions { Resamples = 2000, Seed = 1 };
        AssertNear([1.392, 1.439, 1.402, 6.791, 3.014, 2.514], Errors(Trees, 100, 896), 0.09);
        AssertNear([2.905, 2.585, 2.381, 6.780, 3.406, 2.791], Errors(Presences, 3, 12), 0.09);

        double[] Errors(DiversitySample sample, params double[] sizes) =>
        [
            .. SpeciesCurves.AtSizes(sample, sizes, options).Points
                .SelectMany(point => point.StandardErrors[1..].OfType<double>()),
        ];
    }

    [Theory]
    [InlineData(7, 30, 100)]
    [InlineData(95, 60, 100)]
    [InlineData(1200, 4100, 10_000)]
    [InlineData(1300, 4100, 10_000)]
    [InlineData(9000, 9500, 10_000)]
    public void The_expectation_of_K_log_K_is_the_hypergeometric_sum(int frequency, int size, int total)
    {
        double exact = Enumerable.Range(1, Math.Min(frequency, size))
            .Where(k => size - k <= total - frequency)
            .Sum(k => k * Math.Log(k) * Chance(k));
        Assert.Equal(exact, Rarefaction.ExpectedKLogK(frequency, size, total), 1e-9 * exact);

        double Chance(int k) =>
            Math.Exp(Choose(frequency, k) + Choose(total - frequency, size - k) - Choose(total, size));

        static double Choose(int n, int k) => MathNet.Numerics.SpecialFunctions.BinomialLn(n, k);
    }

    [Theory]
    [InlineData(1, 0.04)]
    [InlineData(447, 0.0026)]
    [InlineData(20, 1e-4)]
    [InlineData(1e6, 0.01)]
    [InlineData(5, 0.7)]
    public void The_entropy_series_is_its_sum_term_by_term(double start, double rate)
    {
        double exact = Enumerable.Range(1, (int)(40 / rate)).Sum(j => Math.Exp(-rate * j) / (start + j));
        Assert.Equal(exact, SampleSummary.UnseenSeries(start, rate), 1e-8 * exact);
    }

    // The expected values are SciPy's.
    [Theory]
    [InlineData(1e-09, 20.146050193190927)]
    [InlineData(1.0022253161996184, 0.5954505815619038)]
    [InlineData(2.0, 0.36132861688822265)]
    [InlineData(2.001, 0.3611900011463173)]
    [InlineData(600.0, 0.0016638981021579473)]
    public void The_exponential_integral_is_right_in_each_of_its_ranges(double z, double expected) =>
        Assert.Equal(expected, SampleSummary.ScaledExponentialIntegral(z), 1e-13 * expected);

    [Theory]
    [InlineData("1=2")]
    [InlineData("2=1")]
    [InlineData("1=1 9=1")]
    [InlineData("1=100000")]
    [InlineData("3=4 50=2")]
    [InlineData("1=900 2=300 1000000=5 400000000000000=2")]
    public void Extreme_samples_give_finite_curves_that_never_fall(string spectrum)
    {
        var sample = Abundances(spectrum);
        var options = new DiversityOptions { Resamples = 5 };
        var points = SpeciesCurves.AtSizes(sample, SpeciesCurves.DefaultSizes(sample.Size), options).Points;
        foreach (var (before, after) in points.Zip(points.Skip(1)))
        {
            var steps = before.Values.Zip(after.Values);
            Assert.All(steps, step => Assert.InRange(step.Second, step.First * (1 - 1e-7), 1e18));
            Assert.All(after.StandardErrors, error => Assert.True(error >= 0));
        }

        var estimates = DiversityResult.Measure(sample, options).Estimates;
        Assert.All(estimates, each => Assert.False(each.Lower > each.Estimate || each.Upper < each.Estimate));
    }

    [Theory]
    [InlineData(3, 40, 0.1)]
    [InlineData(5000, 6, 0.3)]
    [InlineData(5000, 900, 0.97)]
    public void Binomial_frequencies_have_their_mean_and_variance(long species, long trials, double probability)
    {
        var random = new RandomStream(1);
        double[] totals = [.. Enumerable.Range(0, 2000).Select(_ =>
        {
            var builder = new SpectrumBuilder(random);
            builder.AddBinomials(species, trials, probability);
            return (double)builder.ToSpectrum().Observations;
        })];
        double deviation = Math.Sqrt(species * trials * probability * (1 - probability));
        Assert.Equal(species * trials * probability, totals.Average(), 4 * Samples.StandardError(totals));
        Assert.Equal(deviation, Samples.StandardError(totals) * Math.Sqrt(totals.Length), 0.07 * deviation);
    }

    private static DiversitySample Abundances(string spectrum) => new(Samples.Spectrum(spectrum), null);

    internal static double[] Asymptotes(DiversitySample sample) =>
        [.. DiversityResult.Measure(sample, NoBootstrap).Estimates.TakeLast(3).Select(each => each.Estimate!.Value)];

    internal static void AssertNear(double[] expected, double[] actual, double relative)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, relative * pair.First));
    }
}
