using System.Text.Json.Serialization;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Spatial;

/// <summary>A covariate: either numbers, or the labels of a factor.</summary>
public sealed record SglmmCovariate
{
    [JsonPropertyName("Name")]
    public required string Name { get; init; }

    [JsonPropertyName("Numbers")]
    public double[]? Numbers { get; init; }

    /// <summary>A factor's label in each row. The first in ordinal order is the baseline.</summary>
    [JsonPropertyName("Labels")]
    public string[]? Labels { get; init; }

    internal static SglmmCovariate From(Variable variable) => new()
    {
        Name = variable.Name,
        Numbers = variable.Numbers,
        Labels = variable.Codes?.Select(code => variable.Levels![code]).ToArray(),
    };

    internal bool HasRows(int count) =>
        (Numbers is null) != (Labels is null) && (Numbers?.Length ?? Labels!.Length) == count;

    internal SglmmCovariate Take(int[] rows) =>
        this with { Numbers = SglmmPoints.Pick(Numbers, rows), Labels = SglmmPoints.Pick(Labels, rows) };

    internal Variable ToVariable() => Numbers is null ? Variable.Of(Name, Labels!) : Variable.Of(Name, Numbers);

    internal int Compare(int i, int j) =>
        Numbers is null ? string.CompareOrdinal(Labels![i], Labels[j]) : Numbers[i].CompareTo(Numbers[j]);
}

/// <summary>Places, each with its covariates: the rows of a fit, or those at which to predict.</summary>
public sealed record SglmmPoints
{
    /// <summary>The first coordinate, or the longitude in degrees.</summary>
    [JsonPropertyName("X")]
    public required double[] X { get; init; }

    /// <summary>The second coordinate, or the latitude in degrees.</summary>
    [JsonPropertyName("Y")]
    public required double[] Y { get; init; }

    /// <summary>The covariates. A prediction that is given none holds each at its mean in the fitted rows.</summary>
    [JsonPropertyName("Covariates")]
    public SglmmCovariate[] Covariates { get; init; } = [];

    [JsonIgnore]
    public int Count => X.Length;

    /// <summary>The given rows, in the given order.</summary>
    public SglmmPoints Take(int[] rows) => new()
    {
        X = Pick(X, rows),
        Y = Pick(Y, rows),
        Covariates = Array.ConvertAll(Covariates, covariate => covariate.Take(rows)),
    };

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(values))]
    internal static T[]? Pick<T>(T[]? values, int[] rows)
    {
        if (values is null)
        {
            return null;
        }

        var picked = new T[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            picked[i] = values[rows[i]];
        }

        return picked;
    }

    internal ModelFrame ToFrame() => new(Count, Array.ConvertAll(Covariates, covariate => covariate.ToVariable()));

    internal void Validate(bool geographic)
    {
        if (Y.Length != Count || !Array.TrueForAll(Covariates, covariate => covariate.HasRows(Count)))
        {
            throw new BayesException(
                "LengthMismatch",
                "Both coordinates and every covariate need one value a row, and a covariate either numbers or labels.");
        }

        for (int row = 0; row < Count; row++)
        {
            if (!double.IsFinite(X[row]) || !double.IsFinite(Y[row]))
            {
                throw new SglmmRowException(
                    row,
                    double.IsFinite(X[row]) ? nameof(Y) : nameof(X),
                    "NotANumber",
                    "a coordinate must be a finite number.");
            }

            if (geographic && Math.Abs(Y[row]) > 90)
            {
                throw new SglmmRowException(
                    row,
                    nameof(Y),
                    "InvalidLatitude",
                    $"{Y[row]} is not a latitude, which lies between -90 and 90. Check that longitude and latitude are "
                    + "not swapped, or use -X and -Y for projected coordinates.");
            }

            if (geographic && Math.Abs(X[row]) > 360)
            {
                throw new SglmmRowException(
                    row,
                    nameof(X),
                    "InvalidLongitude",
                    $"{X[row]} is not a longitude, which lies between -360 and 360. Use -X and -Y for "
                    + "projected coordinates.");
            }
        }

        foreach (var covariate in Covariates)
        {
            int bad = covariate.Numbers is { } numbers
                ? Array.FindIndex(numbers, number => !double.IsFinite(number))
                : Array.IndexOf(covariate.Labels!, null);
            if (bad >= 0)
            {
                throw new SglmmRowException(
                    bad, covariate.Name, "MissingValue", "a covariate needs a finite number or a label in every row.");
            }
        }
    }
}
