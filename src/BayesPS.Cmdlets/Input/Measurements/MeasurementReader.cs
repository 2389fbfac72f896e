using BayesPS.Data;
using BayesPS.Data.Runs;
using BayesPS.Engine;
using BayesPS.Engine.Exact;

namespace BayesPS.Cmdlets;

/// <summary>Reads a command's values batch by batch, checks them, and settles which quantity they give.</summary>
internal sealed class MeasurementReader(MeasurementCmdlet command, double? quantile)
{
    private readonly EventLabels labels = new(command.Event);
    private bool holdsNumbers;
    private bool holdsOnlyZeroAndOne = true;

    /// <summary>The column of values, once a batch has been seen.</summary>
    public string? ValueColumn { get; private set; }

    /// <summary>Whether the latest column of values holds durations.</summary>
    public bool HoldsDurations { get; private set; }

    /// <summary>Whether each row's count will be divided by its size, which then cannot be zero.</summary>
    public bool DividesRows { get; set; }

    private string? SizeColumn => (command.Trials ?? command.Exposure)?.Name;

    private string DefaultRunColumn => command switch
    {
        { Event: not null } => RunLog.Outcome,
        _ when GivenFamily == ValueFamily.Binomial => RunLog.Failed,
        _ => RunLog.Seconds,
    };

    /// <summary>The family that the parameters settle; null if it is left to the values.</summary>
    private ValueFamily? GivenFamily => command switch
    {
        { Family: { } named } => Enum.Parse<ValueFamily>(named, ignoreCase: true),
        _ when quantile is not null => ValueFamily.Gaussian,
        { Exposure: not null } => ValueFamily.Poisson,
        { Trials: not null } => ValueFamily.Binomial,
        _ => null,
    };

    /// <summary>Lets the next batch choose its column afresh.</summary>
    public void StartAnotherTable() => ValueColumn = null;

    /// <summary>The columns of values and sizes in a batch.</summary>
    /// <param name="batch">The rows.</param>
    /// <param name="keys">The columns that have other parts, and so are not taken for the values.</param>
    public Column?[] ColumnsIn(Table batch, IReadOnlyCollection<Column?> keys)
    {
        var sizes = SizeColumn is null ? null : batch.Require(SizeColumn);
        bool areRuns = RunLog.NameColumnAmong(batch.Names) is not null;
        string? name = command.Property?.Name ?? ValueColumn ?? (areRuns ? DefaultRunColumn : null);
        var values = batch.Choose(
            name, nameof(command.Property), column => column != sizes && !keys.Contains(column) && Fits(column));
        bool isDuration = values.HoldsDurations || (areRuns && values.Name == RunLog.Seconds);
        HoldsDurations = isDuration || (ValueColumn is not null && HoldsDurations);
        ValueColumn = values.Name;
        return [values, sizes];
    }

    /// <summary>The values of complete rows, and their trials or exposures if events are counted in those.</summary>
    public (double[] Values, double[]? Sizes) Read(Table rows)
    {
        var column = rows.Require(ValueColumn!);
        var family = GivenFamily;
        double[] values = ReadValues(column, family is ValueFamily.Binomial or ValueFamily.Poisson);
        bool areMeasurements = family is ValueFamily.Gaussian or ValueFamily.LogNormal;
        double[]? sizes = SizeColumn is null ? null : ReadSizes(rows.Require(SizeColumn), values, areMeasurements);
        if (sizes is not null && areMeasurements)
        {
            values = [.. values.Zip(sizes, (count, size) => count / size)];
            sizes = null;
        }

        int first = family == ValueFamily.LogNormal ? Array.FindIndex(values, value => value <= 0) : -1;
        if (first >= 0)
        {
            throw column.Fault(
                first,
                "NotPositive",
                $"{column.ToTexts()[first]} has no logarithm, and -Family LogNormal needs positive values. "
                + "Leave out -Family, or such rows.");
        }

        int other = holdsOnlyZeroAndOne ? Array.FindIndex(values, value => value is not (0 or 1)) : -1;
        holdsOnlyZeroAndOne &= other < 0;
        if (family == ValueFamily.Binomial && sizes is null && other >= 0)
        {
            throw column.Fault(
                other,
                "InvalidCount",
                $"{values[other]} is neither 0 nor 1. Name the column of trials with -Trials, or the value to count "
                + "with -Event.");
        }

        return (values, sizes);
    }

    /// <summary>The quantity, once every row has been read.</summary>
    public Measurand Finish(Action<string> warn)
    {
        labels.Check(ValueColumn!, warn);
        if (labels.Event is not null && !holdsOnlyZeroAndOne && SizeColumn is null)
        {
            throw new DataException(
                "MixedValues",
                $"Column '{ValueColumn}' holds both true or false and numbers other than 0 and 1. Give one kind.");
        }

        bool areDurations = HoldsDurations && command.Event is null;
        bool isTwoValued = holdsOnlyZeroAndOne && !areDurations;
        var family = GivenFamily ?? (isTwoValued ? ValueFamily.Binomial : ValueFamily.Gaussian);
        bool countsOnes = family == ValueFamily.Binomial && SizeColumn is null;
        return new()
        {
            Family = family,
            Quantile = quantile,
            Event = labels.Event ?? (countsOnes ? "1" : null),
            IsDuration = areDurations && family is ValueFamily.Gaussian or ValueFamily.LogNormal,
        };
    }

    /// <summary>The context of a result, with the column that was read.</summary>
    public FitContext Describe(FitContext context) =>
        context with { Columns = new Dictionary<string, string> { [nameof(command.Property)] = ValueColumn! } };

    private bool Fits(Column column) => command.Event is null
        ? column.HoldsNumbers || column.HoldsDurations || EventLabels.HoldsYesOrNo(column)
        : !column.HoldsNumbers;

    private double[] ReadValues(Column column, bool areCounts)
    {
        bool mayBeLabels = !column.HoldsNumbers && !column.HoldsDurations
            && (!holdsNumbers || EventLabels.HoldsYesOrNo(column));
        if ((command.Event is not null || mayBeLabels) && labels.TryRead(column) is { } events)
        {
            return events;
        }

        holdsNumbers = true;
        return areCounts ? column.ToCounts() : column.ToNumbers();
    }

    private double[] ReadSizes(Column column, double[] counts, bool areMeasurements)
    {
        bool areTrials = command.Trials is not null;
        double[] sizes = areTrials ? column.ToCounts() : column.ToNumbers();
        for (int row = 0; row < sizes.Length; row++)
        {
            if (areTrials && counts[row] > sizes[row])
            {
                throw column.Fault(row, "TooManySuccesses", $"{sizes[row]} trials but {counts[row]} successes.");
            }

            bool mayBeZero = counts[row] == 0 && !areMeasurements && !DividesRows;
            if (sizes[row] < 0 || (sizes[row] == 0 && !mayBeZero))
            {
                throw column.Fault(
                    row, "InvalidExposure", $"{sizes[row]} is not positive. Correct it, or leave the row out.");
            }
        }

        return sizes;
    }
}
