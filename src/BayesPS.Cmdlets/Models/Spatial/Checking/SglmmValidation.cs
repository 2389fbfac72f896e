using System.Globalization;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Spatial.Checking;

namespace BayesPS;

/// <summary>How well a spatial model predicts rows that it was not fitted to.</summary>
public sealed class SglmmValidation : IGroupedRow
{
    private readonly CrossValidationOptions options;

    internal SglmmValidation(
        SglmmFit fit, int index, CrossValidationResult result, CrossValidationResult? baseline, double seconds)
    {
        Group = fit.Group;
        Index = index;
        Model = Describe(fit.Model);
        Family = fit.Family;
        Method = fit.Method;
        Aic = fit.Aic;
        LogScore = result.LogScore;
        Rmse = result.Rmse;
        Coverage = result.Coverage;
        Observations = result.Observations;
        Difference = LogScore - baseline?.LogScore;
        DifferenceStdDev = baseline?.DifferenceStdDev(result);
        options = result.Options;
        Converged = result.Warnings.Count == 0;
        Seconds = seconds;
    }

    /// <inheritdoc/>
    public string? Group { get; }

    /// <summary>The fit's position among those given, from 1.</summary>
    public int Index { get; }

    /// <summary>The family, covariates, smoothness and nugget, in short.</summary>
    public string Model { get; }

    /// <summary>The distribution of the response.</summary>
    public string Family { get; }

    /// <summary>The method of the fit and of its refits.</summary>
    public string Method { get; }

    /// <summary>
    /// The mean of minus the log predictive probability or density of a held-out response. Lower is better.
    /// </summary>
    public double LogScore { get; }

    /// <summary>LogScore less that of the first model of the same data; null for that model.</summary>
    public double? Difference { get; }

    /// <summary>A rough standard error of Difference, from the paired scores.</summary>
    public double? DifferenceStdDev { get; }

    /// <summary>
    /// The root mean squared error of the predictive mean, in the response's own units: successes, counts or
    /// measurements.
    /// </summary>
    public double Rmse { get; }

    /// <summary>
    /// The share of held-out responses inside their predictive intervals. It is near Level for a true model, even with
    /// small counts.
    /// </summary>
    public double Coverage { get; }

    /// <summary>The probability of those intervals.</summary>
    public double Level => options.Level;

    /// <summary>The whole fit's Akaike criterion, for comparison.</summary>
    public double? Aic { get; }

    /// <summary>How the folds were made: Random, Regions or Blocks.</summary>
    public string Scheme => options.Scheme.ToString();

    /// <summary>The number of folds.</summary>
    public int Folds => options.Folds;

    /// <summary>The side of a block; null for the other schemes.</summary>
    public double? BlockSize => options.BlockSize;

    /// <summary>Whether the parameters were estimated afresh without each fold.</summary>
    public bool Refit => options.Refit;

    /// <summary>The seed that repeats the folds; null for Regions, which are not random.</summary>
    public int? Seed => options.Scheme == FoldScheme.Regions ? null : options.Seed;

    /// <summary>The number of rows scored.</summary>
    public long Observations { get; }

    /// <summary>Whether every fit that made the predictions converged.</summary>
    public bool Converged { get; }

    /// <summary>The time that the cross-validation took.</summary>
    public double Seconds { get; }

    private static string Describe(SglmmResult fit)
    {
        string terms = fit.Terms.Length > 0 ? $" ~ {fit.Terms}" : "";
        string nugget = fit.Options.Nugget ? ", nugget" : "";
        string smoothness = fit.Options.EstimateSmoothness
            ? "free"
            : fit.Options.Smoothness.ToString(CultureInfo.InvariantCulture);
        return $"{fit.Options.Family}{terms}{nugget}, smoothness {smoothness}";
    }
}
