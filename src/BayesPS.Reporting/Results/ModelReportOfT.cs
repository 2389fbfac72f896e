using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>
/// The report of results of type <typeparamref name="T"/>, which <see cref="ReportCatalog"/> finds by that type.
/// It names the groups, gathers their warnings, and lists the commands that repeat them.
/// </summary>
internal abstract class ModelReport<T> : ModelReport
    where T : IFitResult
{
    private const int MaxWarnings = 6;
    private const int MaxNamesInWarning = 5;
    private const int MaxCommands = 1000;

    /// <summary>Whether each result is of a different column, which then names it.</summary>
    private readonly bool byColumn;

    protected ModelReport(IReadOnlyList<CollectedResult> results)
    {
        byColumn = results.Count > 1
            && results.All(item => item.Context is { Group: null, Measured: not null })
            && results.DistinctBy(item => item.Context.Measured).Count() == results.Count;
        Items = Label(results);
    }

    protected IReadOnlyList<Analysis<T>> Items { get; }

    protected bool IsSingle => Items.Count == 1;

    /// <summary>What the labels name: the grouping column, or failing that Group, Column or Run.</summary>
    protected string Noun
    {
        get
        {
            if (Shared(item => item.Context.Pair is null ? item.Context.GroupBy : "Pair") is { } column)
            {
                return column;
            }

            if (byColumn)
            {
                return "Column";
            }

            return Items.Any(item => item.Context.Group is not null) ? "Group" : "Run";
        }
    }

    /// <summary>"5 groups", or "5 runs" when they were fitted one by one.</summary>
    protected string Tally => Wording.Count(Items.Count, Items[0].Context switch
    {
        _ when byColumn => "column",
        { Pair: not null } => "pair",
        _ when Items.All(item => item.Context.Group is not null) => "group",
        _ => "run",
    });

    /// <summary>The column of labels, which one result alone does without.</summary>
    protected TextColumn? LabelColumn => IsSingle ? null : TextColumn.Words(Noun);

    /// <summary>The sentence that must go before a finding which rests on a fit that failed its checks.</summary>
    protected string Caution
    {
        get
        {
            int failed = Items.Count(item => !item.Result.Converged);
            if (failed == 0)
            {
                return "";
            }

            string whose = failed == 1 ? "its" : "their";
            return IsSingle
                ? "This fit did not converge, so its figures are not to be relied on. "
                : $"Of the {Tally}, {Wording.Whole(failed)} did not converge, "
                    + $"and {whose} figures are not to be relied on. ";
        }
    }

    public sealed override Section Describe(PictureOptions options)
    {
        var section = AddWarnings(DescribeResults(options));
        return section with { Title = section.Title + TitleSuffix(), Commands = Commands() };
    }

    protected abstract Section DescribeResults(PictureOptions options);

    /// <summary>
    /// The command that gives this result again, with the settings that were left to their defaults.
    /// Other arguments that were given, and -GroupBy, are added to it.
    /// </summary>
    protected abstract CommandLine Repeat(Analysis<T> item);

    /// <summary>The value that all the results agree on, or null.</summary>
    protected string? Shared(Func<Analysis<T>, string?> read)
    {
        string?[] values = [.. Items.Select(read).Distinct().Take(2)];
        return values.Length == 1 ? values[0] : null;
    }

    /// <summary>The levels of the intervals; results made one by one may differ in theirs.</summary>
    protected string Levels(Func<T, double> read) =>
        string.Join(" or ", Items.Select(item => read(item.Result)).Distinct().Order().Select(Wording.Level));

    /// <summary>"runs from 820 (768 to 872) for Experiment 4 to 909 (856 to 962) for Experiment 1".</summary>
    protected string Spread(Func<T, Interval> read)
    {
        var known = Items.Select(item => (item.Name, Value: read(item.Result)))
            .Where(item => item.Value.Estimate is not null)
            .OrderBy(item => item.Value.Estimate)
            .ToArray();
        if (known.Length == 0)
        {
            return "has no estimate";
        }

        var lowest = known[0];
        var highest = known[^1];
        return lowest.Value.Estimate == highest.Value.Estimate
            ? $"is {lowest.Value} for {Wording.List(known.Select(item => item.Name))}"
            : $"runs from {lowest.Value} for {lowest.Name} to {highest.Value} for {highest.Name}";
    }

    /// <summary>Charts for each of the first few results, named in their titles.</summary>
    protected Picture EachOf(PictureOptions options, Func<Analysis<T>, IEnumerable<Chart>> draw)
    {
        var charts = new List<Chart>();
        foreach (var item in Items.Take(options.MaxGroups))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            charts.AddRange(draw(item).Select(chart => Named(chart, item)));
        }

        return new(charts, OnlyFirst(options.MaxGroups));
    }

    protected Chart Named(Chart chart, Analysis<T> item)
    {
        if (!IsSingle || item.Context.Group is not null)
        {
            chart.Title += $" · {TextMetrics.Shorten(item.Name, 220)}";
        }

        return chart;
    }

    protected string? OnlyFirst(int shown) => Items.Count <= shown
        ? null
        : $"Only the first {shown} of the {Tally} are drawn one by one. "
            + "To see others, pick them with Where-Object and pipe them to Export-BayesPlot.";

    private List<Analysis<T>> Label(IReadOnlyList<CollectedResult> results)
    {
        var runsOfGroup = results.CountBy(item => item.Context.Group ?? "").ToDictionary();
        var runsSoFar = new Dictionary<string, int>();
        var items = new List<Analysis<T>>();
        foreach (var (result, context) in results)
        {
            string group = context.Group ?? "";
            int run = runsSoFar.GetValueOrDefault(group) + 1;
            runsSoFar[group] = run;
            string label = context.Group switch
            {
                null when byColumn => context.Measured!,
                null => $"Run {run}",
                _ when runsOfGroup[group] > 1 => $"{group} (run {run})",
                _ => group,
            };
            bool isValueOfColumn = context is { Group: not null, GroupBy: not null, Pair: null };
            items.Add(new((T)result, context, label, isValueOfColumn ? $"{context.GroupBy} {label}" : label));
        }

        return items;
    }

    private string TitleSuffix()
    {
        if (IsSingle)
        {
            return Items[0].Context.Group is null ? "" : $", {Items[0].Name}";
        }

        return Shared(item => item.Context.GroupBy) is { } column ? $" by {column}" : "";
    }

    /// <summary>A few warnings stand as sentences; many become a table.</summary>
    private Section AddWarnings(Section section)
    {
        var warnings = Items.SelectMany(item => item.Result.Warnings.Select(text => (Item: item, Text: text)))
            .ToArray();
        var namesByText = warnings.GroupBy(warning => warning.Text, warning => warning.Item.Name).ToArray();
        bool areFew = namesByText.Length <= MaxWarnings && namesByText.All(names => names.Count() <= MaxNamesInWarning);
        if (IsSingle || areFew)
        {
            var sentences = namesByText.Select(names => IsSingle ? names.Key : $"{Wording.List(names)}: {names.Key}");
            return section with { Warnings = [.. sentences, .. section.Warnings] };
        }

        int warned = warnings.DistinctBy(warning => warning.Item.Label).Count();
        string summary = $"There are warnings for {Wording.Whole(warned)} of the {Tally}; the last table lists them. "
            + $"The first is for {warnings[0].Item.Name}: {warnings[0].Text}";
        var table = TextTable.Of(
            "The warnings.",
            warnings,
            (LabelColumn, row => row.Item.Label),
            (TextColumn.Words("Warning"), row => row.Text));
        return section with { Warnings = [summary, .. section.Warnings], Tables = [.. section.Tables, table] };
    }

    private List<string> Commands()
    {
        var namesByCommand = Items.GroupBy(FullCommand, item => item.Name).ToArray();
        if (namesByCommand.Length == 1)
        {
            return [namesByCommand[0].Key];
        }

        List<string> lines =
        [
            .. namesByCommand.Take(MaxCommands).Select(names => $"{names.Key}  # {Wording.List(names)}"),
        ];
        if (namesByCommand.Length > MaxCommands)
        {
            lines.Add($"# and {Wording.Whole(namesByCommand.Length - MaxCommands)} more");
        }

        return lines;
    }

    private string FullCommand(Analysis<T> item) => Repeat(item)
        .AddGiven(item.Context, [.. item.Context.Arguments.Keys.Order(StringComparer.Ordinal)])
        .Add("GroupBy", item.Context.GroupBy)
        .ToString();
}
