using CsCheck;
using static BayesPS.Reporting.Tests.Specimens;

namespace BayesPS.Reporting.Tests;

public class TextStaysTextTests
{
    private static Chart Labelled(string text)
    {
        var chart = IntervalChart.Draw(text, text, text, [(text, new Interval(1, 0, 2))], text);
        chart.Line([new(0, 0), new(1, 0)], Theme.Main, text);
        return chart;
    }

    [Theory]
    [InlineData("<b>x</b> & \"y\"")]
    [InlineData("m^{2} a_{i}")]
    [InlineData("open^{ and a_b")]
    [InlineData("{0} {1:X}")]
    [InlineData("]]> 東京 Ω")]
    public void A_label_is_drawn_as_typed_in_every_place(string label) =>
        Assert.Equal(6, Texts(Svg(Labelled(label))).Count(text => text == label));

    [Fact]
    public void Any_string_gives_well_formed_SVG() =>
        Gen.OneOf(Gen.Char, Gen.Char["<>&^_{}\0\n\uD800\uFFFF"]).Array[1, 40].Sample(
            letters => Assert.Single(
                Elements(Svg(Labelled(new string(letters))), "title")), seed: "0000report01", iter: 60, threads: 1);

    [Fact]
    public void Control_characters_are_shown_as_present_and_line_breaks_as_spaces() =>
        Assert.Equal("a\uFFFDb c\uFFFD\uFFFD", PlainText.Clean("a\u001Bb\r\nc\u202E\uD800"));

    [Theory]
    [InlineData("東京都千代田区丸の内", 130)]
    [InlineData("Новосибирская", 85)]
    public void Letters_beyond_Latin_take_room(string label, double atLeast) =>
        Assert.InRange(TextMetrics.Width(label, 13), atLeast, 1.3 * atLeast);

    [Fact]
    public void A_wide_name_stays_within_the_picture()
    {
        const string Name = "東京都千代田区丸の内";
        var label = Elements(Svg(IntervalChart.Draw("t", "q", "", [(Name, new Interval(1, 0, 2))], "")), "text")
            .Single(text => text.Value == Name);
        Assert.True(label.Number("x") >= Name.Length * label.Number("font-size"));
    }

    [Fact]
    public void A_long_name_loses_its_middle() =>
        Assert.Matches("^start.*….*end$", TextMetrics.Shorten($"start{new string('x', 300)}end", 150));

    [Fact]
    public void No_page_lets_a_tag_or_a_template_through()
    {
        const string Odd = "<i onclick=\"x\">{{ Title }}</i>";
        var collector = new ResultCollector(10);
        collector.Add(Normal(1) with { Warnings = [Odd] }, From(Odd, Odd, Odd));
        collector.Add(Normal(2), From("plain", Odd, Odd));
        collector.AddRow("row", null, [Odd], _ => Odd);
        var report = new Report(Odd, collector.ToSections(new())) { Description = [Odd] };
        var markdown = new MarkdownPage(report, "page", default);
        string html = HtmlPage.Write(report, default);

        Assert.All(
            [html, markdown.Text, .. markdown.Pictures.Select(picture => picture.Svg)],
            page => Assert.DoesNotContain("<i", page));
        Assert.Contains("<h1>&lt;i onclick=&quot;x&quot;&gt;{{ Title }}&lt;/i&gt;</h1>", html);
    }

    [Theory]
    [InlineData("a|b", @"a\|b")]
    [InlineData("[x](y) *z* `c`", @"\[x\](y) \*z\* \`c\`")]
    [InlineData("two\nlines", "two lines")]
    [InlineData("1. first", @"1\. first")]
    [InlineData("- item", @"\- item")]
    [InlineData("-1.5 (0.2 to 3)", "-1.5 (0.2 to 3)")]
    [InlineData("https://www.example.org", @"https\://www\.example.org")]
    public void Markdown_marks_are_escaped(string plain, string expected) =>
        Assert.Equal(expected, MarkdownPage.Escape(plain));
}
