using System.Text.Json;
using System.Text.Json.Serialization;

namespace BayesPS.Cmdlets;

/// <summary>What is saved of one fit.</summary>
internal record SavedContent<TResult>(
    [property: JsonPropertyName("Context")] FitContext Context,
    [property: JsonPropertyName("Result")] TResult Result);

/// <summary>How one type of row is saved and rebuilt. A result that comes out as several rows is saved once, with their numbers.</summary>
internal abstract class SavedKind(string name, Type rowType)
{
    protected static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false), new CellConverter() },
    };

    public string Name => name;

    public Type RowType => rowType;

    /// <summary>The engine's result, which the rows of one fit share.</summary>
    public abstract object ResultOf(object row);

    /// <summary>Which of its result's rows this is, from 0.</summary>
    public abstract int NumberOf(object row);

    public abstract JsonElement Save(object row);

    public abstract object[] Restore(JsonElement content, string checksum, int[] rows);
}

internal sealed class SavedKind<TRow, TResult, TContent>(string name, Func<TRow, TContent> save, Func<TContent, int, TRow> restore, Func<TRow, int>? numberOf = null)
    : SavedKind(name, typeof(TRow))
    where TRow : class
    where TResult : class
    where TContent : SavedContent<TResult>
{
    private const int RememberedResults = 4096;

    // Rows that crossed from another process one by one must share their result again, or a report would repeat it.
    private readonly Dictionary<string, WeakReference<TResult>> restored = [];

    public override object ResultOf(object row) => save((TRow)row).Result;

    public override int NumberOf(object row) => numberOf?.Invoke((TRow)row) ?? 0;

    public override JsonElement Save(object row) => JsonSerializer.SerializeToElement(save((TRow)row), Json);

    public override object[] Restore(JsonElement content, string checksum, int[] rows)
    {
        var saved = content.Deserialize<TContent>(Json) ?? throw new JsonException("The fit is empty.");
        var shared = numberOf is null ? saved : saved with { Result = Share(checksum, saved.Result) };
        return [.. rows.Select(row => restore(shared, row))];
    }

    private TResult Share(string checksum, TResult result)
    {
        lock (restored)
        {
            if (restored.TryGetValue(checksum, out var earlier) && earlier.TryGetTarget(out var same))
            {
                return same;
            }

            if (restored.Count == RememberedResults)
            {
                restored.Clear();
            }

            restored[checksum] = new(result);
            return result;
        }
    }
}
