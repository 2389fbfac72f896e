using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS;

/// <summary>One fit's place in a comparison by leave-one-out cross-validation.</summary>
public sealed class BayesComparison : IGroupedRow, IResultRow
{
    private readonly ComparisonResult result;
    private readonly FitContext context;
    private readonly int index;

    internal BayesComparison(ComparisonResult result, FitContext context, int index)
    {
        this.result = result;
        this.context = context;
        this.index = index;
        Fit = result.Fits[index];
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group => context.Group;

    /// <summary>The fit's place among those that were given, from 1.</summary>
    public int Position => Fit.Position;

    /// <summary>The fit's formula.</summary>
    public string Formula => Fit.Model;

    /// <summary>The fit's family.</summary>
    public string Family => Fit.Family;

    /// <summary>
    /// The expected log predictive density of a left-out row, summed over the rows. Higher is better.
    /// </summary>
    public double Elpd => Fit.Elpd;

    /// <summary>The standard error of Elpd.</summary>
    public double ElpdError => Fit.ElpdError;

    /// <summary>Elpd less the best fit's: zero or below.</summary>
    public double Difference => Fit.Difference;

    /// <summary>The standard error of Difference, from the rows' paired differences.</summary>
    public double DifferenceError => Fit.DifferenceError;

    /// <summary>How many parameters the fit has in effect. Far more than it really has suggests a poor model.</summary>
    public double EffectiveParameters => Fit.EffectiveParameters;

    /// <summary>The number of rows whose Pareto k is above 0.7, so that their share of Elpd may be too high.</summary>
    public int UnreliableRows => Fit.UnreliableRows;

    /// <summary>The fit's stacking weight: its share in the mixture that predicts best.</summary>
    public double Weight => Fit.Weight;

    /// <summary>The number of rows.</summary>
    public long Observations => result.Observations;

    IFitResult IResultRow.Result => result;

    FitContext IResultRow.Context => context;

    int IResultRow.Index => index;

    IReadOnlyList<ParameterEstimate> IResultRow.Estimates => [Fit.Estimate];

    internal static ResultKind Kind => ResultKind.ManyRows<ComparisonResult>(
        "FitComparison", (result, context, index) => new BayesComparison(result, context, index));

    private ComparedFit Fit { get; }
}
