namespace BayesPS.Reporting;

/// <summary>Where an engine's result came from.</summary>
/// <param name="GroupBy">The column that split the rows into groups.</param>
/// <param name="Columns">The input columns, each under the name of the cmdlet parameter that chose it.</param>
internal sealed record Origin(string? Group, string? GroupBy, IReadOnlyDictionary<string, string> Columns)
{
    /// <summary>What was given to the model's own parameters, as PowerShell source.</summary>
    public IReadOnlyDictionary<string, string> Arguments { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether directions were read as longitudes and latitudes, where <see cref="Columns"/> does not tell.</summary>
    public bool Geographic { get; init; }

    /// <summary>The two groups that a test compares.</summary>
    public (string First, string Second)? Pair { get; init; }

    /// <summary>The column that the model explains, if it has just one.</summary>
    public string? Measured => Column("Property") ?? Column("Response");

    public string? Column(string role) => Columns.GetValueOrDefault(role);
}

/// <summary>One result among those that are shown together.</summary>
/// <param name="Label">Tells it from the others in a column or on an axis: "3".</param>
/// <param name="Name">Does the same in a sentence: "Experiment 3".</param>
internal sealed record Analysis<T>(T Result, Origin Origin, string Label, string Name);
