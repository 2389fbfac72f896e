using System.Globalization;
using System.Text.Json.Serialization;

namespace BayesPS.Engine.Linear;

/// <summary>One column of complete rows: numbers, or labels held as indices into their distinct values.</summary>
internal sealed record Variable
{
    [JsonPropertyName("Name")]
    public required string Name { get; init; }

    [JsonPropertyName("Numbers")]
    public double[]? Numbers { get; init; }

    /// <summary>The distinct labels, in ordinal order.</summary>
    [JsonPropertyName("Levels")]
    public string[]? Levels { get; init; }

    /// <summary>Each row's index in <see cref="Levels"/>.</summary>
    [JsonPropertyName("Codes")]
    public int[]? Codes { get; init; }

    [JsonIgnore]
    public int Count => Numbers?.Length ?? Codes!.Length;

    public static Variable Of(string name, double[] numbers) => new() { Name = name, Numbers = numbers };

    public static Variable Of(string name, string[] labels)
    {
        string[] levels = [.. labels.Distinct().Order(StringComparer.Ordinal)];
        return new() { Name = name, Levels = levels, Codes = IndicesIn(levels, labels) };
    }

    /// <summary>A number as the name of a level. Adding zero makes −0 and 0 one level.</summary>
    public static string LabelOf(double number) => (number + 0.0).ToString(CultureInfo.InvariantCulture);

    /// <summary>The index of each value among distinct <paramref name="levels"/>, or −1.</summary>
    public static int[] IndicesIn<T>(T[] levels, T[] values)
        where T : notnull
    {
        var indices = new Dictionary<T, int>(levels.Length);
        foreach (var level in levels)
        {
            indices.Add(level, indices.Count);
        }

        var found = new int[values.Length];
        for (int i = 0; i < found.Length; i++)
        {
            found[i] = indices.TryGetValue(values[i], out int index) ? index : -1;
        }

        return found;
    }

    /// <summary>The variable as labels. Numbers are ordered by value.</summary>
    public Variable AsFactor()
    {
        if (Numbers is null)
        {
            return this;
        }

        double[] values = [.. new HashSet<double>(Numbers)];
        Array.Sort(values);
        return new() { Name = Name, Levels = Array.ConvertAll(values, LabelOf), Codes = IndicesIn(values, Numbers) };
    }

    public string LabelAt(int row) => Numbers is null ? Levels![Codes![row]] : LabelOf(Numbers[row]);

    /// <summary>The given rows. Levels that none of them has are kept.</summary>
    public Variable Take(int[] rows) => Numbers is { } numbers
        ? this with { Numbers = Array.ConvertAll(rows, row => numbers[row]) }
        : this with { Codes = Array.ConvertAll(rows, row => Codes![row]) };
}

/// <summary>The columns that a formula reads, without missing values.</summary>
internal sealed record ModelFrame(
    [property: JsonPropertyName("Rows")] int Rows,
    [property: JsonPropertyName("Variables")] IReadOnlyList<Variable> Variables)
{
    public Variable? Find(string name) => Variables.FirstOrDefault(variable => variable.Name == name);

    public Variable Require(string name) =>
        Find(name) ?? throw new BayesException("ColumnNotFound", $"The formula needs the column '{name}'.");

    /// <summary>The frame with one variable replaced or added.</summary>
    public ModelFrame With(Variable variable) =>
        new(Rows, [.. Variables.Where(other => other.Name != variable.Name), variable]);

    public ModelFrame Take(int[] rows) => new(rows.Length, [.. Variables.Select(variable => variable.Take(rows))]);
}

/// <summary>A fault in one cell, which a caller that knows where the rows came from can restate.</summary>
/// <param name="row">From 0.</param>
/// <param name="column">The column's name.</param>
/// <param name="errorId">The stable name of the cause.</param>
/// <param name="problem">What is wrong, beginning in lower case.</param>
internal sealed class CellException(int row, string column, string errorId, string problem)
    : BayesException(errorId, $"Row {row + 1}, column '{column}': {problem}")
{
    public int Row => row;

    public string Column => column;

    public string Problem => problem;
}
