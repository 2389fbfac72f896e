using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Tests.Linear;

public class FormulaTests
{
    [Theory]
    [InlineData("y ~ a + b", "1 a b")]
    [InlineData("y ~ a * b * c - a:b:c", "1 a b c a:b a:c b:c")]
    [InlineData("y ~ b:a + a + a:b", "1 a b:a")]
    [InlineData("y ~ (a + b + c)^2", "1 a b c a:b a:c b:c")]
    [InlineData("y ~ a / b / c", "1 a a:b a:b:c")]
    [InlineData("y ~ (a + b) / c", "1 a b a:b:c")]
    [InlineData("y ~ a:(b + c)", "1 a:b a:c")]
    [InlineData("y ~ 0 + a", "a")]
    [InlineData("y ~ -1 + a", "a")]
    [InlineData("y ~ a - 1", "a")]
    [InlineData("y ~ 1", "1")]
    [InlineData("log(y) ~ . - b", "1 a c")]
    [InlineData("y ~ . + (1 | b) + offset(log(c))", "1 a")]
    [InlineData("y ~ I(-a ^ 2 / 1e-3) + poly(b, degree = 2) + factor(c)", "1 I(-a^2/0.001) poly(b,2) c")]
    [InlineData(
        "y ~ `body mass` * \"größe (m)\" + Sepal.Length", "1 body mass größe (m) Sepal.Length body mass:größe (m)")]
    public void Expands_terms_as_R_does(string text, string expected) =>
        Assert.Equal(expected, Describe(Formula.Parse(text, available: ["y", "a", "b", "c"]).Fixed));

    [Fact]
    public void Expands_group_terms()
    {
        var groups = Formula.Parse("y ~ b + (x | g) + (0 + x + z || h) + (1 | a/b)").Groups;
        Assert.Equal(
            ["1 x | g", "x z || h", "1 | a", "1 | a:b"],
            groups.Select(term => $"{Describe(term.Effects)} {(term.Correlated ? "|" : "||")} {term.Grouping.Label}"));
    }

    [Theory]
    [InlineData("y ~ a + * b", 8, "stands where")]
    [InlineData("y ~ (a + b", 10, "ends where ')'")]
    [InlineData("y ~ body mass", 9, "backticks")]
    [InlineData("y ~ a + 1 | g", 10, "in brackets")]
    [InlineData("y ~ a^2", 6, "I(a^2)")]
    [InlineData("y ~ system(a)", 4, "no function 'system'")]
    [InlineData("y ~ $(rm)", 4, "no meaning")]
    [InlineData("cbind(s, f) ~ a", 0, "-Trials")]
    [InlineData("y ~ log(factor(a))", 8, "makes a term")]
    [InlineData("y ~ a * (1 | g)", 8, "only be added")]
    [InlineData("y ~ 2 * a", 4, "I(2 * x)")]
    [InlineData("y ~ y", 4, "is the response")]
    [InlineData("a + b", 0, "a ~")]
    public void Points_at_a_mistake(string text, int position, string advice)
    {
        var mistake = Assert.Throws<FormulaException>(() => Formula.Parse(text));
        Assert.Equal(position, mistake.Position);
        Assert.Contains(advice, mistake.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Refuses_formulas_past_the_limits()
    {
        string[] names = [.. Enumerable.Range(0, 40).Select(i => $"x{i}")];
        string[] formulas =
        [
            $"y ~ {new string('x', FormulaLimits.MaxLength)}",
            $"y ~ {new string('(', 4000)}x",
            $"y ~ I({new string('-', 4000)}x)",
            $"y ~ {string.Join('*', names)}",
            $"y ~ ({string.Join('+', names)})^1e9",
        ];
        Assert.All(formulas, text =>
            Assert.Equal("FormulaTooLarge", Assert.Throws<FormulaException>(() => Formula.Parse(text)).ErrorId));
        Assert.Single(Formula.Parse($"y ~ I({string.Join('+', Enumerable.Repeat('x', 4900))})").Fixed.Terms);
    }

    [Fact]
    public void Any_text_gives_a_design_or_one_of_our_errors()
    {
        string[] operands =
            ["x", "z", "g", "`x`", "1", "0", "2", ".", "poly(x,2)", "ns(z,2)", "factor(z)", "(x|g)", "(1|g/z)"];
        string[] operators = ["+", "+", "-", "*", ":", "/", "^"];
        string[] noise =
        [
            "(", ")", "log(", "I(", "scale(", "offset(", "|", "||", "~", ",", "=", "'", " ", "1e", "\uD83D", "é", "\0",
        ];
        var frame = new ModelFrame(12,
        [
            Variable.Of("y", [.. Enumerable.Range(0, 12).Select(i => Math.Sin(i))]),
            Variable.Of("x", [.. Enumerable.Range(0, 12).Select(i => 1.0 + i)]),
            Variable.Of("z", [.. Enumerable.Range(0, 12).Select(i => i % 4 * 1.0)]),
            Variable.Of("g", [.. Enumerable.Range(0, 12).Select(i => $"g{i % 3}")]),
        ]);
        var random = new Random(1);
        int designs = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            var pieces = Enumerable.Range(0, (2 * random.Next(5)) + 1)
                .Select(i => Pick(i % 2 == 0 ? operands : operators));
            string text = "y~" + string.Concat(pieces);
            for (int slips = random.Next(3); slips > 0; slips--)
            {
                text = text.Insert(random.Next(text.Length + 1), Pick(noise));
            }

            try
            {
                var formula = Formula.Parse(text, available: ["x", "z", "g"]);
                var design = DesignBuilder.Learn(formula, frame, new(), default);
                Assert.Equal(design.Columns.Count, design.Encode(frame).Columns.Length);
                designs++;
            }
            catch (BayesException refusal)
            {
                Assert.InRange((refusal as FormulaException)?.Position ?? 0, 0, text.Length);
            }
        }

        Assert.InRange(designs, 100, 2900);

        string Pick(string[] choices) => choices[random.Next(choices.Length)];
    }

    private static string Describe(TermList list) =>
        $"{(list.HasIntercept ? "1" : "")} {string.Join(' ', list.Terms.Select(term => term.Label))}".Trim();
}
