using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>Sorts what comes down a pipeline into models' reports and tables, in the order first seen.</summary>
/// <param name="maxRows">The most rows that a table shows.</param>
internal sealed class ResultCollector(int maxRows)
{
    /// <summary>More runs than this of one model on one column, as from a loop, share one section.</summary>
    private const int MaxRuns = 4;

    /// <summary>With more sections than this for one model, so do those of different columns.</summary>
    private const int MaxSections = 12;

    /// <summary>The most groups in a section that get charts of their own.</summary>
    private const int MaxPictured = 4;

    private readonly List<Run> runs = [];
    private readonly List<(int Place, string Kind, RowTable Table)> tables = [];
    private readonly Dictionary<string, Run> latestRuns = [];
    private readonly HashSet<object> seen = new(ReferenceEqualityComparer.Instance);

    public int MaxRows => maxRows;

    private int NextPlace => runs.Count + tables.Count;

    /// <summary>Takes an engine's result. Rows that share one, such as categories, bring it in once.</summary>
    public void Add(object result, FitContext context)
    {
        if (seen.Add(result))
        {
            RunFor(result.GetType(), context).Results.Add(new(result, context));
        }
    }

    /// <summary>Takes any other row. It joins the latest table of its kind and columns, or starts one.</summary>
    /// <param name="heading">The heading that our own kinds of row have; null for the user's.</param>
    public void AddRow(string kind, string? heading, IReadOnlyList<string> columns, Func<string, object?> read)
    {
        var table = tables.FindLast(entry => entry.Kind == kind && entry.Table.Suits(columns)).Table;
        if (table is null)
        {
            string byColumns = columns is ["Value"] ? "Values" : $"Table of {Wording.List(columns, 4)}";
            table = new RowTable(heading ?? byColumns, maxRows) { DropsEmptyColumns = heading is not null };
            tables.Add((NextPlace, kind, table));
        }

        table.Add(columns, read);
    }

    /// <summary>All the results together, for one picture.</summary>
    public ModelReport ToReport(CancellationToken cancellation)
    {
        if (runs.DistinctBy(run => run.Model).Count() != 1)
        {
            throw new BayesException(
                "MixedResults",
                "One picture shows one model, but results of several came in. "
                    + "Export them one model at a time, or use Export-BayesReport.");
        }

        return ReportOf(runs, cancellation);
    }

    public IReadOnlyList<Section> ToSections(PictureOptions options)
    {
        options = options with { MaxGroups = MaxPictured };
        var described = runs.GroupBy(run => run.Model)
            .SelectMany(DivideIntoSections)
            .Select(
                together => (together[0].Place, Section: ReportOf(together, options.Cancellation).Describe(options)));
        var tabulated = tables.Select(entry => (entry.Place, Section: entry.Table.ToSection()));
        return [.. described.Concat(tabulated).OrderBy(entry => entry.Place).Select(entry => LimitRows(entry.Section))];
    }

    private static Run[][] DivideIntoSections(IEnumerable<Run> ofOneModel)
    {
        var byColumn = ofOneModel.GroupBy(run => run.Results[0].Context.Measured);
        Run[][] sections = [.. byColumn.SelectMany(same => same.Count() > MaxRuns ? [[.. same]] : same.Chunk(1))];
        return sections.Length > MaxSections ? [[.. ofOneModel]] : sections;
    }

    private static ModelReport ReportOf(IReadOnlyList<Run> together, CancellationToken cancellation) =>
        ReportCatalog.Create([.. together.SelectMany(run => run.Results)], cancellation);

    private Section LimitRows(Section section) =>
        section with { Tables = [.. section.Tables.Select(table => table.Limit(maxRows))] };

    /// <summary>The groups of one run have the same columns and arguments, and never repeat a name.</summary>
    private Run RunFor(Type model, FitContext context)
    {
        string key = string.Join(
            '\0', [model.Name, context.GroupBy, .. context.Columns.Values, .. context.Arguments.Values]);
        if (context.Group is not null && latestRuns.TryGetValue(key, out var latest)
            && latest.Groups.Add(context.Group))
        {
            return latest;
        }

        var run = new Run(NextPlace, model, [], [context.Group]);
        runs.Add(run);
        if (context.Group is not null)
        {
            latestRuns[key] = run;
        }

        return run;
    }

    /// <summary>The results of one call of a command.</summary>
    private sealed record Run(int Place, Type Model, List<CollectedResult> Results, HashSet<string?> Groups);
}
