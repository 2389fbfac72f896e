using static BayesPS.Reporting.Tests.Specimens;

namespace BayesPS.Reporting.Tests;

public class ResultCollectorTests
{
    [Fact]
    public void Groups_share_a_section_and_everything_keeps_its_order()
    {
        var collector = new ResultCollector(100);
        collector.Add(Normal(1, group: "a"), From("a"));
        collector.AddRow("row", null, ["Name"], _ => "x");
        collector.Add(Normal(20, group: "b"), From("b"));
        collector.Add(Normal(3), From(null, "Mass"));
        var sections = collector.ToSections(new());

        Assert.Equal(
            ["Mean and spread of Speed by Site", "Table of Name", "Mean and spread of Mass"],
            sections.Select(section => section.Title));
        Assert.EndsWith("Site b truly has the higher mean is over 99.9%.", sections[0].Finding);
    }

    [Fact]
    public void Fits_from_a_loop_are_set_side_by_side()
    {
        var collector = new ResultCollector(100);
        Enumerable.Range(0, 30).ToList().ForEach(run => collector.Add(Normal(run), From(null)));
        Assert.Equal("Run 30", collector.ToSections(new()).Single().Tables[0].Rows[^1][0]);
    }

    [Theory]
    [InlineData(6, 6, "Mu")]
    [InlineData(40, 1, "Column0")]
    public void Different_columns_have_their_own_sections_until_there_are_too_many(
        int columns,
        int sections,
        string firstCell)
    {
        var collector = new ResultCollector(100);
        Enumerable.Range(0, columns)
            .ToList()
            .ForEach(column => collector.Add(Normal(column), From(null, $"Column{column}")));
        var found = collector.ToSections(new());
        Assert.Equal((sections, firstCell), (found.Count, found[0].Tables[0].Rows[0][0]));
    }

    [Fact]
    public void Hundreds_of_groups_with_warnings_make_a_short_page_that_lists_them_all()
    {
        var collector = new ResultCollector(1000);
        Enumerable.Range(0, 300)
            .ToList()
            .ForEach(group => collector.Add(Normal(group, group: $"g{group}", draws: 20), From($"g{group}")));
        var section = collector.ToSections(new()).Single();

        Assert.StartsWith("Of the 300 groups, 300 did not converge", section.Finding);
        Assert.StartsWith("There are warnings for 300 of the 300 groups", section.Warnings.Single());
        Assert.Equal(300, section.Tables[0].Rows.Count);
        Assert.Equal(300, section.Tables[^1].Rows.DistinctBy(row => row[0]).Count());
        Assert.InRange(HtmlPage.Write(new("Title", [section]), default).Length, 10_000, 500_000);
    }

    [Fact]
    public void Rows_past_the_limit_are_counted_on_both_kinds_of_page()
    {
        var collector = new ResultCollector(3);
        Enumerable.Range(0, 5000).ToList().ForEach(row => collector.AddRow("row", null, ["Index"], _ => row));
        var report = new Report("Title", collector.ToSections(new()));
        Assert.All(
            [HtmlPage.Write(report, default), new MarkdownPage(report, "page", default).Text],
            page => Assert.Contains("Only the first 3 of 5,000 rows are shown.", page));
    }

    [Fact]
    public void A_row_with_more_columns_widens_its_table_and_one_with_others_starts_a_new_one()
    {
        var collector = new ResultCollector(10);
        collector.AddRow("row", null, ["A"], name => name + 1);
        collector.AddRow("row", null, ["B", "A"], name => name + 2);
        collector.AddRow("row", null, ["A", "C"], name => name + 3);
        var tables = collector.ToSections(new()).Select(section => section.Tables.Single().Rows).ToArray();
        Assert.Equal([["A1", ""], ["A2", "B2"]], tables[0]);
        Assert.Equal([["A3", "C3"]], tables[1]);
    }

    [Theory]
    [InlineData(new[] { 4052.29, 36.4394, 7 }, "4052.29 36.4394 7")]
    [InlineData(new[] { 1 / 3.0, 200 / 3.0 }, "0.3333 66.67")]
    [InlineData(new[] { 1e6 + (1 / 3.0), 1e6 + (2 / 3.0) }, "1000000.33 1000000.67")]
    public void Typed_numbers_stay_whole_and_computed_ones_are_rounded_but_stay_distinct(
        double[] values,
        string expected)
    {
        var table = new RowTable("Title", 10);
        Array.ForEach(values, value => table.Add(["Value"], _ => value));
        Assert.Equal(expected, string.Join(' ', table.ToSection().Tables[0].Rows.Select(row => row[0])));
    }
}
