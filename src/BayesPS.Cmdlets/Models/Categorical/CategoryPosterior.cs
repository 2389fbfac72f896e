using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Categorical;

namespace BayesPS;

/// <summary>The posterior of one category's probability.</summary>
public sealed class CategoryPosterior : IGroupedRow, IResultRow, IViewedRow
{
    private readonly CategoryEstimate estimate;

    internal CategoryPosterior(CategoryEstimate estimate, CategoricalResult result, FitContext context)
    {
        this.estimate = estimate;
        Result = result;
        Context = context;
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group => Context.Group;

    /// <summary>The category's label, or its number from 1.</summary>
    public string Category => estimate.Category;

    /// <summary>The posterior mean of its probability.</summary>
    public double Mean => estimate.Mean;

    /// <summary>The posterior standard deviation.</summary>
    public double StdDev => estimate.StdDev;

    /// <summary>The lower end of the central credible interval.</summary>
    public double Lower => estimate.Lower;

    /// <summary>The upper end of the central credible interval.</summary>
    public double Upper => estimate.Upper;

    /// <summary>The mean before any report.</summary>
    public double PriorMean => estimate.PriorMean;

    /// <summary>The lower end of the interval before any report.</summary>
    public double PriorLower => estimate.PriorLower;

    /// <summary>The upper end of the interval before any report.</summary>
    public double PriorUpper => estimate.PriorUpper;

    /// <summary>The method that was used: Exact, Enumerate or MonteCarlo.</summary>
    public string Method => Result.Method.ToString();

    /// <summary>The Monte Carlo standard error of Mean; null for an exact method.</summary>
    public double? Mcse => estimate.Mcse;

    /// <summary>The largest R-hat of any category; null for an exact method.</summary>
    public double? MaxRhat => Result.MaxRhat;

    /// <summary>The smallest bulk or tail effective sample size of any category; null for an exact method.</summary>
    public double? MinEss => Result.MinEss;

    /// <summary>The probability of the intervals.</summary>
    public double Level => Result.Level;

    /// <summary>The seed that repeats the draws and a Monte Carlo result. Exact figures do not depend on it.</summary>
    public int? Seed => (Result.Sampler ?? Result.Input?.Options)?.Seed;

    /// <summary>The number of reports.</summary>
    public long Observations => Result.Observations;

    /// <summary>Whether the chains passed their checks; always true for an exact method.</summary>
    public bool Converged => Result.Converged;

    /// <summary>The time that all the categories took together.</summary>
    public double Seconds => Context.Seconds;

    /// <summary>The column that held the reports.</summary>
    public string? Question => Context.Measured;

    /// <summary>How many of the reports more than one category could have given.</summary>
    public long Ambiguous => Result.Ambiguous;

    string? IViewedRow.View => Result.Question is null ? null : "Questions";

    IFitResult IResultRow.Result => Result;

    FitContext IResultRow.Context => Context;

    int IResultRow.Index => Result.Categories.TakeWhile(other => other.Category != Category).Count();

    IReadOnlyList<ParameterEstimate> IResultRow.Estimates => [Result.EstimateOf(estimate)];

    internal static ResultKind Kind => ResultKind.ManyRows<CategoricalResult>(
        "Categorical", (result, context, index) => new CategoryPosterior(result.Categories[index], result, context));

    /// <summary>The whole result, which every category's row shares.</summary>
    internal CategoricalResult Result { get; }

    internal FitContext Context { get; }
}
