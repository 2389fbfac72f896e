using BayesPS.Data;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>A command that estimates diversity from abundance or incidence data.</summary>
public abstract class DiversityCmdlet : InferenceCmdlet
{
    private SpeciesReader? reader;

    /// <summary>The column that names the species. Without <c>-CountProperty</c>, each row is one individual.</summary>
    [Parameter, Column, ValidateNotNullOrEmpty]
    public ColumnSelector? Property { get; set; }

    /// <summary>
    /// The column of each species' individuals; with <c>-UnitCount</c>, of the sampling units in which it was found.
    /// </summary>
    [Parameter, Column, ValidateNotNullOrEmpty]
    public ColumnSelector? CountProperty { get; set; }

    /// <summary>The column of frequencies, where each row says how many species were seen so many times.</summary>
    [Parameter, Column, ValidateNotNullOrEmpty]
    public ColumnSelector? FrequencyProperty { get; set; }

    /// <summary>
    /// The data as a hashtable of frequency = number of species, or as rows of Frequency and Species.
    /// </summary>
    [Parameter, ValidateNotNull]
    public PSObject? Spectrum { get; set; }

    /// <summary>
    /// SiteRows or SiteColumns for a wide table, which is detected when its headings make it plain. Its sites become
    /// groups or, with <c>-Incidence</c>, sampling units.
    /// </summary>
    [Parameter]
    public SpeciesTableLayout Layout { get; set; }

    /// <summary>Columns to pass over, such as measurements of the sites. Wildcards are allowed.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string[]? ExcludeProperty { get; set; }

    /// <summary>
    /// Counts the sampling units in which each species is present, rather than its individuals. Sizes are then numbers
    /// of units.
    /// </summary>
    [Parameter]
    public SwitchParameter Incidence { get; set; }

    /// <summary>
    /// In a long table, the column that names each row's sampling unit. It implies <c>-Incidence</c>.
    /// </summary>
    [Parameter, Column, ValidateNotNullOrEmpty]
    public ColumnSelector? UnitProperty { get; set; }

    /// <summary>
    /// The number of sampling units, empty ones included, or the column that holds it. It implies <c>-Incidence</c>.
    /// </summary>
    [Parameter, Column, ValidateNotNullOrEmpty]
    public ColumnSelector? UnitCount { get; set; }

    /// <summary>The bootstrap resamples behind the intervals: 200 by default, and 0 for none.</summary>
    [Parameter, ValidateRange(0, 1_000_000)]
    public int Resamples { get; set; } = new DiversityOptions().Resamples;

    private protected sealed override IReadOnlyCollection<string>? NeededColumns => Arguments.NeededColumns;

    private protected SpeciesReader Reader => reader ??= new(Arguments, this);

    private SpeciesArguments Arguments => new()
    {
        Incidence = Incidence || UnitProperty is not null || UnitCount is not null,
        Unit = UnitProperty,
        UnitCount = UnitCount,
        Layout = Layout,
        Exclude = ExcludeProperty ?? [],
        Spectrum = Spectrum,
        Frequency = FrequencyProperty,
        Label = Property,
        Count = CountProperty,
        GroupBy = GroupBy,
    };

    private protected override void Begin()
    {
        base.Begin();
        Arguments.Validate(HasInput);
    }

    private protected sealed override void Consume(Table batch) => Reader.Consume(batch);

    /// <summary>Each group's tally, once all rows are in.</summary>
    private protected List<(string? Group, SpeciesTally Tally)> ReadGroups()
    {
        var groups = Reader.Finish(ToTable);
        if (groups.Count > 0)
        {
            return groups;
        }

        throw Reader.UsedColumns.Length == 0 ? NoRows() : NoCompleteRows(Reader.UsedColumns);
    }

    private protected DiversitySample SampleOf(SpeciesTally tally)
    {
        var sample = new DiversitySample(tally.ToSpectrum(), Arguments.Incidence ? tally.CountUnits() : null);
        sample.Validate();
        return sample;
    }

    private protected DiversityOptions OptionsFor(DiversitySample sample, GroupWork work) => new()
    {
        Resamples = Resamples,
        Level = Level,
        Seed = Seed,
        Stream = sample.Spectrum.Digest().Stream(work.Group),
    };
}
