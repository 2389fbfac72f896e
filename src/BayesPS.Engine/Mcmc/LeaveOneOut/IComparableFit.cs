using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>What a fit predicts. Two fits can be compared only if this is the same.</summary>
/// <param name="Name">The response, for messages.</param>
/// <param name="Values">Each row's response, before any transform; a label as its code.</param>
/// <param name="Censored">Whether each value is only a lower bound.</param>
/// <param name="IsDiscrete">Whether the fit gives the values probabilities rather than densities.</param>
/// <param name="DroppedRows">The input rows that were left out for missing values.</param>
internal sealed record ComparedResponse(
    string Name, double[] Values, bool[] Censored, bool IsDiscrete, int[] DroppedRows);

/// <summary>A result whose rows can each be predicted from the others.</summary>
internal interface IComparableFit : IFitResult
{
    /// <summary>The formula, or whatever else tells the model from its rivals.</summary>
    string ModelName { get; }

    string FamilyName { get; }

    ComparedResponse DescribeResponse();

    /// <summary>Each row's figures, on the scale of <see cref="ComparedResponse.Values"/>.</summary>
    PointwiseLoo LeaveOneOut(ParallelContext parallelism, IProgress<WorkProgress>? progress);
}
