using System.Text.Json.Serialization;

namespace BayesPS.Engine.Categorical;

/// <summary>A kind of report, with the categories that can give it and their prior weights for it.</summary>
internal sealed record ReportKind(
    [property: JsonPropertyName("Count")] int Count,
    [property: JsonPropertyName("Members")] int[] Members,
    [property: JsonPropertyName("Weights")] double[] Weights);

/// <summary>
/// The weight of a table of counts d: Πᵢ (aᵢ)_{dᵢ₊}/(bᵢ₊)_{dᵢ₊} · Πᵢⱼ (bᵢⱼ)_{dᵢⱼ}/dᵢⱼ!, without the b's when reporting
/// is ignorable. Reports that only one category can give are certain, and only move the starting points of the first
/// product.
/// </summary>
internal sealed class CensoredModel
{
    public CensoredModel(CategoricalReports reports)
    {
        reports.Validate();
        Prior = reports.CategoryPrior;
        Ignorable = reports.Ignorable;
        ReportTotals = [.. reports.ReportPrior.Select(row => row.Sum())];
        int[] allReports = [.. Enumerable.Range(0, reports.Counts.Length)];
        ReportKind[] allKinds = [.. allReports.Select(reports.KindOf)];
        Kinds = [.. allKinds.Where(kind => kind.Count > 0)];
        Ambiguous = [.. Kinds.Where(kind => kind.Members.Length > 1)];
        Count = Kinds.Sum(kind => kind.Count);
        Mass = Prior.Sum() + Count;
        Certain = new int[Categories];
        Possible = new int[Categories];
        foreach (var kind in Kinds)
        {
            int[] totals = kind.Members.Length == 1 ? Certain : Possible;
            foreach (int member in kind.Members)
            {
                totals[member] += kind.Count;
            }
        }

        int[] rest = [.. allReports.Where(report => allKinds[report] is { Count: 0 } or { Members: [_] })];
        RestWeights = [.. reports.ReportPrior.Select((row, i) => rest.Sum(report => row[report]) + Certain[i])];
    }

    public int Categories => Prior.Length;

    public bool Ignorable { get; }

    /// <summary>aᵢ.</summary>
    public double[] Prior { get; }

    /// <summary>bᵢ₊, over every kind of report, given or not.</summary>
    public double[] ReportTotals { get; }

    /// <summary>
    /// Each category's Dirichlet weight on all reports but the ambiguous ones, with its certain units added.
    /// </summary>
    public double[] RestWeights { get; }

    public ReportKind[] Kinds { get; }

    public ReportKind[] Ambiguous { get; }

    /// <summary>n.</summary>
    public int Count { get; }

    /// <summary>a₊ + n.</summary>
    public double Mass { get; }

    /// <summary>The units known to be in each category.</summary>
    public int[] Certain { get; }

    /// <summary>The further units that may be.</summary>
    public int[] Possible { get; }

    /// <summary>A category's factor, as a function of the ambiguous units that it takes.</summary>
    public LogRisingRatio CategoryFactor(int category, int tabled) => new(
        top: Prior[category] + Certain[category],
        bottom: Ignorable ? null : ReportTotals[category] + Certain[category],
        tabled: Math.Min(tabled, Possible[category]));

    /// <summary>A cell's factor, as a function of its count.</summary>
    public LogRisingRatio CellFactor(ReportKind kind, int member, int tabled) =>
        new(Ignorable ? null : kind.Weights[member], 1, Math.Min(tabled, kind.Count));
}
