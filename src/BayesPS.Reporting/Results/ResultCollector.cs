using BayesPS.Engine;
using BayesPS.Engine.Categorical;
using BayesPS.Engine.Directional;
using BayesPS.Engine.Normal;
using BayesPS.Engine.Spatial;
using BayesPS.Engine.Species;

namespace BayesPS.Reporting;

/// <summary>Sorts what comes down a pipeline into subjects and tables, in the order first seen.</summary>
/// <param name="maxRows">The most rows that a table shows.</param>
internal sealed class ResultCollector(int maxRows)
{
    /// <summary>With more runs than this of one model on one column, as from a loop, they are set side by side in one section.</summary>
    private const int MaxRuns = 4;

    /// <summary>With more sections than this for one model, so are those of different columns.</summary>
    private const int MaxSections = 12;

    /// <summary>The most groups in a section that get charts of their own.</summary>
    private const int MaxPictured = 4;

    private readonly List<Batch> batches = [];
    private readonly List<(int Place, string Kind, RowTable Table)> tables = [];
    private readonly Dictionary<string, Batch> open = [];
    private readonly HashSet<object> seen = new(ReferenceEqualityComparer.Instance);

    /// <summary>Takes an engine's result. Rows that share one, such as the categories of an analysis, bring it in once.</summary>
    public void Add(object result, FitContext context)
    {
        if (!seen.Add(result))
        {
            return;
        }

        // The groups of one run have the same columns and arguments, and never repeat a name.
        string key = string.Join('\0', [result.GetType().Name, origin.GroupBy, .. origin.Columns.Values, .. origin.Arguments.Values]);
        if (origin.Group is null || !open.TryGetValue(key, out var batch) || !batch.Groups.Add(origin.Group))
        {
            batches.Add(batch = new Batch(batches.Count + tables.Count, result.GetType(), [], [origin.Group]));
            if (origin.Group is not null)
            {
                open[key] = batch;
            }
        }

        batch.Results.Add((result, origin));
    }

    /// <summary>Takes any other row. It joins the latest table of its <paramref name="kind"/> that has the same columns, or starts one.</summary>
    /// <param name="heading">The heading that our own kinds of row have; null for the user's.</param>
    public void AddRow(string kind, string? heading, IReadOnlyList<string> columns, Func<string, object?> read)
    {
        var table = tables.FindLast(entry => entry.Kind == kind && entry.Table.Suits(columns)).Table;
        if (table is null)
        {
            table = new RowTable(heading ?? (columns is ["Value"] ? "Values" : $"Table of {Wording.List(columns, 4)}"), maxRows) { DropsEmptyColumns = heading is not null };
            tables.Add((batches.Count + tables.Count, kind, table));
        }

        table.Add(columns, read);
    }

    /// <summary>All the results as one subject, for one picture.</summary>
    public ModelReport ToReport() => batches.DistinctBy(batch => batch.Model).Count() == 1
        ? SubjectOf(batches)
        : throw new BayesException("MixedResults", "One picture shows one model, but results of several came in. Export them one model at a time, or use Export-BayesReport.");

    public IReadOnlyList<Section> ToSections(PictureOptions options)
    {
        var described = batches.GroupBy(batch => batch.Model)
            .SelectMany(Divide)
            .Select(together => (together[0].Place, Section: SubjectOf(together).Describe(options with { MaxGroups = MaxPictured })));
        return [.. described.Concat(tables.Select(entry => (entry.Place, Section: entry.Table.ToSection())))
            .OrderBy(entry => entry.Place)
            .Select(entry => entry.Section with { Tables = [.. entry.Section.Tables.Select(table => table.Limit(maxRows))] })];
    }

    /// <summary>One model's runs, divided into sections.</summary>
    private static Batch[][] Divide(IEnumerable<Batch> runs)
    {
        Batch[][] sections = [.. runs.GroupBy(run => run.Results[0].Context.Measured).SelectMany(column => column.Count() > MaxRuns ? [[.. column]] : column.Chunk(1))];
        return sections.Length > MaxSections ? [[.. runs]] : sections;
    }

    private static ModelReport SubjectOf(IReadOnlyList<Batch> together)
    {
        var results = together.SelectMany(batch => batch.Results);
        return together[0].Results[0].Result switch
        {
            CategoricalResult => new CategoricalReport(results),
            NormalResult => new NormalReport(results),
            PitmanYorResult => new SpeciesReport(results),
            FisherSummary => new MeanDirectionReport(results),
            VmfMixtureResult => new MixtureReport(results),
            MeanDirectionResult => new DirectionTestReport(results),
            SglmmResult => new SpatialReport(results),
            var other => throw new BayesException("ResultNotSupported", $"There are no pictures or report sections for a {other.GetType().Name}."),
        };
    }

    private sealed record Batch(int Place, Type Model, List<(object Result, Origin Origin)> Results, HashSet<string?> Groups);
}
