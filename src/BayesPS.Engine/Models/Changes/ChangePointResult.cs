using System.Globalization;
using System.Text.Json.Serialization;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Changes;

/// <summary>A change of level.</summary>
/// <param name="At">The first row after it.</param>
/// <param name="Earliest">The earliest that this row may be.</param>
/// <param name="Latest">The latest.</param>
/// <param name="Probability">That of a change between those.</param>
/// <param name="StepBefore">The step whose level is the one before.</param>
/// <param name="StepAfter">The step whose level is the one after.</param>
internal sealed record LevelChange(
    [property: JsonPropertyName("At")] StepTime At,
    [property: JsonPropertyName("Earliest")] StepTime Earliest,
    [property: JsonPropertyName("Latest")] StepTime Latest,
    [property: JsonPropertyName("Probability")] double Probability,
    [property: JsonPropertyName("StepBefore")] int StepBefore,
    [property: JsonPropertyName("StepAfter")] int StepAfter);

/// <summary>The changes in one series, with its levels and its rows.</summary>
internal sealed record ChangePointResult : IFitResult
{
    private double? multiplier;

    [JsonPropertyName("Measurand")]
    public required Measurand Measurand { get; init; }

    [JsonPropertyName("Observations")]
    public required long Observations { get; init; }

    /// <summary>The probability of the intervals.</summary>
    [JsonPropertyName("Level")]
    public required double Level { get; init; }

    [JsonPropertyName("Changes")]
    public required LevelChange[] Changes { get; init; }

    /// <summary>The number of changes that were left out as too small or not probable enough.</summary>
    [JsonPropertyName("Omitted")]
    public required int Omitted { get; init; }

    [JsonPropertyName("Levels")]
    public required FittedLevels Levels { get; init; }

    [JsonPropertyName("Rows")]
    public required SeriesRows Rows { get; init; }

    [JsonPropertyName("HasDates")]
    public required bool HasDates { get; init; }

    /// <summary>Whether this is one row's part of a result, which cannot be drawn.</summary>
    [JsonPropertyName("IsExcerpt")]
    public bool IsExcerpt { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    [JsonIgnore]
    public bool Converged => true;

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => [.. Changes.SelectMany(EstimatesOf)];

    /// <summary>The standard errors on each side of an interval at <see cref="Level"/>.</summary>
    [JsonIgnore]
    public double Multiplier => multiplier ??= Levels.Multiplier(Level);

    /// <summary>A level whose size chooses the unit of a duration.</summary>
    [JsonIgnore]
    public double Typical => Levels.At(Levels.Segments[^1].Start);

    /// <summary>The level after a change over that before; null unless both are surely positive.</summary>
    public double? RatioOf(LevelChange change)
    {
        const double StandardErrors = 4;
        var before = Levels.At(change.StepBefore, StandardErrors);
        var after = Levels.At(change.StepAfter, StandardErrors);
        double ratio = after.Median / before.Median;
        bool arePositive = before.Lower > 0 && after.Lower > 0;
        return arePositive && double.IsFinite(ratio) ? ratio : null;
    }

    public StepTime TimeOf(int row) => new(Rows.Indices[row], Rows.Times[row], HasDates, Rows.Labels?[row]);

    /// <summary>The levels on each side, named by the change's index: Before[29] and After[29].</summary>
    public ParameterEstimate[] EstimatesOf(LevelChange change) =>
    [
        Estimate($"Before[{change.At.Index}]", change.StepBefore, Level),
        Estimate($"After[{change.At.Index}]", change.StepAfter, Level),
    ];

    public ParameterEstimate EstimateOfRow(int row) => Estimate($"Fitted[{Rows.Indices[row]}]", Rows.Steps[row], Level);

    public IReadOnlyList<ParameterEstimate> Revise(
        IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options) =>
        [.. estimates.Select(each => Estimate(each.Parameter, StepOf(each.Parameter), options.Level ?? Level))];

    /// <summary>What one row needs, without the others.</summary>
    public ChangePointResult Excerpt(int row) => this with
    {
        Changes = [.. Changes.Where(change => change.At.Index == Rows.Indices[row])],
        Rows = Rows.Take([row]),
        Warnings = [],
        IsExcerpt = true,
    };

    private ParameterEstimate Estimate(string name, int step, double level)
    {
        var quartiles = Levels.At(step, Levels.Multiplier(0.5));
        var estimate = Levels.At(step, Levels.Multiplier(level)).ToEstimate(name);
        return estimate with { Q1 = quartiles.Lower, Q3 = quartiles.Upper };
    }

    private int StepOf(string parameter)
    {
        string[] parts = parameter.Split('[', ']');
        int index = int.Parse(parts[1], CultureInfo.InvariantCulture);
        return parts[0] switch
        {
            "Before" => Changes.First(change => change.At.Index == index).StepBefore,
            "After" => Changes.First(change => change.At.Index == index).StepAfter,
            _ => Rows.Steps[Array.BinarySearch(Rows.Indices, index)],
        };
    }
}
