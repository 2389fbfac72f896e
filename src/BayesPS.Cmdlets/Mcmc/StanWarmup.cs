using System.Globalization;
using System.Text.RegularExpressions;

namespace BayesPS.Cmdlets;

/// <summary>Reads, from the comments of a Stan CSV file, how many of its rows are warm-up.</summary>
internal static partial class StanWarmup
{
    /// <summary>The rows before the note that adaptation ended or, if there is none, those that the settings imply.</summary>
    public static int RowsIn(string path)
    {
        var settings = new Dictionary<string, string>();
        int rows = -1;
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        while (reader.ReadLine() is { } line)
        {
            if (!line.StartsWith('#'))
            {
                rows += string.IsNullOrWhiteSpace(line) ? 0 : 1;
            }
            else if (line.Contains("Adaptation terminated", StringComparison.Ordinal))
            {
                return Math.Max(0, rows);
            }
            else if (Setting().Match(line) is { Success: true } match)
            {
                settings.TryAdd(match.Groups[1].Value, match.Groups[2].Value);
            }
        }

        bool saved = settings.GetValueOrDefault("save_warmup") is "1" or "true" && settings.GetValueOrDefault("algorithm") != "fixed_param";
        return saved ? (int)Math.Ceiling((double)(Number("num_warmup") ?? Number("warmup") ?? 0) / Math.Max(1, Number("thin") ?? 1)) : 0;

        int? Number(string name) => int.TryParse(settings.GetValueOrDefault(name), CultureInfo.InvariantCulture, out int number) ? number : null;
    }

    [GeneratedRegex(@"^#\s*(\w+)\s*=\s*(\w+)")]
    private static partial Regex Setting();
}
