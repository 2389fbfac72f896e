using System.Text.Json.Serialization;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The rows of a spatial survey, in the user's units and order. Rows at one place share one spatial value.
/// </summary>
public sealed record SglmmData
{
    [JsonPropertyName("Points")]
    public required SglmmPoints Points { get; init; }

    /// <summary>Whether X and Y are longitude and latitude. Distances are then chords, in kilometres.</summary>
    [JsonPropertyName("Geographic")]
    public bool Geographic { get; init; }

    [JsonPropertyName("Response")]
    public required double[] Response { get; init; }

    /// <summary>The trials of a binomial response; null means one a row.</summary>
    [JsonPropertyName("Trials")]
    public double[]? Trials { get; init; }

    /// <summary>The exposure of a count; null means one unit a row.</summary>
    [JsonPropertyName("Exposure")]
    public double[]? Exposure { get; init; }

    [JsonIgnore]
    public int Count => Response.Length;

    /// <summary>The formula that makes columns and groups of the covariates; null if they are main effects.</summary>
    [JsonInclude]
    [JsonPropertyName("Design")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Design? Design { get; init; }

    /// <summary>The covariates that have coefficients, which leaves out those that only name groups.</summary>
    internal IEnumerable<SglmmCovariate> Predictors =>
        Points.Covariates.Where(covariate => Design?.Formula.Predictors.Contains(covariate.Name) ?? true);

    /// <summary>The row's trials or exposure, or 1.</summary>
    public double Size(int row) => (Trials ?? Exposure)?[row] ?? 1;

    /// <summary>The observed proportion, rate or measurement; null for a row without trials or exposure.</summary>
    public double? Rate(int row) => Size(row) > 0 ? Response[row] / Size(row) : null;

    /// <summary>The given rows, in the given order.</summary>
    public SglmmData Take(int[] rows) => this with
    {
        Points = Points.Take(rows),
        Response = SglmmPoints.Pick(Response, rows),
        Trials = SglmmPoints.Pick(Trials, rows),
        Exposure = SglmmPoints.Pick(Exposure, rows),
    };

    /// <summary>Checks all but the response, as a simulation must.</summary>
    internal void ValidateDesign(SglmmFamily family)
    {
        if (Count == 0)
        {
            throw new BayesException("NoRows", "There are no rows.");
        }

        if (Points.Count != Count || (Trials?.Length ?? Count) != Count || (Exposure?.Length ?? Count) != Count)
        {
            throw new BayesException(
                "LengthMismatch", "The response, the coordinates and the trials or exposure need one value a row.");
        }

        if (Trials is not null && family != SglmmFamily.Binomial)
        {
            string advice = family == SglmmFamily.Gaussian
                ? ""
                : " For the population or time behind a count, use -Exposure.";
            throw new BayesException(
                "OptionNotSupported", $"-Trials belongs to -Family Binomial, not {family}.{advice}");
        }

        if (Exposure is not null && family is SglmmFamily.Binomial or SglmmFamily.Gaussian)
        {
            string advice = family == SglmmFamily.Gaussian ? "" : " For the number tested, use -Trials.";
            throw new BayesException(
                "OptionNotSupported",
                $"-Exposure belongs to -Family Poisson and NegativeBinomial, not {family}.{advice}");
        }

        Points.Validate(Geographic);
        for (int row = 0; row < Count; row++)
        {
            if (family == SglmmFamily.Binomial)
            {
                CheckCount(row, nameof(Trials), Size(row));
            }
            else if (Size(row) is not (>= 0 and < double.PositiveInfinity))
            {
                throw new SglmmRowException(
                    row,
                    nameof(Exposure),
                    "InvalidExposure",
                    $"{Size(row)} is not an exposure, which is a positive amount such as a population or a time. Give "
                    + "the amount itself, not its logarithm.");
            }
        }
    }

    internal void Validate(SglmmFamily family)
    {
        ValidateDesign(family);
        for (int row = 0; row < Count; row++)
        {
            CheckRow(row, family);
        }

        CheckVariation(family);
    }

    private static void CheckCount(int row, string field, double value)
    {
        if (value is not (>= 0 and <= 1e15) || value != Math.Floor(value))
        {
            string advice = field == nameof(Response) && !double.IsInteger(value)
                ? " For a proportion or a rate, give the count with -Trials or -Exposure; for a measurement, use "
                    + "-Family Gaussian."
                : "";
            throw new SglmmRowException(
                row,
                field,
                "InvalidCount",
                $"{value} is not a count. Counts are whole numbers from zero to 10^15.{advice}");
        }
    }

    private void CheckRow(int row, SglmmFamily family)
    {
        double response = Response[row], size = Size(row);
        if (family == SglmmFamily.Gaussian)
        {
            if (Math.Abs(response) is not < 1e100)
            {
                throw new SglmmRowException(
                    row,
                    nameof(Response),
                    "NotANumber",
                    $"{response} is too large for a measurement. Correct it, or change the units.");
            }

            return;
        }

        CheckCount(row, nameof(Response), response);
        if (family == SglmmFamily.Binomial && response > size)
        {
            string trials = size == 1 ? "1 trial" : $"{size} trials";
            string successes = response == 1 ? "1 success" : $"{response} successes";
            throw Trials is null
                ? new SglmmRowException(
                    row,
                    nameof(Response),
                    "SuccessesExceedTrials",
                    $"{response} successes in one trial. Name the column of trials with -Trials; without it the "
                    + "response must be 0 or 1.")
                : new SglmmRowException(
                    row,
                    nameof(Trials),
                    "SuccessesExceedTrials",
                    $"{trials} but {successes}. Correct the row, or check that -Response and -Trials are not swapped.");
        }

        if (size == 0 && response > 0)
        {
            throw new SglmmRowException(
                row,
                nameof(Exposure),
                "InvalidExposure",
                $"no exposure, but a count of {response}. Correct the row, or leave it out.");
        }
    }

    private void CheckVariation(SglmmFamily family)
    {
        double? first = null;
        for (int row = 0; row < Count; row++)
        {
            first ??= Rate(row);
            if (Rate(row) is { } rate && rate != first)
            {
                return;
            }
        }

        string unbounded = Exposure is null ? "value" : "rate";
        string what = family == SglmmFamily.Binomial ? "proportion" : unbounded;
        throw new BayesException("ConstantResponse", first is null
            ? "No row has any trials or exposure, so there is nothing to fit."
            : $"The response never varies: its {what} is {first} in every row, so there is no spatial pattern to "
                + "estimate. Check that it is the right column.");
    }
}
