using BayesPS.Engine;

namespace BayesPS;

/// <summary>
/// A public row with an engine's result behind it, by which it can be saved, cross jobs, give estimates and be drawn.
/// The class also declares a static property, <c>Kind</c>, for <see cref="Cmdlets.ResultKinds"/> to find.
/// </summary>
internal interface IResultRow : IGroupedRow
{
    /// <summary>The whole result. Several rows may share one.</summary>
    IFitResult Result { get; }

    FitContext Context { get; }

    /// <summary>Which of its result's rows this is, from 0.</summary>
    int Index => 0;

    /// <summary>Those of the result's estimates that belong to this row.</summary>
    IReadOnlyList<ParameterEstimate> Estimates => Result.Estimates;

    /// <summary>The context as a report is to see it, with whatever the row knows beside.</summary>
    FitContext ReportContext => Context;

    /// <summary>The row as it goes alone to another process. One of very many may leave the others' data out.</summary>
    IResultRow Carried => this;
}
