using System.Text.Json.Serialization;
using BayesPS.Engine.Mcmc;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Directional;

/// <summary>The maximum-likelihood mean of inclinations that have no declinations (Arason and Levi 2010).</summary>
internal sealed record InclinationSummary : IFitResult
{
    private const int GridSteps = 36;

    [JsonPropertyName("Inclinations")]
    public required double[] Inclinations { get; init; }

    /// <summary>The mean inclination; null if the inclinations are best explained as random.</summary>
    [JsonPropertyName("Mean")]
    public double? Mean { get; init; }

    [JsonPropertyName("Kappa")]
    public double? Kappa { get; init; }

    /// <summary>The lower end of the mean's 95% profile-likelihood interval.</summary>
    [JsonPropertyName("Lower")]
    public double? Lower { get; init; }

    [JsonPropertyName("Upper")]
    public double? Upper { get; init; }

    [JsonPropertyName("Warnings")]
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Fisher's cone for this κ, which Arason and Levi quote; null at the vertical, where it fails.</summary>
    [JsonIgnore]
    public double? Alpha95
    {
        get
        {
            if (this is not { Mean: > -90 and < 90, Kappa: { } kappa })
            {
                return null;
            }

            int n = Inclinations.Length;
            double drop = (n - 1) / ((n * (kappa - 1)) + 1) * (Math.Pow(20, 1.0 / (n - 1)) - 1);
            return drop is > 0 and <= 2 ? VonMisesFisher.AngleOfDrop(drop) : null;
        }
    }

    long IFitResult.Observations => Inclinations.Length;

    bool IFitResult.Converged => true;

    IReadOnlyList<ParameterEstimate> IFitResult.Estimates => EstimatesWith(Lower, Upper);

    public static InclinationSummary Of(IEnumerable<double> degrees, CancellationToken cancellation)
    {
        // Rounding takes back the error of a passage through unit vectors, so that equal inclinations stay equal.
        double[] inclinations = [.. degrees.Select(inclination => Math.Round(inclination, 10))];
        var summary = new InclinationSummary { Inclinations = inclinations };
        if (inclinations.Min() == inclinations.Max())
        {
            const string NoScatter = "The inclinations show no scatter, so there is no Kappa and no interval.";
            return summary with { Mean = inclinations[0], Warnings = [NoScatter] };
        }

        var likelihood = new InclinationLikelihood(inclinations, cancellation);
        var best = Maximum.OnGrid(mean => likelihood.Profile(mean).LogLikelihood, -90, 90, GridSteps, 1e-7);

        // The likelihood is level at the vertical, so a search stops just short of a maximum there.
        double vertical = Math.CopySign(90, best.At);
        bool isVertical = likelihood.Profile(vertical).LogLikelihood > best.Value - (1e-10 * inclinations.Length);
        double estimate = isVertical ? vertical : best.At;
        double kappa = likelihood.Profile(estimate).Kappa;
        if (kappa < 10 * InclinationLikelihood.MinKappa)
        {
            const string Random = "The inclinations are as scattered as random ones, so they have no mean.";
            return summary with { Kappa = 0, Warnings = [Random, .. PolarityWarnings(inclinations)] };
        }

        summary = summary with { Mean = estimate, Kappa = kappa };
        var (lower, upper) = summary.Interval(0.95, cancellation);
        summary = summary with { Lower = lower, Upper = upper };
        return summary with { Warnings = [.. PolarityWarnings(inclinations), .. summary.SteepnessWarnings()] };
    }

    IReadOnlyList<ParameterEstimate> IFitResult.Revise(
        IReadOnlyList<ParameterEstimate> estimates, EstimateOptions options)
    {
        if (options.Level is not { } level || Lower is null)
        {
            return estimates;
        }

        SamplerOptions.RequireLevel(level);
        var (lower, upper) = Interval(level, options.Cancellation);
        return DirectionEstimates.Select(EstimatesWith(lower, upper), estimates);
    }

    /// <summary>Two polarities are of like steepness, with few shallow inclinations between them.</summary>
    private static IEnumerable<string> PolarityWarnings(double[] inclinations)
    {
        double[] down = [.. inclinations.Where(inclination => inclination > 0)];
        double[] up = [.. inclinations.Where(inclination => inclination < 0).Select(Math.Abs)];
        if (down.Length == 0 || up.Length == 0)
        {
            yield break;
        }

        var (steepness, spread) = inclinations.Select(Math.Abs).MeanStandardDeviation();
        if (steepness > 2.3 * spread && Math.Min(down.Average(), up.Average()) > steepness / 2)
        {
            yield return "The inclinations seem to hold two polarities, so their mean describes neither. "
                + "Take their sizes, as with -Inclination { [math]::Abs($_.Inc) }.";
        }
    }

    private IEnumerable<string> SteepnessWarnings()
    {
        if (Lower == -90 || Upper == 90)
        {
            yield return "The inclinations are too steep or too scattered to tell their mean from the vertical, so "
                + "Inclination, Kappa and Alpha95 are poorly determined. Quote Lower and Upper.";
        }
    }

    /// <summary>The profile-likelihood interval, with the threshold that makes it Student's for tight data.</summary>
    private (double Lower, double Upper) Interval(double level, CancellationToken cancellation)
    {
        int n = Inclinations.Length;
        double mean = Mean!.Value;
        double t = StudentT.InvCDF(0, 1, n - 1, (1 + level) / 2);
        var likelihood = new InclinationLikelihood(Inclinations, cancellation);
        double threshold = likelihood.Profile(mean).LogLikelihood - (n / 2.0 * Math.Log(1 + (t * t / (n - 1))));
        return (Limit(-90), Limit(90));

        double Excess(double inclination) => likelihood.Profile(inclination).LogLikelihood - threshold;

        double Limit(double end) => Excess(end) >= 0
            ? end
            : Brent.FindRoot(Excess, Math.Min(mean, end), Math.Max(mean, end), 1e-6, 200);
    }

    private ParameterEstimate[] EstimatesWith(double? lower, double? upper) =>
    [
        new() { Parameter = "Inclination", Estimate = Mean, Lower = lower, Upper = upper },
        new() { Parameter = nameof(Kappa), Estimate = Kappa },
    ];
}
