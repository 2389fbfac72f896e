using System.Text.Json.Serialization;

namespace BayesPS.Engine.Linear;

/// <summary>A column of the design, with its mean and standard deviation over the fitted rows.</summary>
internal sealed record DesignColumn(
    [property: JsonPropertyName("Name")] string Name,
    [property: JsonPropertyName("Term")] string Term,
    [property: JsonPropertyName("Mean")] double Mean,
    [property: JsonPropertyName("Spread")] double Spread)
{
    /// <summary>The unit in which a default prior measures the column: its spread, or a constant's size.</summary>
    [JsonIgnore]
    public double Unit => Spread > 0 ? Spread : Math.Abs(Mean);
}

/// <summary>A column that was left out because, in the fitted rows, it is a combination of the kept ones.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Index">Its place among all the columns that the terms make.</param>
/// <param name="Weights">The combination, over the kept columns before it.</param>
/// <param name="Tolerance">How far a row may stray from the combination and still be predicted.</param>
internal sealed record DroppedColumn(
    [property: JsonPropertyName("Name")] string Name,
    [property: JsonPropertyName("Index")] int Index,
    [property: JsonPropertyName("Weights")] double[] Weights,
    [property: JsonPropertyName("Tolerance")] double Tolerance);

/// <summary>
/// A formula with all that it learnt from the fitted rows, so that it encodes new rows as it did those.
/// </summary>
internal sealed record Design
{
    [JsonPropertyName("Source")]
    public required FormulaSource Source { get; init; }

    /// <summary>Whether the first column is the intercept.</summary>
    [JsonPropertyName("HasIntercept")]
    public required bool HasIntercept { get; init; }

    /// <summary>Centres, spreads, knots and recurrences, by the key of the call that uses them.</summary>
    [JsonPropertyName("Constants")]
    public required Dictionary<string, double[]> Constants { get; init; }

    /// <summary>Each factor's levels by the key of its part, the baseline first.</summary>
    [JsonPropertyName("Levels")]
    public required IReadOnlyDictionary<string, string[]> Levels { get; init; }

    [JsonPropertyName("Columns")]
    public required IReadOnlyList<DesignColumn> Columns { get; init; }

    [JsonPropertyName("Dropped")]
    public required IReadOnlyList<DroppedColumn> Dropped { get; init; }

    [JsonPropertyName("Groupings")]
    public required IReadOnlyList<Grouping> Groupings { get; init; }

    [JsonIgnore]
    public Formula Formula => field ??= Source.Parse();

    /// <summary>The value of the formula's left side, which must be numeric, in each row.</summary>
    public double[] Response(ModelFrame frame) => new ExpressionValues(frame, Constants).Of(Formula.Response);

    /// <summary>Encodes rows. An unseen level of a factor is an error; an unseen group is not.</summary>
    /// <param name="frame">The rows.</param>
    /// <param name="withGroups">False leaves out the group terms, whose columns the frame then need not have.</param>
    /// <param name="withOffset">False leaves out the offsets in the same way.</param>
    public DesignMatrix Encode(ModelFrame frame, bool withGroups = true, bool withOffset = true)
    {
        var encoder = new TermEncoder(frame, Constants, Levels);
        var all = encoder.Encode(Formula.Fixed with { HasIntercept = HasIntercept });
        var dropped = Dropped.Select(column => column.Index).ToHashSet();
        double[][] kept = [.. all.Where((_, index) => !dropped.Contains(index)).Select(column => column.Values)];
        var estimable = new bool[frame.Rows];
        Array.Fill(estimable, true);
        foreach (var column in Dropped)
        {
            double[] excess = ColumnRank.Excess(all[column.Index].Values, column.Weights, kept);
            for (int row = 0; row < excess.Length; row++)
            {
                estimable[row] &= Math.Abs(excess[row]) <= column.Tolerance;
            }
        }

        var offsets = withOffset ? Formula.Offsets : [];
        var groupings = withGroups ? Groupings : [];
        return new(frame.Rows, kept, SumOf(offsets, encoder), estimable)
        {
            Groups = [.. groupings.Select(grouping => grouping.Encode(Formula, frame, encoder))],
        };
    }

    private static double[]? SumOf(IReadOnlyList<Syntax> offsets, TermEncoder encoder) => offsets
        .Select(encoder.Values.Of)
        .Aggregate((double[]?)null, (sum, next) => sum is null ? next : [.. sum.Zip(next, (a, b) => a + b)]);
}

/// <summary>Encoded rows. Its arrays may be shared with the frame, and must not be changed.</summary>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The values of <see cref="Design.Columns"/>.</param>
/// <param name="Offset">The sum of the offsets, or null without any.</param>
/// <param name="Estimable">False for a row whose prediction needs a column that was left out.</param>
internal sealed record DesignMatrix(int Rows, double[][] Columns, double[]? Offset, bool[] Estimable)
{
    public IReadOnlyList<GroupColumns> Groups { get; init; } = [];
}
