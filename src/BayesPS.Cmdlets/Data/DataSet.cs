namespace BayesPS;

/// <summary>A bundled data set.</summary>
public sealed class DataSet
{
    private const string PublishedFigures = "Published figures, free to use with this credit";

    private DataSet(string name, string description, string source, string licence) =>
        (Name, Description, Source, Licence) = (name, description, source, licence);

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
    public string Path => System.IO.Path.Combine(System.IO.Path.GetDirectoryName(typeof(DataSet).Assembly.Location)!, "data", Name + ".csv");

    internal static IReadOnlyList<DataSet> All { get; } =
    [
        new("michelson", "Speed of light, km/s less 299,000", "Michelson (1879), as R's morley", PublishedFigures),
        new("crime-survey", "Households by victimisation at two visits, some not answering", "US National Crime Survey; Kadane (1985)", PublishedFigures),
        new("barro-colorado", "Trees by species in a 50 ha plot", "Condit et al. (2002), totals of vegan's BCI", PublishedFigures),
        new("red-beds", "Magnetic remanence of 26 specimens", "Fisher, Lewis & Embleton (1987), set B2", PublishedFigures),
        new("lin-mixture", "Simulated directions from three populations", "Lin (2010)", PublishedFigures),
        new("lin-groups", "Five simulated groups of directions", "Lin (2010)", PublishedFigures),
        new("nc-sids", "Sudden infant deaths in North Carolina's counties, 1974–78", "Cressie & Read (1985), from spData", "CC0"),
        new("grid-1.5", "Simulated binomial counts on a grid, smoothness 1.5", "BayesPS", "MIT"),
        new("grid-2.5", "Simulated binomial counts on a grid, smoothness 2.5", "BayesPS", "MIT"),
        new("draws", "Simulated chains with known faults, for trying the diagnostics", "BayesPS", "MIT"),
    ];
}
