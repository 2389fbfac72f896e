using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>Rarefies and extrapolates diversity, so that samples can be compared at one size or one coverage.</summary>
/// <remarks>
/// <para>
/// Each row gives the coverage and the Hill numbers Species, Shannon and Simpson that a sample of some size is expected
/// to have, with bootstrap confidence intervals (Chao et al. 2014). By default there are up to 40 sizes, from 1 to
/// twice the sample. Beyond twice the sample a warning says that Species is unreliable.
/// </para>
/// <para>Pipe the rows to Export-BayesPlot for the curves of all the groups together.</para>
/// </remarks>
/// <example>
/// <summary>Compare six hectares of forest at equal coverage</summary>
/// <code>Get-BayesDataSet barro-colorado-plots | Get-SpeciesCurve -Layout SiteRows -EqualCoverage -Seed 1</code>
/// </example>
/// <example>
/// <summary>Rarefy each to 100 trees</summary>
/// <code>Get-BayesDataSet barro-colorado-plots | Get-SpeciesCurve -Size 100 -Seed 1</code>
/// </example>
/// <example>
/// <summary>Find how many trees give 90% and 99% coverage</summary>
/// <code>Get-BayesDataSet barro-colorado | Get-SpeciesCurve -CountProperty Trees -Coverage 0.9, 0.99</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "SpeciesCurve")]
[OutputType(typeof(SpeciesCurvePoint))]
public sealed class GetSpeciesCurveCommand : DiversityCmdlet
{
    /// <summary>The numbers of individuals, or of sampling units, at which to give the curves.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[]? Size { get; set; }

    /// <summary>The coverages at which to give the curves, such as 0.95.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[]? Coverage { get; set; }

    /// <summary>Gives each group one row, at the highest coverage that all reach within twice their size.</summary>
    [Parameter]
    public SwitchParameter EqualCoverage { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        bool[] targets = [Size is not null, Coverage is not null, EqualCoverage];
        Refuse(targets.Count(given => given) > 1, "Give only one of -Size, -Coverage and -EqualCoverage.");
        foreach (double size in Size ?? [])
        {
            if (size is not (>= 1 and <= FrequencySpectrum.MaxObservations) || !double.IsInteger(size))
            {
                throw new BayesException("InvalidSampleSize", $"-Size is {size}. Give a whole number from 1 to 1e15.");
            }
        }

        foreach (double coverage in Coverage ?? [])
        {
            if (coverage is not (> 0 and <= 1))
            {
                throw new BayesException(
                    "InvalidCoverage", $"-Coverage is {coverage}. Give a share between 0 and 1, such as 0.95.");
            }
        }
    }

    private protected override void Complete()
    {
        var groups = ReadGroups();
        double[]? sizes = Size?.Distinct().ToArray();
        double[]? coverages = EqualCoverage ? [CommonCoverage(groups)] : Coverage?.Distinct().ToArray();
        Analyse("Resampling", groups, (tally, work) =>
        {
            var sample = SampleOf(tally);
            var options = OptionsFor(sample, work);
            var result = coverages is null
                ? SpeciesCurves.AtSizes(
                    sample, sizes ?? SpeciesCurves.DefaultSizes(sample.Size), options, work.Progress, Cancellation)
                : SpeciesCurves.AtCoverages(sample, coverages, options, work.Progress, Cancellation);
            work.Warnings.AddRange(result.Warnings);
            var context = Reader.ContextOf(work);
            return result.Points.Select((_, index) => new SpeciesCurvePoint(result, context, index));
        });
    }

    private double CommonCoverage(List<(string? Group, SpeciesTally Tally)> groups)
    {
        var samples = new List<DiversitySample>();
        foreach (var (group, tally) in groups)
        {
            try
            {
                samples.Add(SampleOf(tally));
            }
            catch (Exception failure) when (failure is BayesException or DataException)
            {
                // The group's error is written in its turn.
                WriteVerbose($"Group '{group}' has no part in the common coverage: {failure.Message}");
            }
        }

        return samples.Count == 0 ? 1 : SpeciesCurves.CommonCoverage(samples);
    }
}
