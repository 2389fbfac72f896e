using BayesPS.Data;
using BayesPS.Data.Runs;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>A command that takes one column of measurements or events, from tables or from files of runs.</summary>
public abstract class MeasurementCmdlet : GroupedCmdlet
{
    private const int MaxWarnings = 12;

    /// <summary>
    /// The column that holds the values, or a script block. A TimeSpan counts as seconds. It may be left out when only
    /// one column fits, and is Seconds for files of runs (Failed under -Family Binomial, Outcome with -Event).
    /// </summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Property { get; set; }

    /// <summary>
    /// Gaussian for a mean, LogNormal for a geometric mean, Binomial for a proportion, Poisson for a rate. By default,
    /// Binomial for true and false, yes and no, 1 and 0, -Event or -Trials; Poisson with -Exposure; else Gaussian.
    /// </summary>
    [Parameter]
    [ValidateSet("Gaussian", "LogNormal", "Binomial", "Poisson")]
    public string? Family { get; set; }

    /// <summary>The column that holds the number of trials in which each row's successes were counted.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Trials { get; set; }

    /// <summary>The column that holds the time, or other amount, over which each row's events were counted.</summary>
    [Parameter]
    [Column]
    [ValidateNotNullOrEmpty]
    public ColumnSelector? Exposure { get; set; }

    /// <summary>The label to count, such as Failed. By default it is true, yes or 1.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Event { get; set; }

    /// <summary>The probability of an interval: 0.95 by default.</summary>
    [Parameter]
    [ValidateRange(0.01, 0.9999)]
    public double Level { get; set; } = 0.95;

    /// <summary>The columns that a command reads besides the values, their sizes and the groups.</summary>
    private protected virtual IEnumerable<string> KeyColumns => [];

    /// <summary>Whether the names of runs may stand in for a parameter that was left out.</summary>
    private protected virtual bool MayUseRunNames => GroupBy is null;

    private protected override IReadOnlyCollection<string>? NeededColumns => Property is null
        ? null
        : [.. NamesOf(Property, Trials, Exposure, GroupBy), .. KeyColumns, .. MayUseRunNames ? RunNames.Columns : []];

    private protected static void RequireFinite(double? value, string parameter)
    {
        if (value is { } number && !double.IsFinite(number))
        {
            throw new BayesException("NotANumber", $"-{parameter} must be a finite number.");
        }
    }

    /// <summary>Checks the parameters, and gives the reader that they describe.</summary>
    private protected MeasurementReader NewReader(double? quantile = null)
    {
        bool Is(string family) => string.Equals(Family, family, StringComparison.OrdinalIgnoreCase);
        Refuse(Trials is not null && Exposure is not null, "Give -Trials for a proportion or -Exposure for a rate.");
        Refuse(Trials is not null && Is("Poisson"), "-Family Poisson takes -Exposure, not -Trials.");
        Refuse(Exposure is not null && Is("Binomial"), "-Family Binomial takes -Trials, not -Exposure.");
        Refuse(
            Event is not null && Trials is not null,
            "-Event counts rows that have a label, and -Trials is for rows that hold counts. Give one of them.");
        Refuse(
            quantile is not null && Family is not null && !Is("Gaussian"),
            $"A quantile assumes no family. Give -Quantile or -Family {Family}, not both.");
        if (quantile is not (null or (> 0 and < 1)))
        {
            throw new BayesException(
                "InvalidQuantile", "-Quantile lies between 0 and 1: give 0.95 for the 95th percentile.");
        }

        return new(this, quantile);
    }

    /// <summary>A folder stands for the files of runs in it.</summary>
    private protected override IEnumerable<string> ExistingFiles(string[]? patterns, string[]? literals)
    {
        var matched = (patterns ?? []).SelectMany(pattern =>
            RunsIn(ProviderPaths.Unescaped(this, pattern)) ?? base.ExistingFiles([pattern], null));
        var named = (literals ?? []).SelectMany(literal =>
            RunsIn(ProviderPaths.Literal(this, literal)) ?? base.ExistingFiles(null, [literal]));
        return matched.Concat(named);

        List<string>? RunsIn(string path) =>
            Directory.Exists(path) ? RunFolder.Files(path, WriteWarning, Cancellation) : null;
    }

    private protected override IEnumerable<Table> ReadTables(InputFile file, ReadOptions options)
    {
        if (Property is null)
        {
            RunFiles.RefuseSummary(file);
        }

        return RunFiles.Read(file, options)?.ToTables(options) ?? base.ReadTables(file, options);
    }

    /// <summary>Writes the first few warnings, and counts the rest.</summary>
    private protected void WriteWarnings(IEnumerable<string> warnings)
    {
        string[] distinct = [.. warnings.Distinct()];
        foreach (string warning in distinct.Take(MaxWarnings))
        {
            WriteWarning(warning);
        }

        if (distinct.Length > MaxWarnings)
        {
            WriteWarning($"There are {distinct.Length - MaxWarnings} more warnings. Each row has its own in Warning.");
        }
    }
}
