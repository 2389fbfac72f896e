namespace BayesPS.Engine.Categorical;

/// <summary>A kind of report that was given, with the categories that can give it and their prior weights for it.</summary>
internal sealed record ReportKind(int Count, int[] Members, double[] Weights);

/// <summary>
/// The weight of a table of counts d: Πᵢ (aᵢ)_{dᵢ₊}/(bᵢ₊)_{dᵢ₊} · Πᵢⱼ (bᵢⱼ)_{dᵢⱼ}/dᵢⱼ!, without the b's when reporting is ignorable.
/// Reports that only one category can give are certain, and only move the starting points of the first product.
/// </summary>
internal sealed class CensoredModel
{
    public CensoredModel(CategoricalReports reports)
    {
        reports.Validate();
        (Prior, Ignorable) = (reports.CategoryPrior, reports.Ignorable);
        ReportTotals = [.. reports.ReportPrior.Select(row => row.Sum())];
        Kinds = [.. Enumerable.Range(0, reports.Counts.Length).Where(report => reports.Counts[report] > 0).Select(KindOf)];
        Ambiguous = [.. Kinds.Where(kind => kind.Members.Length > 1)];
        Count = Kinds.Sum(kind => kind.Count);
        Mass = Prior.Sum() + Count;
        (Certain, Possible) = (new int[Categories], new int[Categories]);
        foreach (var kind in Kinds)
        {
            Array.ForEach(kind.Members, member => (kind.Members.Length == 1 ? Certain : Possible)[member] += kind.Count);
        }

        bool[] rest = [.. reports.Counts.Select((count, report) => count == 0 || reports.ReportPrior.Count(row => row[report] > 0) == 1)];
        RestWeights = [.. reports.ReportPrior.Select((row, category) => row.Where((_, report) => rest[report]).Sum() + Certain[category])];

        ReportKind KindOf(int report)
        {
            int[] members = [.. Enumerable.Range(0, Categories).Where(category => reports.ReportPrior[category][report] > 0)];
            return new((int)reports.Counts[report], members, [.. members.Select(category => reports.ReportPrior[category][report])]);
        }
    }

    public int Categories => Prior.Length;

    public bool Ignorable { get; }

    /// <summary>aᵢ.</summary>
    public double[] Prior { get; }

    /// <summary>bᵢ₊, over every kind of report, given or not.</summary>
    public double[] ReportTotals { get; }

    /// <summary>Each category's Dirichlet weight on all reports but the ambiguous ones, with its certain units added.</summary>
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
    public LogRisingRatio CategoryFactor(int category, int tabled) =>
        new(Prior[category] + Certain[category], Ignorable ? null : ReportTotals[category] + Certain[category], Math.Min(tabled, Possible[category]));

    /// <summary>A cell's factor, as a function of its count.</summary>
    public LogRisingRatio CellFactor(ReportKind kind, int member, int tabled) =>
        new(Ignorable ? null : kind.Weights[member], 1, Math.Min(tabled, kind.Count));
}
