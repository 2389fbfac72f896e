using BayesPS.Engine.Directional;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Tests.Directional;

public class FoldTests
{
    private static readonly FoldOptions Seeded = new() { Seed = 1 };

    [Fact]
    public void The_interpolated_curve_is_the_eigenvalue_even_for_overturned_beds()
    {
        var directions = FieldSamples.Fisher(0, 45, 3, 9, seed: 1);
        Bedding[] beds = [.. Enumerable.Range(0, 9).Select(site => new Bedding(77 * site, 180 - (11 * site)))];
        var curve = new UnfoldingCurves(directions, beds).Observed();
        for (double percent = -50; percent <= 150; percent += 3.125)
        {
            Assert.Equal(Eigenvalue(directions.Zip(beds), percent), curve(percent), 1e-10);
        }
    }

    [Theory]
    [InlineData(100, "Positive")]
    [InlineData(0, "Negative")]
    [InlineData(43, "Synfolding")]
    [InlineData(135, "Indeterminate")]
    public void Directions_that_gather_at_a_percentage_give_it_back(double percent, string verdict)
    {
        // Each direction is on both limbs, so by symmetry the scatter does not move the peak.
        var field = FieldSamples.Fisher(0, 45, 200, 20, seed: 1);
        Bedding[] limbs = [new(90, 35), new(270, 35)];
        var sites = limbs.SelectMany(bed => field.Select(each => (Tilted: bed.Untilt(each, -percent / 100), Bed: bed)));
        var test = FoldTest.Run([.. sites.Select(site => site.Tilted)], [.. sites.Select(site => site.Bed)], Seeded);
        Assert.Equal(percent, test.Unfolding, 0.002);
        Assert.Equal(verdict, test.Verdict);
        Assert.Equal(percent > 100, test.Warnings.Any(warning => warning.Contains("outside 0 to 100%")));
    }

    [Fact]
    public void The_interval_is_that_of_a_plain_bootstrap()
    {
        var (directions, beds) = Folded(30, dip: 30);
        var test = FoldTest.Run(directions, beds, Seeded with { Resamples = 20_000 });

        var random = new Random(2);
        var sites = directions.Zip(beds).ToArray();
        double[] peaks = new double[500];
        for (int i = 0; i < peaks.Length; i++)
        {
            var resample = random.GetItems(sites, sites.Length);
            peaks[i] = Enumerable.Range(70, 61).MaxBy(percent => Eigenvalue(resample, percent));
        }

        // Four standard errors. That of a normal sample's 2.5% point is 2.7 σ/√n.
        double tolerance = 4 * 2.7 * peaks.StandardDeviation() / Math.Sqrt(peaks.Length);
        Assert.Equal(peaks.Quantile(0.025), test.Lower, tolerance);
        Assert.Equal(peaks.Quantile(0.975), test.Upper, tolerance);
    }

    [Fact]
    public void Neither_polarity_nor_threads_change_the_result()
    {
        var (directions, beds) = Folded(30, dip: 30);
        Direction[] mixed = [.. directions.Select((each, site) => site % 3 == 0 ? each.Reverse() : each)];
        var one = FoldTest.Run(directions, beds, Seeded with { Threads = 1 });
        var other = FoldTest.Run(mixed, beds, Seeded with { Threads = 3 });
        Assert.Equal(one.Resampled, other.Resampled);
        Assert.Equal(one.SummaryAt(0).Precision!.Value, other.SummaryAt(0).Precision!.Value, 1e-9);
    }

    [Fact]
    public void A_gentle_fold_or_a_lone_site_on_one_limb_decides_nothing()
    {
        var (directions, beds) = Folded(30, dip: 1);
        var gentle = FoldTest.Run(directions, beds, Seeded);
        Assert.Equal("Indeterminate", gentle.Verdict);
        Assert.Contains("differ too little", Assert.Single(gentle.Warnings));

        Bedding[] lone = [new(270, 30), .. Enumerable.Repeat(new Bedding(90, 30), 29)];
        Direction[] tilted = [.. directions.Select((each, site) => lone[site].Untilt(each, -1))];
        Assert.Equal("Indeterminate", FoldTest.Run(tilted, lone, Seeded).Verdict);
    }

    [Fact]
    public void Directions_along_the_fold_axis_are_refused()
    {
        Direction[] north = [.. Enumerable.Repeat(new Direction(1, 0, 0), 6)];
        var fault = Assert.Throws<BayesException>(() => FoldTest.Run(north, Folded(6, dip: 30).Beds, Seeded));
        Assert.Contains("fold axis", fault.Message);
    }

    private static (Direction[] Directions, Bedding[] Beds) Folded(int sites, double dip)
    {
        Bedding[] beds = [.. Enumerable.Range(0, sites).Select(site => new Bedding(90 + (180 * (site % 2)), dip))];
        var field = FieldSamples.Fisher(0, 45, 40, sites, seed: 1);
        return ([.. field.Select((each, site) => beds[site].Untilt(each, -1))], beds);
    }

    private static double Eigenvalue(IEnumerable<(Direction Direction, Bedding Bed)> sites, double percent)
    {
        Direction[] untilted = [.. sites.Select(site => site.Bed.Untilt(site.Direction, percent / 100))];
        return OrientationTensor.Of(untilted).Decompose()[0].Value / untilted.Length;
    }
}
