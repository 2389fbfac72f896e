using BayesPS.Cmdlets;
using BayesPS.Engine.Species;

namespace BayesPS;

/// <summary>
/// The diversity of a sample, and estimates of its whole community's, in effective numbers of species.
/// </summary>
public sealed class SpeciesDiversity : BayesFit
{
    internal SpeciesDiversity(DiversityResult result, FitContext context)
        : base(result, context)
    {
    }

    /// <inheritdoc/>
    public override string? Group => Context.Group;

    /// <summary>The number of species seen.</summary>
    public long Species => Model.Sample.Spectrum.Species;

    /// <summary>The number of species seen just once, or in just one sampling unit.</summary>
    public long Singletons => Model.Sample.Spectrum.Singletons;

    /// <summary>The share of the community's individuals, or incidences, that belong to the species seen.</summary>
    public double Coverage => Model.Find(DiversityResult.Coverage).Estimate!.Value;

    /// <summary>The lower end of the interval for Coverage.</summary>
    public double? CoverageLower => Model.Find(DiversityResult.Coverage).Lower;

    /// <summary>The upper end of the interval for Coverage.</summary>
    public double? CoverageUpper => Model.Find(DiversityResult.Coverage).Upper;

    /// <summary>The sample's Hill number of order 1: the exponential of Shannon's entropy.</summary>
    public double Shannon => Model.Find(DiversityResult.Shannon).Estimate!.Value;

    /// <summary>The lower end of the interval for Shannon.</summary>
    public double? ShannonLower => Model.Find(DiversityResult.Shannon).Lower;

    /// <summary>The upper end of the interval for Shannon.</summary>
    public double? ShannonUpper => Model.Find(DiversityResult.Shannon).Upper;

    /// <summary>The sample's Hill number of order 2: the reciprocal of Simpson's concentration.</summary>
    public double Simpson => Model.Find(DiversityResult.Simpson).Estimate!.Value;

    /// <summary>The lower end of the interval for Simpson.</summary>
    public double? SimpsonLower => Model.Find(DiversityResult.Simpson).Lower;

    /// <summary>The upper end of the interval for Simpson.</summary>
    public double? SimpsonUpper => Model.Find(DiversityResult.Simpson).Upper;

    /// <summary>A lower bound on the community's species, seen or not: Chao1, or Chao2 for incidence.</summary>
    public double EstimatedSpecies => Model.Find(DiversityResult.EstimatedSpecies).Estimate!.Value;

    /// <summary>The lower end of the interval for EstimatedSpecies.</summary>
    public double? EstimatedSpeciesLower => Model.Find(DiversityResult.EstimatedSpecies).Lower;

    /// <summary>The upper end of the interval for EstimatedSpecies.</summary>
    public double? EstimatedSpeciesUpper => Model.Find(DiversityResult.EstimatedSpecies).Upper;

    /// <summary>The community's Hill number of order 1.</summary>
    public double EstimatedShannon => Model.Find(DiversityResult.EstimatedShannon).Estimate!.Value;

    /// <summary>The lower end of the interval for EstimatedShannon.</summary>
    public double? EstimatedShannonLower => Model.Find(DiversityResult.EstimatedShannon).Lower;

    /// <summary>The upper end of the interval for EstimatedShannon.</summary>
    public double? EstimatedShannonUpper => Model.Find(DiversityResult.EstimatedShannon).Upper;

    /// <summary>The community's Hill number of order 2; null if no species was seen twice.</summary>
    public double? EstimatedSimpson => Model.Find(DiversityResult.EstimatedSimpson).Estimate;

    /// <summary>The lower end of the interval for EstimatedSimpson.</summary>
    public double? EstimatedSimpsonLower => Model.Find(DiversityResult.EstimatedSimpson).Lower;

    /// <summary>The upper end of the interval for EstimatedSimpson.</summary>
    public double? EstimatedSimpsonUpper => Model.Find(DiversityResult.EstimatedSimpson).Upper;

    /// <summary>Whether the data are presences, so that Observations counts sampling units.</summary>
    public bool Incidence => Model.Sample.Units is not null;

    /// <summary>The probability of the intervals.</summary>
    public double Level => Model.Options.Level;

    /// <summary>The seed that repeats the intervals.</summary>
    public int Seed => Model.Options.Seed;

    internal static ResultKind Kind => ResultKind.OneRow<DiversityResult>(
        "SpeciesDiversity", (result, context) => new SpeciesDiversity(result, context));

    private DiversityResult Model => (DiversityResult)Result;
}
