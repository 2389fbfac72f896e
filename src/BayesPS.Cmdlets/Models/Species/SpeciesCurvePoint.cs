using BayesPS.Cmdlets;
using BayesPS.Engine;
using BayesPS.Engine.Species;

namespace BayesPS;

/// <summary>The coverage and diversity that a sample of one size is expected to have.</summary>
public sealed class SpeciesCurvePoint : IGroupedRow, IResultRow
{
    private readonly CurveResult result;
    private readonly FitContext context;
    private readonly int index;

    internal SpeciesCurvePoint(CurveResult result, FitContext context, int index)
    {
        this.result = result;
        this.context = context;
        this.index = index;
    }

    /// <inheritdoc/>
    public string? Group => context.Group;

    /// <summary>
    /// The number of individuals or sampling units. One that reaches a given coverage need not be whole.
    /// </summary>
    public double Size => result.Points[index].Size;

    /// <summary>Rarefied, Observed or Extrapolated, as Size is below, at or beyond the sample's.</summary>
    public string Method => (Size - Observations) switch
    {
        < 0 => "Rarefied",
        0 => "Observed",
        _ => "Extrapolated",
    };

    /// <summary>The share of the community that belongs to the species in such a sample.</summary>
    public double Coverage => result.At(index, CurveResult.Coverage).Estimate!.Value;

    /// <summary>The lower end of the interval for Coverage.</summary>
    public double? CoverageLower => result.At(index, CurveResult.Coverage).Lower;

    /// <summary>The upper end of the interval for Coverage.</summary>
    public double? CoverageUpper => result.At(index, CurveResult.Coverage).Upper;

    /// <summary>The expected number of species.</summary>
    public double Species => result.At(index, CurveResult.Species).Estimate!.Value;

    /// <summary>The lower end of the interval for Species.</summary>
    public double? SpeciesLower => result.At(index, CurveResult.Species).Lower;

    /// <summary>The upper end of the interval for Species.</summary>
    public double? SpeciesUpper => result.At(index, CurveResult.Species).Upper;

    /// <summary>The Hill number of order 1: the exponential of the expected entropy.</summary>
    public double Shannon => result.At(index, CurveResult.Shannon).Estimate!.Value;

    /// <summary>The lower end of the interval for Shannon.</summary>
    public double? ShannonLower => result.At(index, CurveResult.Shannon).Lower;

    /// <summary>The upper end of the interval for Shannon.</summary>
    public double? ShannonUpper => result.At(index, CurveResult.Shannon).Upper;

    /// <summary>The Hill number of order 2: the reciprocal of the expected concentration.</summary>
    public double Simpson => result.At(index, CurveResult.Simpson).Estimate!.Value;

    /// <summary>The lower end of the interval for Simpson.</summary>
    public double? SimpsonLower => result.At(index, CurveResult.Simpson).Lower;

    /// <summary>The upper end of the interval for Simpson.</summary>
    public double? SimpsonUpper => result.At(index, CurveResult.Simpson).Upper;

    /// <summary>The size of the sample that was made.</summary>
    public long Observations => result.Observations;

    /// <summary>The probability of the intervals.</summary>
    public double Level => result.Options.Level;

    /// <summary>The seed that repeats the intervals.</summary>
    public int Seed => result.Options.Seed;

    IFitResult IResultRow.Result => result;

    FitContext IResultRow.Context => context;

    int IResultRow.Index => index;

    IReadOnlyList<ParameterEstimate> IResultRow.Estimates =>
        [.. CurveResult.Quantities.Select(quantity => result.At(index, quantity))];

    internal static ResultKind Kind => ResultKind.ManyRows<CurveResult>(
        "SpeciesCurve", (result, context, index) => new SpeciesCurvePoint(result, context, index));
}
