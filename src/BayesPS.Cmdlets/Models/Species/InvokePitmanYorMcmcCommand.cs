using System.Collections;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>Estimates how fast new species turn up, and how many of the one-offs are noise.</summary>
/// <remarks>
/// <para>A species is any kind of thing that is counted: a tree, a sequence, an error message. Each observation comes from a Pitman–Yor process with probability Weight, and is otherwise a contaminant, such as a sequencing error or a typo, that never recurs.</para>
/// <para>Give raw labels, one a row; or a row per species with <c>-CountProperty</c>; or a frequency spectrum. The output of Group-Object works as it is. Labels are text, compared exactly: 007 is not 7, and Oak is not oak. Bare numbers are labels too, unless you add <c>-CountProperty Value</c>.</para>
/// <para>Pass the fit to Get-SpeciesPrediction for the yield of further sampling, and to Get-SpeciesSpectrum to check the model.</para>
/// </remarks>
/// <example>
/// <summary>Fit the trees of a forest plot, a row per species</summary>
/// <code>Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -CountProperty Trees -Seed 1</code>
/// </example>
/// <example>
/// <summary>Fit a spectrum: 120 species seen once, 18 twice, and so on</summary>
/// <code>Invoke-PitmanYorMcmc -Spectrum @{ 1 = 120; 2 = 18; 3 = 9; 5 = 4; 12 = 2 } -Seed 1 | Get-BayesEstimate</code>
/// </example>
/// <example>
/// <summary>Fit raw labels with the plain process</summary>
/// <code>-split 'timeout timeout refused timeout reset refused timeout denied' | Invoke-PitmanYorMcmc -NoContamination -StrengthPrior 2, 0.5 -Seed 1</code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "PitmanYorMcmc")]
[OutputType(typeof(SpeciesFit))]
public sealed class InvokePitmanYorMcmcCommand : SamplerCmdlet
{
    // No group has an empty name, since an empty cell is a missing value.
    private const string Ungrouped = "";

    private readonly OrderedDictionary<string, SpeciesTally> tallies = new(StringComparer.Ordinal);
    private PitmanYorPriors priors = new();
    private SpeciesLayout? layout;

    /// <summary>The column of species labels. Each row is one observation, unless <c>-CountProperty</c> is given too; then the counts of each label are added up.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Property { get; set; }

    /// <summary>The column of counts: the observations of each species or, in a spectrum, the species at each frequency. Zeros are ignored.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? CountProperty { get; set; }

    /// <summary>Reads the rows as a spectrum, whose frequencies are in this column.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? FrequencyProperty { get; set; }

    /// <summary>The data as a spectrum: a hashtable of frequency = number of species, or rows with the columns Frequency and Species.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? Spectrum { get; set; }

    /// <summary>The two shapes of the Beta prior on Discount: 1, 1 by default.</summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? DiscountPrior { get; set; }

    /// <summary>The shape and rate of the Gamma prior on Strength: 2, 0.02 by default, whose mean is 100.</summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? StrengthPrior { get; set; }

    /// <summary>The two shapes of the Beta prior on Weight: 1, 1 by default. With 99, 1 about one observation in a hundred is expected to be noise.</summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? WeightPrior { get; set; }

    /// <summary>Takes every observation as real, which is the plain Pitman–Yor process.</summary>
    [Parameter]
    public SwitchParameter NoContamination { get; set; }

    // -Property Name may be Group-Object's, whose Count is then needed too.
    private protected override IReadOnlyCollection<string>? NeededColumns =>
        CountProperty is not null || (Property is not null && !Property.Name.Trim().Equals("Name", StringComparison.OrdinalIgnoreCase))
            ? Named.Columns(GroupBy)
            : null;

    private SpeciesLayout Named => new(Property, CountProperty, FrequencyProperty?.Name ?? (Spectrum is null ? null : "Frequency"));

    private protected override void Begin()
    {
        base.Begin();
        Refuse(NoContamination && WeightPrior is not null, "-NoContamination fixes the weight at 1, so -WeightPrior cannot apply. Leave out one of them.");
        Refuse(Spectrum is not null && HasInput, "-Spectrum is the data, so nothing else can be piped or read. For a spectrum in piped rows, use -FrequencyProperty.");
        Refuse(Property is not null && Named.Frequency is not null, "A spectrum has no labels, so -Property cannot apply. Name its columns with -FrequencyProperty and -CountProperty.");
        Refuse(Spectrum?.BaseObject is IDictionary && GroupBy is not null, "A hashtable has no column for -GroupBy. Give the spectra as rows, with a column for the group.");
        priors = new()
        {
            Discount = DiscountPrior ?? priors.Discount,
            Strength = StrengthPrior ?? priors.Strength,
            Weight = NoContamination ? null : WeightPrior ?? priors.Weight,
        };
        priors.Validate();
    }

    private protected override void Consume(Table batch)
    {
        if (batch.RowCount == 0)
        {
            return;
        }

        if (layout is null)
        {
            layout = Named.Complete(batch, GroupBy, GroupColumnsIn(batch));
            WriteVerbose(layout.Description);
        }

        var rows = DropMissingFromBatch(batch, layout.Find(batch, GroupBy));
        if (GroupBy is null)
        {
            if (rows.RowCount > 0)
            {
                TallyOf(Ungrouped).Add(rows, layout);
            }

            return;
        }

        string?[] names = rows.Require(GroupBy).ToTexts();
        foreach (var group in Enumerable.Range(0, rows.RowCount).GroupBy(row => names[row]!, StringComparer.Ordinal))
        {
            var tally = TallyOf(group.Key);
            try
            {
                tally.Add(rows.Take([.. group]), layout);
            }
            catch (DataException fault)
            {
                tally.Fault ??= fault;
            }
        }
    }

    private protected override void Complete()
    {
        if (Spectrum?.BaseObject is IDictionary entries)
        {
            tallies[Ungrouped] = SpeciesTally.From(entries);
        }
        else if (Spectrum is not null)
        {
            var table = ToTable(Spectrum);
            Consume(DropMissing(table, Named.Complete(table, GroupBy, GroupColumnsIn(table)).Find(table, GroupBy)));
        }

        if (tallies.Count == 0)
        {
            throw layout is null ? NoRows() : NoCompleteRows(layout.Columns(GroupBy));
        }

        Analyse(
            "Sampling",
            [.. tallies.Select(tally => (GroupBy is null ? null : tally.Key, tally.Value))],
            (tally, work) =>
            {
                var spectrum = tally.ToSpectrum();
                var options = SamplerOptionsFor(work, DigestOf(spectrum));
                var result = PitmanYorSampler.Fit(spectrum, priors, options, work.Progress, Cancellation);
                return [new SpeciesFit(result, work.Finish())];
            });
    }

    private static DataDigest DigestOf(FrequencySpectrum spectrum)
    {
        var digest = new DataDigest();
        foreach (var (frequency, species) in spectrum.Counts)
        {
            digest.AddRow(frequency, species);
        }

        return digest;
    }

    private SpeciesTally TallyOf(string group) => tallies.TryGetValue(group, out var tally) ? tally : tallies[group] = new();
}
