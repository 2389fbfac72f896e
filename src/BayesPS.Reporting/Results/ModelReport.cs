using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>One or more results of a model, which are pictured and described together.</summary>
internal abstract class ModelReport
{
    /// <summary>The pictures that it has, the main one first.</summary>
    public abstract IReadOnlyList<string> Kinds { get; }

    /// <summary>What the results are, such as "a species fit".</summary>
    protected abstract string What { get; }

    public abstract Section Describe(PictureOptions options);

    /// <summary>The kind asked for, whatever its case. With none, it is the first that has a use for the options given.</summary>
    public string ChooseKind(string? asked, PictureOptions options) => asked is null
        ? Kinds.FirstOrDefault(kind => !options.UnusedBy(kind).Any(), Kinds[0])
        : Kinds.FirstOrDefault(kind => kind.Equals(asked, StringComparison.OrdinalIgnoreCase))
            ?? throw new BayesException("KindNotAvailable", $"There is no {asked} picture of {What}. Its kinds are {Wording.List(Kinds, int.MaxValue)}.");

    /// <summary>Draws one of <see cref="Kinds"/>.</summary>
    public abstract Picture Draw(string kind, PictureOptions options);
}

/// <summary>What all models share: naming the groups, gathering their warnings, and the commands that repeat them.</summary>
internal abstract class ModelReport<T> : ModelReport
{
    private const int MaxWarnings = 6;
    private const int MaxCommands = 1000;

    /// <summary>Whether each result is of a different column, which then names it.</summary>
    private readonly bool byColumn;

    protected ModelReport(IReadOnlyList<CollectedResult> results)
    {
        var all = results.ToArray();
        var repeats = all.CountBy(item => item.Context.Group ?? "").ToDictionary();
        var seen = new Dictionary<string, int>();
        byColumn = all.Length > 1 && all.All(item => item.Context is { Group: null, Measured: not null }) && all.DistinctBy(item => item.Context.Measured).Count() == all.Length;
        Items = [.. all.Select(item =>
        {
            var (group, column, _) = item.Context;
            int run = seen[group ?? ""] = seen.GetValueOrDefault(group ?? "") + 1;
            string label = byColumn ? item.Context.Measured! : group is null ? $"Run {run}" : repeats[group] > 1 ? $"{group} (run {run})" : group;
            return new Analysis<T>((T)item.Result, item.Context, label, group is null || column is null || item.Context.Pair is not null ? label : $"{column} {label}");
        })];
    }

    protected IReadOnlyList<Analysis<T>> Items { get; }

    protected bool IsSingle => Items.Count == 1;

    /// <summary>What the labels name: the grouping column, or failing that Group, Column or Run.</summary>
    protected string Noun => Shared(item => item.Context.Pair is null ? item.Context.GroupBy : "Pair") ?? (Items.Any(item => item.Context.Group is not null) ? "Group" : byColumn ? "Column" : "Run");

    /// <summary>"5 groups", or "5 runs" when they were fitted one by one.</summary>
    protected string Tally => Wording.Count(Items.Count, byColumn ? "column" : Items[0].Context.Pair is not null ? "pair" : Items.All(item => item.Context.Group is not null) ? "group" : "run");

    /// <summary>The column of labels, which one result alone does without.</summary>
    protected TextColumn? LabelColumn => IsSingle ? null : TextColumn.Words(Noun);

    public sealed override Section Describe(PictureOptions options)
    {
        var section = DescribeResults(options);
        var warnings = Items.SelectMany(item => WarningsOf(item.Result).Select(text => (Item: item, Text: text))).ToArray();
        string[] sentences = [.. warnings.GroupBy(warning => warning.Text, warning => warning.Item.Name).Select(same => IsSingle ? same.Key : $"{Wording.List(same)}: {same.Key}")];
        if (!IsSingle && (sentences.Length > MaxWarnings || warnings.CountBy(warning => warning.Text).Any(same => same.Value > 5)))
        {
            sentences = [$"There are warnings for {Wording.Whole(warnings.DistinctBy(warning => warning.Item.Label).Count())} of the {Tally}; the last table lists them. The first is for {warnings[0].Item.Name}: {warnings[0].Text}"];
            section = section with { Tables = [.. section.Tables, TextTable.Of("The warnings.", warnings, (LabelColumn, row => row.Item.Label), (TextColumn.Words("Warning"), row => row.Text))] };
        }

        string suffix = IsSingle && Items[0].Context.Group is not null ? $", {Items[0].Name}" : !IsSingle && Shared(item => item.Context.GroupBy) is { } column ? $" by {column}" : "";
        return section with { Title = section.Title + suffix, Warnings = [.. sentences, .. section.Warnings], Commands = Commands() };
    }

    protected abstract Section DescribeResults(PictureOptions options);

    protected abstract IEnumerable<string> WarningsOf(T result);

    /// <summary>The command that gives this result again, with the settings that were left to their defaults. Other arguments that were given, and -GroupBy, are added to it.</summary>
    protected abstract CommandLine Repeat(Analysis<T> item);

    /// <summary>The value that all the results agree on, or null.</summary>
    protected string? Shared(Func<Analysis<T>, string?> read) => Items.Select(read).Distinct().Take(2).ToArray() is [var only] ? only : null;

    /// <summary>The levels of the intervals; results made one by one may differ in theirs.</summary>
    protected string Levels(Func<T, double> read) => string.Join(" or ", Items.Select(item => read(item.Result)).Distinct().Order().Select(Wording.Level));

    /// <summary>The sentence that must go before a finding which rests on a fit that failed its checks.</summary>
    protected string Caution(Func<T, bool> converged) => Items.Count(item => !converged(item.Result)) switch
    {
        0 => "",
        _ when IsSingle => "This fit did not converge, so its figures are not to be relied on. ",
        var failed => $"Of the {Tally}, {Wording.Whole(failed)} did not converge, and {(failed == 1 ? "its" : "their")} figures are not to be relied on. ",
    };

    /// <summary>"runs from 820 (768 to 872) for Experiment 4 to 909 (856 to 962) for Experiment 1".</summary>
    protected string Spread(Func<T, Interval> read)
    {
        var known = Items.Select(item => (item.Name, Value: read(item.Result))).Where(item => item.Value.Estimate is not null).OrderBy(item => item.Value.Estimate).ToArray();
        return known.Length == 0 ? "has no estimate"
            : known[0].Value.Estimate == known[^1].Value.Estimate ? $"is {known[0].Value} for {Wording.List(known.Select(item => item.Name))}"
            : $"runs from {known[0].Value} for {known[0].Name} to {known[^1].Value} for {known[^1].Name}";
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
        chart.Title += IsSingle && item.Context.Group is null ? "" : $" · {TextMetrics.Shorten(item.Name, 220)}";
        return chart;
    }

    protected string? OnlyFirst(int shown) =>
        Items.Count > shown ? $"Only the first {shown} of the {Tally} are drawn one by one. To see others, pick them with Where-Object and pipe them to Export-BayesPlot." : null;

    private string[] Commands()
    {
        var lines = Items.GroupBy(item => Repeat(item).AddGiven(item.Context, [.. item.Context.Arguments.Keys.Order(StringComparer.Ordinal)]).Add("GroupBy", item.Context.GroupBy).ToString(), item => item.Name).ToArray();
        return lines.Length == 1
            ? [lines[0].Key]
            : [.. lines.Take(MaxCommands).Select(line => $"{line.Key}  # {Wording.List(line)}"), .. lines.Length > MaxCommands ? [$"# and {Wording.Whole(lines.Length - MaxCommands)} more"] : Array.Empty<string>()];
    }
}
