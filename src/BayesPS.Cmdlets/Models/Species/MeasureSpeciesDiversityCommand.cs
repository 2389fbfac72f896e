using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>Measures a sample's diversity and completeness, and estimates the whole community's diversity.</summary>
/// <remarks>
/// <para>
/// Species, Shannon and Simpson are the sample's Hill numbers of orders 0, 1 and 2: effective numbers of species, which
/// give more weight to the common ones as the order rises. Coverage is the share of the community that belongs to the
/// species seen. The Estimated properties are for the whole community, and each has a confidence interval.
/// </para>
/// <para>
/// A larger or more complete sample shows more species, so compare sites with Get-SpeciesCurve -EqualCoverage, or pipe
/// these results to Export-BayesReport, which does that and draws the curves.
/// </para>
/// </remarks>
/// <example>
/// <summary>Measure six hectares of forest, from a table with a row for each</summary>
/// <code>Get-BayesDataSet barro-colorado-plots | Measure-SpeciesDiversity -Layout SiteRows -Seed 1</code>
/// </example>
/// <example>
/// <summary>See the intervals, for a row per species</summary>
/// <code>Get-BayesDataSet barro-colorado | Measure-SpeciesDiversity -CountProperty Trees | Get-BayesEstimate</code>
/// </example>
/// <example>
/// <summary>Take the hectares as sampling units in which each species is present or absent</summary>
/// <code>Get-BayesDataSet barro-colorado-plots | Measure-SpeciesDiversity -Incidence -Seed 1</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "SpeciesDiversity")]
[OutputType(typeof(SpeciesDiversity))]
public sealed class MeasureSpeciesDiversityCommand : DiversityCmdlet
{
    private protected override void Complete() => Analyse("Resampling", ReadGroups(), (tally, work) =>
    {
        var sample = SampleOf(tally);
        var result = DiversityResult.Measure(sample, OptionsFor(sample, work), work.Progress, Cancellation);
        return [new SpeciesDiversity(result, Reader.ContextOf(work))];
    });
}
