using System.Text.Json.Serialization;

namespace BayesPS.Engine.Directional;

/// <summary>Fisher's (1953) statistics of one sample. A figure that the sample cannot give is null, and a warning says why.</summary>
public sealed record FisherSummary : IFitResult
{
    // Per direction: what rounding leaves of a resultant, or of n − R, that is truly zero.
    private const double ZeroResultant = 1e-12;
    private const double ZeroDeficit = 1e-26;

    [JsonPropertyName("Directions")]
    public required IReadOnlyList<Direction> Directions { get; init; }

    [JsonIgnore]
    public int Observations => Directions.Count;

    /// <summary>The mean direction; null when the directions cancel.</summary>
    [JsonPropertyName("Mean")]
    public Direction? Mean { get; init; }

    /// <summary>R, the length of the directions' sum.</summary>
    [JsonPropertyName("ResultantLength")]
    public double ResultantLength { get; init; }

    /// <summary>k = (n − 1)/(n − R).</summary>
    [JsonPropertyName("Precision")]
    public double? Precision { get; init; }

    /// <summary>The maximum-likelihood concentration.</summary>
    [JsonPropertyName("Kappa")]
    public double? Kappa { get; init; }

    /// <summary>The half-angle of the mean's 95% confidence cone, in degrees.</summary>
    [JsonPropertyName("Alpha95")]
    public double? Alpha95 { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    long IFitResult.Observations => Observations;

    bool IFitResult.Converged => true;

    IReadOnlyList<ParameterEstimate> IFitResult.Estimates => FisherEstimates.At(this, 0.95);

    /// <summary>The sum of the directions.</summary>
    internal Vector3D Sum => Mean is { } mean ? ResultantLength * (Vector3D)mean : default;

    /// <summary>Summarises one direction or more.</summary>
    public static FisherSummary Of(IReadOnlyList<Direction> directions)
    {
        var sample = Direction.Normalise(directions);
        int n = sample.Length;

        // Summing differences from one member leaves no rounding error when the members are equal.
        Vector3D origin = sample[0];
        var sum = sample.Aggregate(default(Vector3D), (total, direction) => total + (direction - origin)) + (n * origin);
        if (sum.ToDirection(n * ZeroResultant) is not { } mean)
        {
            return new() { Directions = sample, Precision = (n - 1.0) / n, Kappa = 0, Warnings = ["The directions cancel, so they have no mean direction. If they hold both polarities, flip one first."] };
        }

        // n − R = Σ (1 − cos θ) = Σ |y − mean|² / 2, which does not cancel in a tight sample.
        double deficit = sample.Sum(direction => ((Vector3D)direction - mean).SquaredLength) / 2, length = Math.Min(n, sum.Length);
        var summary = new FisherSummary { Directions = sample, Mean = mean, ResultantLength = length };
        if (deficit <= n * ZeroDeficit)
        {
            return summary with { Warnings = [$"{(n == 1 ? "A single direction shows" : "Identical directions show")} no scatter, so there is no Precision, Kappa or Alpha95."] };
        }

        double growth = Math.Log(20) / (n - 1);
        double drop = deficit / length * Math.Exp(growth) * VonMisesFisher.OneMinusExp(growth);
        double kappa = VonMisesFisher.Concentration(length / n, deficit / n);
        return summary with
        {
            Precision = (n - 1) / deficit,
            Kappa = kappa,
            Alpha95 = drop <= 2 ? VonMisesFisher.AngleOfDrop(drop) : null,
            Warnings = [.. FisherChecks.Warnings(sample, length, kappa, hasCone: drop <= 2)],
        };
    }

    IReadOnlyList<ParameterEstimate> IFitResult.Revise(IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        if (options.Level is not { } level)
        {
            return estimates;
        }

        var revised = FisherEstimates.At(this, level).ToDictionary(estimate => estimate.Parameter);
        return [.. estimates.Select(estimate => revised[estimate.Parameter])];
    }
}
