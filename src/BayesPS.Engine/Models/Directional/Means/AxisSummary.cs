using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>The principal axis of lines whose two ends are alike, such as lineations or poles to bedding.</summary>
internal sealed record AxisSummary : IFitResult
{
    /// <summary>What rounding leaves of an eigenvalue, or of a difference of two, that is truly zero.</summary>
    private const double ZeroEigenvalue = 1e-14;

    /// <summary>The standard errors by which τ₁ must exceed τ₂ for the principal axis to be definite.</summary>
    private const double MinSeparation = 3;

    [JsonPropertyName("Directions")]
    public required IReadOnlyList<Direction> Directions { get; init; }

    /// <summary>The eigenvalues of the orientation tensor, largest first. They sum to 1.</summary>
    [JsonPropertyName("Eigenvalues")]
    public required double[] Eigenvalues { get; init; }

    /// <summary>The downward ends of their eigenvectors.</summary>
    [JsonPropertyName("Eigenvectors")]
    public required Direction[] Eigenvectors { get; init; }

    /// <summary>The maximum-likelihood concentration of Watson's distribution, exp(κ cos² θ).</summary>
    [JsonPropertyName("Kappa")]
    public double? Kappa { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The principal axis; null if the two largest eigenvalues are equal.</summary>
    [JsonIgnore]
    public Direction? Axis => Eigenvalues[0] - Eigenvalues[1] > ZeroEigenvalue ? Eigenvectors[0] : null;

    /// <summary>The axis of least scatter, to which a girdle is normal; null if it is not unique.</summary>
    [JsonIgnore]
    public Direction? GirdlePole => Eigenvalues[1] - Eigenvalues[2] > ZeroEigenvalue ? Eigenvectors[2] : null;

    long IFitResult.Observations => Directions.Count;

    bool IFitResult.Converged => true;

    IReadOnlyList<ParameterEstimate> IFitResult.Estimates => EstimatesAt(0.95);

    public static AxisSummary Of(IReadOnlyList<Direction> directions)
    {
        var sample = Direction.Normalise(directions);
        var pairs = (1.0 / sample.Length * OrientationTensor.Of(sample)).Decompose();
        var summary = new AxisSummary
        {
            Directions = sample,
            Eigenvalues = [.. pairs.Select(pair => Math.Clamp(pair.Value, 0, 1))],
            Eigenvectors = [.. pairs.Select(pair => pair.Axis.DownwardEnd())],
        };
        double meanSquaredSine = sample.Average(direction => pairs[0].Axis.Cross(direction).SquaredLength);
        if (meanSquaredSine < 1e-26)
        {
            return summary with { Warnings = ["The axes show no scatter, so there is no Kappa or Alpha95."] };
        }

        summary = summary with { Kappa = WatsonKappa(meanSquaredSine) };
        const string Indefinite = "The axes do not gather about one line: they are random, or lie along a great "
            + "circle. So the principal axis and its cone may mean nothing. GirdleDeclination and GirdleInclination "
            + "give the pole of the best great circle.";
        return summary.IsDefinite() && summary.Cone(0.95) is not null
            ? summary
            : summary with { Warnings = [Indefinite] };
    }

    /// <summary>The half-angle, in degrees, of a round confidence cone; null if it passes 90°.</summary>
    /// <remarks>For tight axes it is Fisher's cone.</remarks>
    public double? Cone(double level)
    {
        int n = Directions.Count;
        if (Influences() is not { } scatter)
        {
            return null;
        }

        double squaredSine = (scatter.Major + scatter.Minor) / n * (Math.Pow(1 - level, -1.0 / (n - 1)) - 1);
        return squaredSine < 1 ? double.RadiansToDegrees(Math.Asin(Math.Sqrt(squaredSine))) : null;
    }

    /// <summary>The 95% confidence ellipse, by Hotelling's T², which does not assume a round scatter.</summary>
    public ConfidenceEllipse? Ellipse()
    {
        int n = Directions.Count;
        return n >= 3 && Influences() is { } scatter
            ? ConfidenceEllipse.Of(Eigenvectors[0], scatter, (Math.Pow(20, 2.0 / (n - 2)) - 1) / n)
            : null;
    }

    IReadOnlyList<ParameterEstimate> IFitResult.Revise(
        IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options) =>
        options.Level is { } level ? DirectionEstimates.Select(EstimatesAt(level), estimates) : estimates;

    /// <summary>The κ at which E sin² θ has this value.</summary>
    private static double WatsonKappa(double meanSquaredSine)
    {
        // For large κ, E sin² θ = 1/κ + 1/(2κ²) + 5/(4κ³) + …
        const double LargeKappa = 500;
        if (meanSquaredSine < 1 / LargeKappa)
        {
            return (1 / meanSquaredSine) + 0.5 + meanSquaredSine;
        }

        return meanSquaredSine > (2.0 / 3) - 1e-12
            ? 0
            : Brent.FindRoot(kappa => 1 - MeanSquaredCosine(kappa) - meanSquaredSine, 0, LargeKappa + 1, 1e-10, 200);
    }

    /// <summary>∫ t² exp(κt²) dt / ∫ exp(κt²) dt over [0, 1], by the series of the exponential.</summary>
    private static double MeanSquaredCosine(double kappa)
    {
        double upper = 0, lower = 0, term = 1;
        for (int k = 0; term > 1e-17 * lower; k++)
        {
            upper += term / ((2 * k) + 3);
            lower += term / ((2 * k) + 1);
            term *= kappa / (k + 1);
        }

        return upper / lower;
    }

    private ParameterEstimate[] EstimatesAt(double level)
    {
        SamplerOptions.RequireLevel(level);
        return [.. DirectionEstimates.Angles(Axis, Cone(level)), new() { Parameter = nameof(Kappa), Estimate = Kappa }];
    }

    private bool IsDefinite()
    {
        Vector3D first = Eigenvectors[0];
        Vector3D second = Eigenvectors[1];
        var differences = Directions.Select(each => Math.Pow(first.Dot(each), 2) - Math.Pow(second.Dot(each), 2));
        double standardError = differences.StandardDeviation() / Math.Sqrt(Directions.Count);
        return Eigenvalues[0] - Eigenvalues[1] > MinSeparation * standardError;
    }

    /// <summary>The scatter of the lines' influences: y turns the axis by (y·e₁)(y·eⱼ)/(τ₁ − τⱼ) to eⱼ.</summary>
    private TangentScatter? Influences()
    {
        if (Axis is not { } axis || Kappa is null)
        {
            return null;
        }

        return TangentScatter.Of(Directions.Select(each => Influence(each, 1) + Influence(each, 2)), axis);

        Vector3D Influence(Vector3D direction, int j) =>
            direction.Dot(axis) * direction.Dot(Eigenvectors[j]) / (Eigenvalues[0] - Eigenvalues[j])
            * (Vector3D)Eigenvectors[j];
    }
}
