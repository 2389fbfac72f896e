using System.Buffers;

namespace BayesPS.Data;

/// <summary>What a first pass over a JSON document's top-level object shows of its shape.</summary>
internal sealed class JsonOutline
{
    private const int SampledObjects = 20;
    private const int SampledMembers = 200;

    private static readonly SearchValues<char> IndexCharacters = SearchValues.Create("0123456789-.:TZ ");

    private readonly List<List<(string Key, Cell Value)>> innerSamples = [];
    private long objects;
    private bool keysAreIndex = true;

    /// <summary>Reads the object at hand to its end.</summary>
    public JsonOutline(JsonScanner json)
    {
        json.Enter();
        for (; json.NextKey() is { } key; Members++)
        {
            keysAreIndex &= IsIndexKey(key);
            KeysCountFromZero &= CountsFromZero(key, Members);
            HasName |= key == "name";
            objects += json.Peek() == '{' ? 1 : 0;
            if (json.Peek() == '[' && Arrays.Count <= Limits.Columns)
            {
                Arrays.Add(ReadArray(json, key));
            }
            else if (json.Peek() == '{' && innerSamples.Count < SampledObjects)
            {
                innerSamples.Add(SampleObject(json));
            }
            else
            {
                json.SkipValue();
            }
        }
    }

    public long Members { get; }

    /// <summary>The members that are arrays.</summary>
    public List<JsonArray> Arrays { get; } = [];

    /// <summary>Whether the keys are pandas's default index: 0, 1, 2 and so on.</summary>
    public bool KeysCountFromZero { get; } = true;

    public bool HasName { get; }

    public bool HoldsOnlyObjects => Members > 0 && objects == Members;

    /// <summary>Whether it is a pandas series: values under the numbers or dates of an index.</summary>
    public bool IsSeries => keysAreIndex && Members > 1 && objects == 0 && Arrays.Count == 0;

    public static bool CountsFromZero(ReadOnlySpan<char> key, long place) =>
        long.TryParse(key, out long number) && number == place;

    public JsonArray? Find(string name) => Arrays.Find(array => array.Name == name);

    /// <summary>For an object of objects, whether those are rows rather than columns; null if nothing tells.</summary>
    public bool? InnerObjectsAreRows()
    {
        var members = innerSamples.SelectMany(sample => sample).ToList();
        bool innerKeysAreIndex = members.TrueForAll(member => IsIndexKey(member.Key));
        if (keysAreIndex != innerKeysAreIndex)
        {
            return keysAreIndex;
        }

        // A column holds one type.
        bool objectsAreMixed = innerSamples.Exists(IsMixed);
        bool keysAreMixed = members.GroupBy(member => member.Key).Any(IsMixed);
        return objectsAreMixed == keysAreMixed ? null : objectsAreMixed;
    }

    private static bool IsMixed(IEnumerable<(string Key, Cell Value)> members) =>
        members.Any(member => member.Value.IsNumber) && members.Any(member => member.Value.Kind == CellKind.Text);

    /// <summary>Whether a key is a number or an ISO date.</summary>
    private static bool IsIndexKey(string key) =>
        key is [>= '0' and <= '9' or '-', ..] && !key.AsSpan().ContainsAnyExcept(IndexCharacters);

    private static List<(string Key, Cell Value)> SampleObject(JsonScanner json)
    {
        var sample = new List<(string, Cell)>();
        json.Enter();
        while (json.NextMember(out var key))
        {
            if (sample.Count < SampledMembers && json.Peek() is not ('[' or '{'))
            {
                sample.Add((key.ToString(), json.ReadCell()));
            }
            else
            {
                json.SkipValue();
            }
        }

        return sample;
    }

    private JsonArray ReadArray(JsonScanner json, string name)
    {
        json.Enter();
        char firstItem = json.Peek();
        long items = 0;
        bool countsFromZero = name == "index";
        for (; json.NextItem(); items++)
        {
            if (countsFromZero)
            {
                var cell = json.ReadCell();
                countsFromZero = cell.IsNumber && cell.Value == items;
            }
            else
            {
                json.SkipValue();
            }
        }

        return new(name, Members, items, firstItem, countsFromZero);
    }
}

/// <summary>An array in the top-level object.</summary>
/// <param name="Name">Its key.</param>
/// <param name="Place">How many members stand before it.</param>
/// <param name="Length">The number of its items.</param>
/// <param name="FirstItem">The character with which its first item starts.</param>
/// <param name="IsDefaultIndex">Whether it is called index, and counts from zero.</param>
internal sealed record JsonArray(string Name, long Place, long Length, char FirstItem, bool IsDefaultIndex)
{
    public bool HoldsRows => FirstItem is '[' or '{';
}
