using System.Text.Json.Serialization;

namespace BayesPS.Engine.Linear;

/// <summary>One grouping's part of encoded rows.</summary>
/// <param name="Levels">Each row's group. The fit's groups come first, and then <paramref name="NewLabels"/>.</param>
/// <param name="Columns">The values of <see cref="Grouping.Columns"/>.</param>
/// <param name="NewLabels">The groups that the fit has not seen.</param>
internal sealed record GroupColumns(int[] Levels, double[][] Columns, string[] NewLabels);

/// <summary>All the coefficients that vary by one grouping, from however many group terms.</summary>
internal sealed record Grouping
{
    // Joins the labels of a:b. A colon could not tell ("1:2", "3") from ("1", "2:3").
    private const char Separator = '\u001F';

    [JsonPropertyName("Name")]
    public required string Name { get; init; }

    /// <summary>The indices of its terms in <see cref="Formula.Groups"/>.</summary>
    [JsonPropertyName("Terms")]
    public required int[] Terms { get; init; }

    [JsonPropertyName("Levels")]
    public required string[] Levels { get; init; }

    [JsonPropertyName("Columns")]
    public required IReadOnlyList<DesignColumn> Columns { get; init; }

    /// <summary>For each column, the first of the run of columns with which it is correlated.</summary>
    [JsonPropertyName("BlockStarts")]
    public required int[] BlockStarts { get; init; }

    /// <summary>The correlated pairs of columns, in the order of their parameters.</summary>
    [JsonIgnore]
    public IEnumerable<(int First, int Second)> Pairs => Enumerable.Range(0, Columns.Count).SelectMany(second =>
        Enumerable.Range(BlockStarts[second], second - BlockStarts[second]).Select(first => (first, second)));

    [JsonIgnore]
    public IEnumerable<string> DeviationNames => Columns.Select(column => $"sd({column.Name}|{Name})");

    [JsonIgnore]
    public IEnumerable<string> CorrelationNames =>
        Pairs.Select(pair => $"cor({Columns[pair.First].Name},{Columns[pair.Second].Name}|{Name})");

    /// <summary>Each row's group, as one factor whose levels are the combinations that occur.</summary>
    public static Variable FactorOf(Term grouping, ModelFrame frame) =>
        grouping.Variables.Select(name => frame.Require(name).AsFactor()).Aggregate(Combine);

    public string LevelName(int level) => Levels[level].Replace(Separator, ':');

    public string EffectName(int column, int level) => $"{Columns[column].Name}|{Name}[{LevelName(level)}]";

    public GroupColumns Encode(Formula formula, ModelFrame frame, TermEncoder encoder)
    {
        var factor = FactorOf(formula.Groups[Terms[0]].Grouping, frame);
        string[] unseen = [.. factor.Levels!.Except(Levels)];
        int[] places = Variable.IndicesIn([.. Levels, .. unseen], factor.Levels!);
        var columns = Terms.SelectMany(term => encoder.Encode(formula.Groups[term].Effects));
        return new(Array.ConvertAll(factor.Codes!, code => places[code]), [.. columns.Select(c => c.Values)], unseen);
    }

    private static Variable Combine(Variable outer, Variable inner)
    {
        long width = inner.Levels!.Length;
        long[] cells = [.. outer.Codes!.Zip(inner.Codes!, (first, second) => (first * width) + second)];
        long[] distinct = [.. cells.Distinct().Order()];
        return new()
        {
            Name = outer.Name,
            Levels = Array.ConvertAll(
                distinct, cell => outer.Levels![cell / width] + Separator + inner.Levels[cell % width]),
            Codes = Variable.IndicesIn(distinct, cells),
        };
    }
}
