using System.Text.Json.Serialization;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>A regression's posterior, with its rows, so that predictions, effects and comparisons can follow.</summary>
internal sealed record RegressionResult : ISampledResult, ILinearFit, IComparableFit, IGroupEffectResult
{
    [JsonPropertyName("Model")]
    public required RegressionModel Model { get; init; }

    [JsonPropertyName("Posterior")]
    public required Posterior Posterior { get; init; }

    /// <summary>Null if the Gibbs sampler was used.</summary>
    [JsonPropertyName("Nuts")]
    public required NutsDiagnostics? Nuts { get; init; }

    /// <summary>As <see cref="LinearDraws.GroupEffects"/> has them, with the chains end to end.</summary>
    [JsonPropertyName("GroupEffects")]
    public required double[][][] GroupEffects { get; init; }

    [JsonPropertyName("EffectStride")]
    public required int EffectStride { get; init; }

    /// <summary>Warnings about the model and its data, rather than the chains.</summary>
    [JsonPropertyName("Doubts")]
    public required IReadOnlyList<string> Doubts { get; init; }

    [JsonPropertyName("RSquared")]
    public double? RSquared { get; init; }

    [JsonIgnore]
    public long Observations => Model.Data.Frame.Rows;

    [JsonIgnore]
    public bool Converged => Posterior.Converged;

    [JsonIgnore]
    public IReadOnlyList<string> Warnings => [.. Doubts, .. Posterior.Warnings];

    [JsonIgnore]
    public IReadOnlyList<ParameterEstimate> Estimates => Posterior.Estimates;

    Design ILinearFit.Design => Model.Design;

    ModelFrame ILinearFit.Frame => Model.Data.Frame;

    double[]? ILinearFit.RowWeights => Model.Data.Trials?.Numbers;

    Link ILinearFit.Link => Model.Family.Link;

    bool ILinearFit.OffsetIsExposure => Model.IsRate;

    double ILinearFit.Level => Posterior.Options.Level;

    string IComparableFit.ModelName => Model.Design.Source.Text;

    string IComparableFit.FamilyName => Model.Coding.Family.ToString();

    public IEnumerable<(string Name, Func<ParameterDraws> Draws)> ListGroupEffects()
    {
        foreach (var (grouping, effects) in Model.Design.Groupings.Zip(GroupEffects))
        {
            for (int column = 0; column < grouping.Columns.Count; column++)
            {
                for (int level = 0; level < grouping.Levels.Length; level++)
                {
                    string name = grouping.EffectName(column, level);
                    double[] draws = effects[(level * grouping.Columns.Count) + column];
                    int perChain = draws.Length / Posterior.Options.Chains;
                    yield return (name, () => new(name, Support.Real, [.. draws.Chunk(perChain)]));
                }
            }
        }
    }

    IResponseDraws ILinearFit.Draw(int maxDraws, CancellationToken cancellation) => new RegressionDraws(this, maxDraws);

    ComparedResponse IComparableFit.DescribeResponse() => new RegressionLoo(this).Response;

    PointwiseLoo IComparableFit.LeaveOneOut(ParallelContext parallelism, IProgress<WorkProgress>? progress) =>
        new RegressionLoo(this).Estimate(parallelism, progress);
}
