using System.Text.Json;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Tests.Linear;

public class DesignTests
{
    private static readonly ModelFrame Frame = new(8,
    [
        Variable.Of("y", [3, 1, 4, 1, 5, 9, 2, 6]),
        Variable.Of("x", [1, 2, 4, 7, 8, 11, 15, 20]),
        Variable.Of("n", [10, 2, 10, 2, 9, 9, 2, 10]),
        Variable.Of("a", ["p", "p", "p", "p", "q", "q", "q", "q"]),
        Variable.Of("b", ["u", "v", "u", "v", "u", "v", "u", "v"]),
        Variable.Of("id", ["1a", "2a", "3a", "4a", "5a", "6a", "7a", "8a"]),
        Variable.Of("one", [.. Enumerable.Repeat("k", 8)]),
    ]);

    [Theory]
    [InlineData("y ~ a * b", "Intercept a[q] b[v] a[q]:b[v]")]
    [InlineData("y ~ 0 + a + b", "a[p] a[q] b[v]")]
    [InlineData("y ~ a / x", "Intercept a[q] a[p]:x a[q]:x")]
    [InlineData("y ~ a / b", "Intercept a[q] a[p]:b[v] a[q]:b[v]")]
    [InlineData("y ~ x:a + x:b", "Intercept x:a[p] x:a[q] x:b[v]")]
    [InlineData("y ~ factor(n) + log(x)", "Intercept n[9] n[10] log(x)")]
    [InlineData("y ~ factor(a, baseline = 'q') + poly(x, 2)", "Intercept a[p] poly(x,2)[1] poly(x,2)[2]")]
    public void Names_and_codes_columns_as_R_does(string formula, string expected)
    {
        var design = Learn(formula);
        Assert.Equal(expected, string.Join(' ', design.Columns.Select(column => column.Name)));
        Assert.Empty(design.Dropped);
    }

    // From R's predict(poly(x, 3), ...) and predict(ns(x, 3), ...).
    [Theory]
    [InlineData("poly(x, 3)", -2, new[] { -0.604207104531, 1.088767060442, -2.223839808715 })]
    [InlineData("poly(x, 3)", 5, new[] { -0.201402368177, -0.137945000052, 0.416186082075 })]
    [InlineData("ns(x, 3)", -2, new[] { 0.214681609498, -0.536704023745, 0.322022414247 })]
    [InlineData("ns(x, 3)", 5, new[] { -0.131103036624, 0.561675720214, -0.337005432128 })]
    [InlineData("ns(x, 3)", 25, new[] { -0.789473684211, 0.473684210526, 1.315789473684 })]
    [InlineData("ns(x, 1)", 5, new[] { 0.168796573839 })]
    public void Bases_are_those_of_R_at_new_values(string term, double x, double[] expected)
    {
        var row = Learn($"y ~ 0 + {term}").Encode(new(1, [Variable.Of("x", [x])]));
        Assert.Equal(expected, row.Columns.Select(column => column[0]), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void A_saved_design_encodes_one_row_as_it_did_among_all()
    {
        var design = Learn("y ~ I(scale(log(x))^2) + poly(scale(x), 2) + factor(n) + (scale(x) | a:b)");
        var saved = JsonSerializer.Deserialize<Design>(JsonSerializer.Serialize(design))!;
        var all = design.Encode(Frame);
        var one = saved.Encode(Frame.Take([5]));
        Assert.Equal(all.Columns.Select(column => column[5]), one.Columns.Select(column => column[0]));
        Assert.Equal(all.Groups[0].Columns[1][5], one.Groups[0].Columns[1][0]);
        Assert.Equal("q:v", saved.Groupings[0].LevelName(one.Groups[0].Levels[0]));
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2, 3, 4, 6 }, 5)]
    [InlineData(new[] { 1, 3, 4, 5, 6, 7 }, 0)]
    public void An_empty_cell_is_dropped_and_only_its_rows_cannot_be_predicted(int[] rows, int absent)
    {
        var design = DesignBuilder.Learn(Formula.Parse("y ~ a * b"), Frame.Take(rows), new(), default);
        Assert.Contains("a[q]:b[v]", DesignBuilder.DroppedWarning(design), StringComparison.Ordinal);
        var estimable = Enumerable.Range(0, 8).Select(row => row != absent && row != absent + 2);
        Assert.Equal(estimable, design.Encode(Frame).Estimable);
    }

    [Theory]
    [InlineData("y ~ one", "SingleLevel")]
    [InlineData("y ~ (1 | one)", "SingleLevel")]
    [InlineData("y ~ id", "IdentifierAsFactor")]
    [InlineData("y ~ log(x - 1)", "InvalidTransform")]
    [InlineData("y ~ poly(n, 3)", "InvalidTransform")]
    [InlineData("y ~ I(2 * a)", "NotANumber")]
    [InlineData("y ~ (1 | a) + (x | a)", "InvalidFormula")]
    [InlineData("y ~ ns(x, 30):poly(x, 30, raw = TRUE)", "TooManyColumns")]
    public void Refuses_what_cannot_be_estimated(string formula, string errorId) =>
        Assert.Equal(errorId, Assert.ThrowsAny<BayesException>(() => Learn(formula)).ErrorId);

    [Fact]
    public void The_most_particular_prior_wins()
    {
        var design = Learn("y ~ x + factor(n) + (x + y:x | a)");
        ParameterPrior[] defaults =
            [.. DefaultPriors.OfCoefficients(design, 0, 1), .. DefaultPriors.OfGrouping(design.Groupings[0], 1)];
        var priors = Apply(
            ("*", "Flat"),
            ("n", "normal(0,1)"),
            ("N[10]", "student_t(3, 0, 2)"),
            ("sd(*)", "Gamma(2,1)"),
            ("cor(Intercept, x | a)", "LKJ(1)"));
        Assert.Equal(
            [
                "Normal(0, 2.5)", "Flat", "Normal(0, 1)", "StudentT(3, 0, 2)",
                .. Enumerable.Repeat("Gamma(2, 1)", 3), .. Enumerable.Repeat("LKJ(1)", 3),
            ],
            priors.Select(parameter => $"{parameter.Prior}"));
        Assert.Equal("PriorNotUsed", Assert.Throws<BayesException>(() => Apply(("z", "Flat"))).ErrorId);
        Assert.All(
            ["Normal(0)", "Normal(0, -1)", "Normal(0, 1", "Normal(0, NaN)", "Beta(1, 1)", "", "Flat(", "LKJ(1)"],
            text => Assert.Equal("InvalidPrior", Assert.Throws<BayesException>(() => Apply(("x", text))).ErrorId));

        ParameterPrior[] Apply(params (string Key, string Text)[] given) =>
            PriorOverrides.Apply(
                defaults, given.ToDictionary(pair => pair.Key, pair => PriorParser.Parse(pair.Text, pair.Key)));
    }

    private static Design Learn(string formula) => DesignBuilder.Learn(Formula.Parse(formula), Frame, new(), default);
}
