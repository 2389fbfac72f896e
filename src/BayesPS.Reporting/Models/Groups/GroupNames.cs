namespace BayesPS.Reporting;

/// <summary>Names of groups as they stand in a sentence.</summary>
internal static class GroupNames
{
    /// <summary>A number would be taken for a value, so it gets its column's name: "Experiment 2".</summary>
    public static string InSentence(string name, string? column)
    {
        bool isNumber = double.TryParse(name, System.Globalization.CultureInfo.InvariantCulture, out _);
        return isNumber && column is not null ? $"{column} {name}" : name;
    }

    /// <summary>The columns that were given to -Within; null if there were none.</summary>
    public static string? WithinColumn(FitContext context) =>
        context.Arguments.GetValueOrDefault("Within")?.Replace("'", "", StringComparison.Ordinal);
}
