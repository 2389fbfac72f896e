using BayesPS.Data;
using BayesPS.Data.Runs;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

// How the rows, the two samples or the files become groups.
public sealed partial class CompareBayesGroupCommand
{
    private protected override IEnumerable<string> KeyColumns => [.. Within ?? [], .. PairBy ?? []];

    private protected override bool MayUseRunNames =>
        GroupBy is null || (Within is null && (GroupsAreRunsOfOneSuite || GroupBy[0] == RunLog.Benchmark));

    private bool HasTwoSamples => DifferenceObject is not null;

    /// <summary>Whether each group holds all the tests or benchmarks, which must then be compared one by one.</summary>
    private bool GroupsAreRunsOfOneSuite => HasTwoSamples || GroupBy?.Selectors.All(IsFileOrTime) == true;

    private protected override void Consume(Table batch) => Collect(batch, null);

    private static bool IsFileOrTime(ColumnSelector column) => column.Expression is not null
        || column.Name.Equals(RunLog.FileColumn, StringComparison.OrdinalIgnoreCase)
        || column.Name.Equals(RunLog.TimeColumn, StringComparison.OrdinalIgnoreCase);

    private static Column[] ColumnsOf(Table rows, ColumnList? list) => [.. (list ?? []).Select(rows.Require)];

    /// <summary>The paths in an argument that is all text and no value; otherwise null.</summary>
    private static string[]? PathsIn(PSObject argument)
    {
        object?[] items = [.. (argument.BaseObject as object?[] ?? [argument]).Select(PipedRows.Unwrap)];
        string?[] paths = Array.ConvertAll(items, AsPath);
        return paths.Length > 0 && !paths.Contains(null) ? [.. paths.OfType<string>()] : null;

        // One label is no sample, but several may be.
        string? AsPath(object? item) => item switch
        {
            FileSystemInfo entry => entry.FullName,
            string text when IsLabel(text) && (items.Length == 1 || text.AsSpan().ContainsAny(@"./\*")) => text,
            _ => null,
        };

        static bool IsLabel(string text) =>
            CellText.Parse(text) is { Kind: CellKind.Text } cell && DurationText.Seconds(cell) is null;
    }

    private static string? FileNameOf(PSObject argument) =>
        PathsIn(argument) is [var path] ? System.IO.Path.GetFileName(path.TrimEnd('/', '\\')) : null;

    private void CheckInput()
    {
        // A lone positional argument is the path, as it is for every other command.
        if (ReferenceObject is not null && !HasTwoSamples && !HasInput && PathsIn(ReferenceObject) is { } paths)
        {
            Path = paths;
            ReferenceObject = null;
            MyInvocation.BoundParameters.Remove(nameof(ReferenceObject));
        }

        Refuse(
            (ReferenceObject is not null) != HasTwoSamples,
            "Give both -ReferenceObject and -DifferenceObject, or pipe rows in and name their groups with -GroupBy.");
        Refuse(HasTwoSamples && HasInput, "Give two samples, or rows by the pipeline or -Path, but not both.");
        Refuse(
            HasTwoSamples && GroupBy is not null,
            "The two samples are the groups. For a comparison for each value of a column, give -Within, not -GroupBy.");
        Refuse(GroupName is not null && !HasTwoSamples, "-GroupName names two samples. Rows are named by -GroupBy.");
        Refuse(GroupName is [var first, var second] && first == second, "Give -GroupName two different names.");
    }

    private void ReadTwoSamples()
    {
        if (!HasTwoSamples)
        {
            return;
        }

        string[] names = GroupName ?? DefaultNames();
        bool firstHoldsDurations = ReadSample(ReferenceObject!, nameof(ReferenceObject), names[0]);
        bool secondHoldsDurations = ReadSample(DifferenceObject!, nameof(DifferenceObject), names[1]);
        if (firstHoldsDurations != secondHoldsDurations)
        {
            WriteWarning("One sample holds durations and the other plain numbers, which are taken as seconds.");
        }
    }

    private string[] DefaultNames() => (FileNameOf(ReferenceObject!), FileNameOf(DifferenceObject!)) switch
    {
        ({ Length: > 0 } first, { Length: > 0 } second) when first != second => [first, second],
        _ => ["Reference", "Candidate"],
    };

    /// <summary>Collects one of two samples, and says whether it holds durations.</summary>
    private bool ReadSample(PSObject argument, string parameter, string group)
    {
        string[]? paths = PathsIn(argument);
        FileInfo[] files = [.. ExistingFiles(paths, null).Select(path => new FileInfo(path))];
        try
        {
            if (argument.BaseObject is not System.Collections.ICollection { Count: 0 })
            {
                Reader.StartAnotherTable();
                Collect(ToTable(paths is null ? argument : files), group);
            }
        }
        catch (DataException fault) when (paths is null)
        {
            throw new DataException(fault.ErrorId, $"In -{parameter}: {fault.Message}");
        }

        WarnOfMissing();
        return Samples.Groups.Contains(group)
            ? Reader.HoldsDurations
            : throw new BayesException("NoRows", $"-{parameter} holds no value.");
    }

    private void Collect(Table batch, string? side)
    {
        var runNames = MayUseRunNames ? RunNames.ColumnIn(batch) : null;
        var grouping = GroupBy is null ? runNames : batch.Require(GroupBy);
        if (side is null && grouping is null)
        {
            throw new DataException(
                "ColumnNotChosen", $"Name the column that holds the groups with -GroupBy. {batch.ListColumns()}");
        }

        var rows = CompleteRows(batch, [grouping, .. ColumnsOf(batch, Within), .. ColumnsOf(batch, PairBy)]);
        if (side is null && rows.RowCount < batch.RowCount)
        {
            // A missing value in the first row must not make another group the baseline, and so reverse a gate.
            Samples.AddGroups(grouping!.ToTexts());
        }

        var (values, sizes) = Reader.Read(rows);
        string?[] groups = side is null ? rows.Require(grouping!.Name).ToTexts() : [.. values.Select(_ => side)];
        string?[]? strata = Within is null ? null : SelectedColumns.JoinLabels(ColumnsOf(rows, Within));
        if (Within is null && runNames is not null)
        {
            strata = GroupsAreRunsOfOneSuite ? RunNames.FullNames(rows) : RunNames.ParametersIn(rows);
        }

        GroupColumn ??= side is null ? grouping!.Name : null;
        Samples.Add(values, sizes, groups, strata);
        if (PairBy is not null)
        {
            var keyColumns = ColumnsOf(rows, PairBy);
            Samples.AddKeys(SelectedColumns.JoinLabels(keyColumns), keyColumns[0], groups, strata);
        }
    }

    private void RequireTwoGroups()
    {
        if (Samples.Groups is [var only])
        {
            throw new BayesException(
                "TooFewGroups",
                $"Column '{GroupColumn}' has only one group, '{only}', so there is nothing to compare it with. "
                + "Check -GroupBy, or estimate the one group with Measure-BayesGroup.");
        }

        // Two files that each time one command are compared, whatever the commands are called.
        if (HasTwoSamples && Within is null && Samples.Strata is [{ Cells.Count: 1 } first, { Cells.Count: 1 } second]
            && !first.Cells.Keys.SequenceEqual(second.Cells.Keys))
        {
            var cells = first.Cells.Concat(second.Cells).ToDictionary();
            Samples.Strata.Clear();
            Samples.Strata.Add(new(null, cells));
        }
    }
}
