using System.Text.Json.Serialization;
using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS;

/// <summary>The evidence that two samples share a mean direction, at one Alpha.</summary>
public sealed class VmfMeanTest : IGroupedRow, IResultRow
{
    private readonly FitContext context;

    internal VmfMeanTest(
        MeanDirectionResult result,
        CommonMeanOdds odds,
        string? group,
        string reference,
        string difference,
        FitContext context)
    {
        Result = result;
        Odds = odds;
        Group = group;
        Reference = reference;
        Difference = difference;
        this.context = context;
    }

    /// <summary>The group's name in a reversal test with <c>-GroupBy</c>; otherwise null.</summary>
    public string? Group { get; }

    /// <summary>The name of the first sample.</summary>
    public string Reference { get; }

    /// <summary>The name of the second sample.</summary>
    public string Difference { get; }

    /// <summary>The prior odds against a common direction.</summary>
    public double Alpha => Odds.Alpha;

    /// <summary>How much better one mean direction explains the data than two.</summary>
    public double? BayesFactor => Finite(LogBayesFactor);

    /// <summary>The natural logarithm of the Bayes factor.</summary>
    public double? LogBayesFactor =>
        Method == nameof(MeanDirectionMethod.Exact) ? Result.LogBayesFactor : Odds.LogOdds + Math.Log(Alpha);

    /// <summary>The odds of a common direction: the Bayes factor over Alpha.</summary>
    public double? PosteriorOdds => Finite(Odds.LogOdds);

    /// <summary>The posterior probability of a common direction.</summary>
    public double ProbabilitySame => Odds.ProbabilitySame;

    /// <summary>Whether the odds favour a common direction. Watson's tests can disagree: see ReversalClass.</summary>
    public bool SameDirection => ProbabilitySame > 0.5;

    /// <summary>The degrees between the two means.</summary>
    public double? Angle => Result.Angle;

    /// <summary>Watson's F, which assumes that the samples are equally concentrated.</summary>
    public double? WatsonF => Result.Watson?.F;

    /// <summary>The p-value of Watson's F.</summary>
    public double? WatsonP => Result.Watson?.P;

    /// <summary>Watson's V, which lets the concentrations differ.</summary>
    public double? WatsonV => Result.Watson?.V;

    /// <summary>The simulated value above which V rejects a common direction.</summary>
    public double? CriticalV => Result.Watson?.CriticalV;

    /// <summary>The degrees between the means at which V would reject.</summary>
    public double? CriticalAngle => Result.Watson?.CriticalAngle;

    /// <summary>
    /// Negative if V rejects; otherwise A, B or C for a critical angle up to 5°, 10° or 20°, and Indeterminate beyond.
    /// </summary>
    public string? ReversalClass => Result.Watson?.Class;

    /// <summary>The bootstrap's p-value, which assumes no distribution; null below five directions a sample.</summary>
    public double? BootstrapP => Result.BootstrapP;

    /// <summary>The number of directions in the first sample.</summary>
    public int ReferenceObservations => Result.Reference.Observations;

    /// <summary>The declination of the first sample's mean.</summary>
    public double? ReferenceDeclination => Result.Reference.Mean?.Declination;

    /// <summary>The inclination of the first sample's mean.</summary>
    public double? ReferenceInclination => Result.Reference.Mean?.Inclination;

    /// <summary>The number of directions in the second sample.</summary>
    public int DifferenceObservations => Result.Difference.Observations;

    /// <summary>The declination of the second sample's mean; in a reversal test, after it is flipped.</summary>
    public double? DifferenceDeclination => Result.Difference.Mean?.Declination;

    /// <summary>The inclination of the second sample's mean; in a reversal test, after it is flipped.</summary>
    public double? DifferenceInclination => Result.Difference.Mean?.Inclination;

    /// <summary>The number of directions in both.</summary>
    public long Observations => ReferenceObservations + DifferenceObservations;

    /// <summary>Exact or Gibbs.</summary>
    public string Method => Result.Options.Method.ToString();

    /// <summary>The Monte Carlo standard error of ProbabilitySame, for Gibbs.</summary>
    public double? Mcse => Odds.Ties?.Mcse;

    /// <summary>R-hat of the ties, for Gibbs.</summary>
    public double? MaxRhat => Odds.Ties?.Rhat;

    /// <summary>The effective sample size of the ties, for Gibbs.</summary>
    public double? MinEss => new[] { Odds.Ties?.EssBulk, Odds.Ties?.EssTail }.Min();

    /// <summary>False if Gibbs did not converge; a warning said why.</summary>
    public bool Converged => Odds.Converged;

    /// <summary>The confidence of the critical value and angle.</summary>
    public double Level => Result.Options.Sampler.Level;

    /// <summary>The seed that repeats the simulations.</summary>
    public int Seed => Result.Options.Sampler.Seed;

    /// <summary>The time that the comparison took.</summary>
    public double Seconds => context.Seconds;

    IFitResult IResultRow.Result => Result;

    FitContext IResultRow.Context => context;

    int IResultRow.Index => Result.Odds.TakeWhile(odds => !ReferenceEquals(odds, Odds)).Count();

    IReadOnlyList<ParameterEstimate> IResultRow.Estimates => [Odds.ToEstimate()];

    /// <summary>With -GroupBy but not -Reversal, a test belongs to a pair of groups.</summary>
    FitContext IResultRow.ReportContext => context.GroupBy is null || Result.Reversal
        ? context
        : context with { Group = $"{Reference} vs {Difference}", Pair = (Reference, Difference) };

    internal static ResultKind Kind => new ResultKind<MeanDirectionResult, Saved>(
        "DirectionTest", row => ((VmfMeanTest)row).Save(), Restore, hasManyRows: true);

    /// <summary>The whole comparison, which the rows of its Alphas share.</summary>
    internal MeanDirectionResult Result { get; }

    internal CommonMeanOdds Odds { get; }

    // A number beyond 1e308 is left to its logarithm.
    private static double? Finite(double? log) =>
        log is { } value && double.IsFinite(Math.Exp(value)) ? Math.Exp(value) : null;

    private static VmfMeanTest Restore(Saved saved, int index) =>
        new(saved.Result, saved.Result.Odds[index], saved.Group, saved.Reference, saved.Difference, saved.Context);

    private Saved Save() => new(context, Result, Group, Reference, Difference);

    private sealed record Saved(
        FitContext Context,
        MeanDirectionResult Result,
        [property: JsonPropertyName("Group")] string? Group,
        [property: JsonPropertyName("Reference")] string Reference,
        [property: JsonPropertyName("Difference")] string Difference)
        : SavedContent<MeanDirectionResult>(Context, Result);
}
