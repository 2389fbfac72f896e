using System.Text.Json.Serialization;
using MathNet.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>Watson's F (1956) and V (1983), with McFadden and McElhinny's (1990) critical angle and class.</summary>
public sealed record WatsonTests
{
    /// <summary>Watson's F, on 2 and 2(n − 2) degrees of freedom. It assumes one κ.</summary>
    [JsonPropertyName("F")]
    public required double F { get; init; }

    /// <summary>The upper tail probability of <see cref="F"/>.</summary>
    [JsonPropertyName("P")]
    public required double P { get; init; }

    /// <summary>Watson's V, which lets the κs differ.</summary>
    [JsonPropertyName("V")]
    public required double V { get; init; }

    /// <summary>The simulated value above which V rejects a common mean.</summary>
    [JsonPropertyName("CriticalV")]
    public required double CriticalV { get; init; }

    /// <summary>The degrees between the means at which V would reach its critical value.</summary>
    [JsonPropertyName("CriticalAngle")]
    public required double CriticalAngle { get; init; }

    /// <summary>A, B, C, Indeterminate or Negative.</summary>
    [JsonPropertyName("Class")]
    public required string Class { get; init; }

    internal static WatsonTests? Of(
        FisherSummary first, FisherSummary second, MeanDirectionOptions options, CancellationToken cancellation)
    {
        if (first is not { Mean: { } firstMean, Precision: { } firstPrecision }
            || second is not { Mean: { } secondMean, Precision: { } secondPrecision })
        {
            return null;
        }

        double squaredChord = ((Vector3D)firstMean - secondMean).SquaredLength;
        double freedom = first.Observations + second.Observations - 2;
        double within = ((first.Observations - 1) / firstPrecision) + ((second.Observations - 1) / secondPrecision);
        double f = freedom * ResultantLoss(first.ResultantLength, second.ResultantLength, squaredChord) / within;

        double firstWeight = firstPrecision * first.ResultantLength;
        double secondWeight = secondPrecision * second.ResultantLength;
        double v = 2 * ResultantLoss(firstWeight, secondWeight, squaredChord);
        double criticalV = WatsonSimulation.CriticalV(first, second, options, cancellation);
        double criticalAngle = AngleAt(criticalV, firstWeight, secondWeight);
        return new()
        {
            F = f,
            P = Math.Exp(-freedom * SpecialFunctions.Log1p(f / freedom)),
            V = v,
            CriticalV = criticalV,
            CriticalAngle = criticalAngle,
            Class = v > criticalV ? "Negative" : PositiveClass(criticalAngle),
        };
    }

    /// <summary>a + b − |a·u + b·v| for unit vectors u and v, from |u − v|² and without cancellation.</summary>
    internal static double ResultantLoss(double a, double b, double squaredChord)
    {
        double squaredLoss = a * b * squaredChord;
        double combined = Math.Sqrt(Math.Max(0, ((a + b) * (a + b)) - squaredLoss));
        return squaredLoss / (a + b + combined);
    }

    /// <summary>The degrees between two means of weights a and b at which V has this value.</summary>
    private static double AngleAt(double v, double a, double b)
    {
        // Not even opposite means give more than 4 min(a, b).
        if (v >= 4 * Math.Min(a, b))
        {
            return 180;
        }

        return VonMisesFisher.AngleOfDrop(v * (a + b - (v / 4)) / (2 * a * b));
    }

    private static string PositiveClass(double criticalAngle) => criticalAngle switch
    {
        <= 5 => "A",
        <= 10 => "B",
        <= 20 => "C",
        _ => "Indeterminate",
    };
}
