using BayesPS.Engine;

namespace BayesPS;

/// <summary>A fitted model as one flat row. Its draws and data ride along unseen.</summary>
public abstract class BayesFit : IGroupedRow, IResultRow
{
    private protected BayesFit(IFitResult result, FitContext context)
    {
        Result = result;
        Context = context;
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    /// <remarks>Each fit declares it first, which makes it the first column of an exported table.</remarks>
    public abstract string? Group { get; }

    /// <summary>The number of observations used.</summary>
    public long Observations => Result.Observations;

    /// <summary>Whether the fit passed its checks. If not, a warning said why.</summary>
    public bool Converged => Result.Converged;

    /// <summary>The time that the fit took.</summary>
    public double Seconds => Context.Seconds;

    IFitResult IResultRow.Result => Result;

    FitContext IResultRow.Context => Context;

    internal IFitResult Result { get; }

    internal FitContext Context { get; }

    /// <summary>
    /// The script blocks that were given as columns. They are not saved, since nothing in a file is run.
    /// </summary>
    internal IReadOnlyList<Cmdlets.ColumnSelector> ComputedColumns { get; set; } = [];
}
