using System.Text.Json.Serialization;

namespace BayesPS.Engine.Directional;

/// <summary>
/// Fisher's (1953) statistics of one sample. A figure that the sample cannot give is null, and a warning says why.
/// </summary>
public sealed record FisherSummary : IFitResult
{
    // Per direction: what rounding leaves of a resultant, or of n − R, that is truly zero.
    private const double ZeroResultant = 1e-12;
    private const double ZeroDeficit = 1e-26;

    [JsonPropertyName("Directions")]
    public required IReadOnlyList<Direction> Directions { get; init; }

    /// <summary>The poles of planes in which a direction is known only to lie.</summary>
    [JsonPropertyName("Planes")]
    public IReadOnlyList<Direction> Planes { get; init; } = [];

    [JsonIgnore]
    public int Observations => Directions.Count + Planes.Count;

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

    /// <summary>Half the degrees of freedom of the scatter: n − 1, where a plane counts as half a direction.</summary>
    internal double Freedom => Directions.Count + (Planes.Count / 2.0) - 1;

    /// <summary>Summarises one direction or more.</summary>
    public static FisherSummary Of(IReadOnlyList<Direction> directions)
    {
        var sample = Direction.Normalise(directions);
        var summary = Summarise(new() { Directions = sample }, sample);
        return summary is { Mean: not null, Kappa: not null }
            ? summary with { Warnings = [.. FisherChecks.Warnings(summary)] }
            : summary;
    }

    /// <summary>Summarises directions together with planes, as McFadden and McElhinny (1988) do.</summary>
    internal static FisherSummary Of(IReadOnlyList<Direction> lines, IReadOnlyList<Direction> planes)
    {
        if (planes.Count == 0)
        {
            return Of(lines);
        }

        var onPlanes = GreatCircles.NearestToCommonMean(lines, planes);
        var summary = Summarise(new() { Directions = lines, Planes = planes }, [.. lines, .. onPlanes]);
        return summary with { Warnings = [.. summary.Warnings, .. GreatCircles.Warnings(summary)] };
    }

    IReadOnlyList<ParameterEstimate> IFitResult.Revise(
        IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options) =>
        options.Level is { } level ? DirectionEstimates.Select(FisherEstimates.At(this, level), estimates) : estimates;

    /// <summary>The half-angle in degrees of the cone that misses the mean once in this many samples.</summary>
    /// <remarks>1 − cos α = (n − R)/R · (samples^(1/(n − 1)) − 1). It is null if it would cover the sphere.</remarks>
    internal double? Cone(double deficit, double samplesPerMiss)
    {
        double growth = Math.Log(samplesPerMiss) / Freedom;
        double drop = deficit / ResultantLength * Math.Exp(growth) * VonMisesFisher.OneMinusExp(growth);
        return drop <= 2 ? VonMisesFisher.AngleOfDrop(drop) : null;
    }

    /// <summary>Adds the statistics of these unit vectors, one for each of the observations.</summary>
    private static FisherSummary Summarise(FisherSummary observations, Direction[] sample)
    {
        // Summing differences from one member leaves no rounding error when the members are equal.
        int n = sample.Length;
        Vector3D origin = sample[0];
        var sum = Vector3D.Sum(sample.Select(direction => direction - origin)) + (n * origin);
        if (sum.ToDirection(n * ZeroResultant) is not { } mean)
        {
            const string Cancel = "The directions cancel, so they have no mean direction. "
                + "If they hold both polarities, flip one first.";
            return observations with { Precision = (n - 1.0) / n, Kappa = 0, Warnings = [Cancel] };
        }

        // n − R = Σ (1 − cos θ) = Σ |y − mean|² / 2, which does not cancel in a tight sample.
        double deficit = sample.Sum(direction => ((Vector3D)direction - mean).SquaredLength) / 2;
        var summary = observations with { Mean = mean, ResultantLength = Math.Min(n, sum.Length) };
        if (deficit <= n * ZeroDeficit || summary.Freedom <= 0)
        {
            string subject = summary switch
            {
                { Planes.Count: > 0 } => "Planes that meet exactly show",
                { Observations: 1 } => "A single direction shows",
                _ => "Identical directions show",
            };
            return summary with { Warnings = [$"{subject} no scatter, so there is no Precision, Kappa or Alpha95."] };
        }

        double meanDeficit = deficit / (summary.Freedom + 1);
        double meanLength = summary.Planes.Count == 0 ? summary.ResultantLength / n : Math.Max(0, 1 - meanDeficit);
        return summary with
        {
            Precision = summary.Freedom / deficit,
            Kappa = VonMisesFisher.Concentration(meanLength, meanDeficit),
            Alpha95 = summary.Cone(deficit, 20),
        };
    }
}
