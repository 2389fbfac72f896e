using BayesPS.Engine.Categorical;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Categorical;

public sealed class CategoricalChecksTests
{
    [Theory]
    [InlineData("AB=40 C=60", "'A', 'B',")]
    [InlineData("AB=10 CD=10 AC=10 BD=10 E=5", "'A', 'B', 'C', 'D',")]
    public void Categories_that_the_reports_cannot_tell_apart_are_named(string counts, string names)
    {
        Assert.Contains(names, Warnings(Reports(counts)));
        Assert.Contains(names, Warnings(Reports(counts) with { Ignorable = true }));
    }

    [Fact]
    public void A_default_prior_that_outweighs_the_reports_is_named_with_a_remedy_that_works()
    {
        var reports = Reports("A=25 " + string.Join(' ', "BCDEFGHIJKLMNOPQRSTUVWXYZ".Select(name => $"{name}=0")));
        Assert.Contains("-CategoryPrior 0.04", Warnings(reports));
        Assert.Empty(Warnings(reports with { CategoryPrior = [.. reports.Categories.Select(_ => 0.04)] }));
    }

    [Fact]
    public void Fewer_positives_than_a_test_gives_in_error_are_a_conflict()
    {
        var test = Reports("A=2 B=998") with { ReportPrior = [[900, 100], [50, 950]] };
        Assert.Contains("-ReportPrior conflicts", Warnings(test));
        Assert.Empty(Warnings(test with { Counts = [150, 850] }));
        Assert.Contains("the result is the prior", Warnings(test with { Ignorable = true }));
    }

    [Fact]
    public void An_interval_that_rests_on_how_vagueness_arises_is_named()
    {
        // B has many more ways of reporting than A, none of them used, so the prior gives the vague reports to A.
        string unused = string.Join(' ', Enumerable.Repeat("B=0", 30));
        Assert.Contains("-Ignorable", Warnings(Reports($"A=30 B=300 AB=600 {unused}")));
        Assert.Empty(Warnings(Reports("A=392 B=55 C=76 AB=33 AC=31 ABC=115")));
    }

    [Fact]
    public void Ordinary_surveys_raise_no_alarm()
    {
        var random = new RandomStream(1);
        int alarms = Enumerable.Range(0, 100).Count(_ =>
        {
            string plain = string.Join(' ', "ABCD".Select(name => $"{name}={random.Next(1, 60)}"));
            return Warnings(Reports($"{plain} AB={random.Next(8)} ABCD={random.Next(12)}")).Length > 0;
        });
        Assert.Equal(0, alarms);
    }

    /// <summary>Reads "A=3 AB=2" as three plain reports of A and two of A or B.</summary>
    private static CategoricalReports Reports(string counts)
    {
        string[][] kinds = [.. counts.Split(' ').Select(entry => entry.Split('='))];
        char[] names = [.. kinds.SelectMany(kind => kind[0]).Distinct()];
        return new()
        {
            Categories = [.. names.Select(name => name.ToString())],
            CategoryPrior = [.. names.Select(_ => 1.0)],
            ReportPrior = [.. names.Select(name => kinds.Select(kind => kind[0].Contains(name) ? 1.0 : 0).ToArray())],
            Counts = [.. kinds.Select(kind => kind[1]).Select(long.Parse)],
        };
    }

    private static string Warnings(CategoricalReports reports) =>
        string.Join(' ', DirichletPosterior.Fit(reports, CategoricalMethod.Exact, new()).Warnings);
}
