using System.Text.Json;
using System.Text.Json.Serialization;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>What is saved of one result. A kind that saves more derives a record from this one.</summary>
internal record SavedContent<TResult>(
    [property: JsonPropertyName("Context")] FitContext Context,
    [property: JsonPropertyName("Result")] TResult Result);

/// <summary>How one type of row is saved and rebuilt.</summary>
/// <param name="name">The Kind in a saved file. Once released, it never changes.</param>
internal abstract class ResultKind(string name)
{
    public string Name => name;

    /// <summary>The kind of a result that comes out as one row.</summary>
    public static ResultKind OneRow<TResult>(string name, Func<TResult, FitContext, IResultRow> create)
        where TResult : class, IFitResult =>
        new ResultKind<TResult, SavedContent<TResult>>(
            name, Content<TResult>, (saved, _) => create(saved.Result, saved.Context), hasManyRows: false);

    /// <summary>The kind of a result that comes out as several rows, each made from its index.</summary>
    public static ResultKind ManyRows<TResult>(string name, Func<TResult, FitContext, int, IResultRow> create)
        where TResult : class, IFitResult =>
        new ResultKind<TResult, SavedContent<TResult>>(
            name, Content<TResult>, (saved, index) => create(saved.Result, saved.Context, index), hasManyRows: true);

    /// <summary>The content that all the rows of this row's result share.</summary>
    public abstract JsonElement Save(IResultRow row);

    public abstract IResultRow[] Restore(JsonElement content, string checksum, int[] indices);

    private static SavedContent<TResult> Content<TResult>(IResultRow row) => new(row.Context, (TResult)row.Result);
}

internal sealed class ResultKind<TResult, TContent>(
    string name,
    Func<IResultRow, TContent> save,
    Func<TContent, int, IResultRow> restore,
    bool hasManyRows) : ResultKind(name)
    where TResult : class, IFitResult
    where TContent : SavedContent<TResult>
{
    private const int MaxRemembered = 4096;

    // Rows that crossed from another process one by one must share their result again, or a report would repeat it.
    private readonly Dictionary<string, WeakReference<TResult>> restored = [];

    public override JsonElement Save(IResultRow row) => JsonSerializer.SerializeToElement(save(row), SavedJson.Options);

    public override IResultRow[] Restore(JsonElement content, string checksum, int[] indices)
    {
        var saved = content.Deserialize<TContent>(SavedJson.Options) ?? throw new JsonException("The fit is empty.");
        if (hasManyRows)
        {
            saved = saved with { Result = Share(checksum, saved.Result) };
        }

        return [.. indices.Select(index => restore(saved, index))];
    }

    private TResult Share(string checksum, TResult result)
    {
        lock (restored)
        {
            if (restored.TryGetValue(checksum, out var earlier) && earlier.TryGetTarget(out var same))
            {
                return same;
            }

            if (restored.Count == MaxRemembered)
            {
                restored.Clear();
            }

            restored[checksum] = new(result);
            return result;
        }
    }
}
