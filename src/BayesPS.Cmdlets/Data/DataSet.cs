using System.Text.Json;

namespace BayesPS;

/// <summary>A bundled data set.</summary>
public sealed class DataSet
{
    /// <summary>Its place in the list. Sets without one come last, by name.</summary>
    private readonly int order;

    private DataSet(string descriptionPath)
    {
        using var document = JsonDocument.Parse(File.ReadAllText(descriptionPath));
        Name = System.IO.Path.GetFileNameWithoutExtension(descriptionPath);
        Description = document.RootElement.GetProperty(nameof(Description)).GetString()!;
        Source = document.RootElement.GetProperty(nameof(Source)).GetString()!;
        Licence = document.RootElement.GetProperty(nameof(Licence)).GetString()!;
        if (document.RootElement.TryGetProperty(nameof(Outline), out var outline))
        {
            Outline = System.IO.Path.Combine(Folder, outline.GetString()!);
        }

        order = document.RootElement.TryGetProperty("Order", out var place) ? place.GetInt32() : int.MaxValue;
    }

    /// <summary>The name that <c>Get-BayesDataSet</c> takes.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int Rows => File.ReadLines(Path).Count(line => line.Length > 0) - 1;

    /// <summary>What the rows are.</summary>
    public string Description { get; }

    /// <summary>Whom to credit.</summary>
    public string Source { get; }

    /// <summary>The terms of use.</summary>
    public string Licence { get; }

    /// <summary>The CSV file, for commands that take <c>-Path</c>.</summary>
    public string Path => System.IO.Path.Combine(Folder, Name + ".csv");

    /// <summary>
    /// The file of its regions' borders, for commands that take <c>-Outline</c>; null if it has none.
    /// </summary>
    public string? Outline { get; }

    /// <summary>
    /// A set is a CSV file in the module's data folder, with a JSON file of its name that describes it.
    /// </summary>
    internal static IReadOnlyList<DataSet> All =>
    [
        .. Directory.EnumerateFiles(Folder, "*.json")
            .Select(path => new DataSet(path))
            .OrderBy(set => set.order)
            .ThenBy(set => set.Name, StringComparer.Ordinal),
    ];

    // The loader records the module's folder, for this assembly may have been loaded from one within it.
    private static string Folder => System.IO.Path.Combine((string)AppContext.GetData("BayesPS.Folder")!, "data");

    /// <summary>The file of the named set, or null. It reads no description, which would slow a first call.</summary>
    internal static string? FindPath(string name) => Directory.EnumerateFiles(Folder, "*.csv").FirstOrDefault(
        path => System.IO.Path.GetFileNameWithoutExtension(path).Equals(name, StringComparison.OrdinalIgnoreCase));
}
