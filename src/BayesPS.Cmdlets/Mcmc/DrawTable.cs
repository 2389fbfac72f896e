using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>Finds the chains and the parameters in a table of draws.</summary>
internal sealed class DrawTable(Table table)
{
    private static readonly string[] ChainNames = ["Chain", ".chain", "chain__"];
    private static readonly string[] DrawNames = ["Draw", ".iteration", ".draw", "Iteration", "iter__", "draw__"];
    private static readonly string[] OtherNames = ["", "H1", ColumnNames.RowName, "PSComputerName", "PSShowComputerName", "RunspaceId"];

    public Column? Chain { get; } = Named(table, ChainNames);

    public Column? Draw { get; } = Named(table, DrawNames);

    /// <summary>The first of these columns. Names are matched whole, since a parameter may be called almost anything.</summary>
    public static Column? Named(Table table, params string[] names) =>
        names.SelectMany(name => table.Columns.Where(column => column.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase))).FirstOrDefault();

    /// <summary>Draws with the narrowest support that holds them, so that a mode at a boundary is found there.</summary>
    public static ParameterDraws Read(Column column, int[][] chains)
    {
        double[] values = column.ToNumbers(allowInfinite: true);
        var support = !values.All(value => value >= 0) ? Support.Real
            : values.All(value => double.IsInteger(value) && value <= int.MaxValue) ? Support.Count
            : values.All(value => value <= 1) ? Support.UnitInterval
            : Support.Positive;
        return new(column.Name, support, Array.ConvertAll(chains, rows => Array.ConvertAll(rows, row => values[row])));
    }

    /// <summary>The names of the columns that hold draws. Stan's sampler statistics, apart from lp__, count only when asked for.</summary>
    public string[] Parameters(Column[] grouping, string[]? patterns)
    {
        var candidates = table.Columns
            .Where(column => !grouping.Contains(column) && column != Chain && column != Draw && !OtherNames.Contains(column.Name))
            .Where(column => patterns is not null || !(column.Name is ".draw" or ".iteration" || (column.Name.EndsWith("__", StringComparison.Ordinal) && column.Name != "lp__")))
            .Where(column => column.HoldsNumbers || !IsLabel(column))
            .Select(column => column.Name)
            .ToArray();
        return candidates.Length > 0
            ? ParameterFilter.Choose(candidates, name => name, patterns)
            : throw new BayesException("NoParameters", $"No column holds draws. The columns are {string.Join(", ", table.Columns.Take(20).Select(column => column.Name))}. To summarise a fit, use Get-BayesEstimate.");
    }

    /// <summary>The rows of each chain, in order. Every file has chains of its own.</summary>
    public int[][] Chains()
    {
        string?[]? labels = Chain?.ToTexts();
        double[]? order = Draw?.ToNumbers();
        var chains = new List<(string Name, int[] Rows)>();
        foreach (var chain in Enumerable.Range(0, table.RowCount).GroupBy(row => (File: table.Origins.File(row), Label: labels?[row])))
        {
            var (file, label) = chain.Key;
            chains.Add((label is null ? Path.GetFileName(file) ?? "the chain" : $"chain {label}", InOrder([.. chain], order)));
        }

        var (shortest, longest) = (chains.MinBy(chain => chain.Rows.Length), chains.MaxBy(chain => chain.Rows.Length));
        return longest.Rows.Length == 0 ? throw new BayesException("NoRows", $"There are only warm-up draws in {longest.Name}. Let the sampler finish.")
            : shortest.Rows.Length == longest.Rows.Length ? [.. chains.Select(chain => chain.Rows)]
            : throw new BayesException("UnequalChains", $"The chains differ in length: {shortest.Name} has {shortest.Rows.Length} draws and {longest.Name} has {longest.Rows.Length}. Cut them to one length, or leave the short one out.");
    }

    // A column with any number in it is meant as draws, and its bad cell is named when it is read.
    private static bool IsLabel(Column column) =>
        column.ToTexts().OfType<string>().ToArray() is [_, ..] texts
        && !texts.Any(text => double.TryParse(text, CultureInfo.InvariantCulture, out _) || bool.TryParse(text, out _) || text.EndsWith("inf", StringComparison.OrdinalIgnoreCase));

    private int[] InOrder(int[] rows, double[]? order)
    {
        if (order is null)
        {
            return rows;
        }

        int[] sorted = [.. rows.OrderBy(row => order[row])];
        for (int i = 1; i < sorted.Length; i++)
        {
            if (order[sorted[i]] == order[sorted[i - 1]])
            {
                throw Draw!.Fault(sorted[i], "DuplicateDraw", $"draw {order[sorted[i]]} comes twice in one chain. Give each chain its own number in a column called Chain, or tell fits apart with -GroupBy.");
            }
        }

        return sorted;
    }
}
