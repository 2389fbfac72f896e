using BayesPS.Data;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>Estimates how fast new species turn up, and how many of the one-offs are noise.</summary>
/// <remarks>
/// <para>
/// A species is any kind of thing that is counted: a tree, a sequence, an error message. Each observation comes from a
/// Pitman–Yor process with probability Weight, and is otherwise a contaminant, such as a sequencing error or a typo,
/// that never recurs.
/// </para>
/// <para>
/// Give raw labels, one a row; a row per species with <c>-CountProperty</c>; a table of sites by species with
/// <c>-Layout</c>; or a frequency spectrum. The output of Group-Object works as it is. Labels are text, compared
/// exactly: 007 is not 7, and Oak is not oak. A lone column of numbers is abundances if it is headed as a count;
/// otherwise it is labels, and a warning names both readings.
/// </para>
/// <para>
/// The fit checks itself against its priors and on held-out halves of the sample; Reliable and a warning say when not
/// to believe it. Pass the fit to Get-SpeciesPrediction for the yield of further sampling, and to Get-SpeciesSpectrum
/// to check the model.
/// </para>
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
/// <code>
/// -split 'timeout timeout refused timeout reset refused timeout denied' |
///     Invoke-PitmanYorMcmc -NoContamination -StrengthPrior 2, 0.5 -Seed 1
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "PitmanYorMcmc")]
[OutputType(typeof(SpeciesFit))]
public sealed class InvokePitmanYorMcmcCommand : SamplerCmdlet
{
    private PitmanYorPriors priors = new();
    private SpeciesReader? reader;

    /// <summary>
    /// The column of species labels. Each row is one observation, unless <c>-CountProperty</c> is given too; then the
    /// counts of each label are added up.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Property { get; set; }

    /// <summary>
    /// The column of counts: the observations of each species or, in a spectrum, the species at each frequency. Zeros
    /// are ignored.
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? CountProperty { get; set; }

    /// <summary>Reads the rows as a spectrum, whose frequencies are in this column.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? FrequencyProperty { get; set; }

    /// <summary>
    /// The data as a spectrum: a hashtable of frequency = number of species, or rows with the columns Frequency and
    /// Species.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? Spectrum { get; set; }

    /// <summary>
    /// SiteRows or SiteColumns for a table of sites by species, whose sites become groups. It is detected when the
    /// headings make it plain.
    /// </summary>
    [Parameter]
    public SpeciesTableLayout Layout { get; set; }

    /// <summary>
    /// Columns that are neither counts nor labels, such as a wide table's measurements of its sites. Wildcards are
    /// allowed.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? ExcludeProperty { get; set; }

    /// <summary>The two shapes of the Beta prior on Discount: 1, 1 by default.</summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? DiscountPrior { get; set; }

    /// <summary>The shape and rate of the Gamma prior on Strength: 2, 0.02 by default, whose mean is 100.</summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? StrengthPrior { get; set; }

    /// <summary>
    /// The two shapes of the Beta prior on Weight: 1, 1 by default. With 99, 1 about one observation in a hundred is
    /// expected to be noise.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public double[]? WeightPrior { get; set; }

    /// <summary>Takes every observation as real, which is the plain Pitman–Yor process.</summary>
    [Parameter]
    public SwitchParameter NoContamination { get; set; }

    private protected override IReadOnlyCollection<string>? NeededColumns => Arguments.NeededColumns;

    private SpeciesArguments Arguments => new()
    {
        Label = Property,
        Count = CountProperty,
        Frequency = FrequencyProperty,
        Spectrum = Spectrum,
        GroupBy = GroupBy,
        Layout = Layout,
        Exclude = ExcludeProperty ?? [],
    };

    private SpeciesReader Reader => reader ??= new(Arguments, this);

    private protected override void Begin()
    {
        base.Begin();
        Refuse(
            NoContamination && WeightPrior is not null,
            "-NoContamination fixes the weight at 1, so -WeightPrior cannot apply. Leave out one of them.");
        Arguments.Validate(HasInput);
        priors = new()
        {
            Discount = DiscountPrior ?? priors.Discount,
            Strength = StrengthPrior ?? priors.Strength,
            Weight = NoContamination ? null : WeightPrior ?? priors.Weight,
        };
        priors.Validate();
    }

    private protected override void Consume(Table batch) => Reader.Consume(batch);

    private protected override void Complete()
    {
        var groups = Reader.Finish(ToTable);
        if (groups.Count == 0)
        {
            throw Reader.UsedColumns.Length == 0 ? NoRows() : NoCompleteRows(Reader.UsedColumns);
        }

        Analyse("Sampling", groups, (tally, work) =>
        {
            var spectrum = tally.ToSpectrum();
            var options = SamplerOptionsFor(work, spectrum.Digest());
            var result = PitmanYorSampler.Fit(spectrum, priors, options, work.Progress, Cancellation);
            return [new SpeciesFit(result, Reader.ContextOf(work))];
        });
    }
}
