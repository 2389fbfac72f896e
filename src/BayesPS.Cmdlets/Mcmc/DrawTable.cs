using System.Globalization;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Mcmc;

namespace BayesPS.Cmdlets;

/// <summary>Finds the chains and the parameters in a table of draws.</summary>
internal sealed class DrawTable
{
    public const string LogDensity = "lp__";

    private const string LogWeightName = ".log_weight";

    private static readonly string[] ChainNames = ["Chain", ".chain", "chain__"];
    private static readonly string[] DrawNames = ["Draw", ".iteration", ".draw", "Iteration", "iter__", "draw__"];
    private static readonly string[] GroupNames = ["Group"];
    private static readonly string[] RemotingNames = ["PSComputerName", "PSShowComputerName", "RunspaceId"];
    private static readonly string[] VerdictNames = [nameof(SampledFit.MaxRhat), nameof(BayesFit.Converged)];

    private readonly Table table;

    public DrawTable(Table table)
    {
        this.table = table;
        Chain = FindIndex(ChainNames);
        Draw = FindIndex(DrawNames);
        Group = Chain is null ? null : FindIndex(GroupNames);
        LogWeight = Named(table, LogWeightName);
    }

    public Column? Chain { get; }

    public Column? Draw { get; }

    /// <summary>The column that Get-BayesDraw writes for grouped fits.</summary>
    public Column? Group { get; }

    /// <summary>The importance weights of R's posterior package.</summary>
    public Column? LogWeight { get; }

    /// <summary>Whether the rows are fits, such as Invoke-NormalMcmc emits, rather than draws.</summary>
    public bool HoldsFits =>
        Chain is null && !IsStanFile && Named(table, VerdictNames) is not null
        && Named(table, nameof(BayesFit.Seconds)) is not null;

    // Stan wrote every column of such a file, so one called draw or chain is a variable of the model.
    private bool IsStanFile => table.Origins.Stan(0)?.Method is not null;

    /// <summary>Whether a column is needed to place or judge the draws, whichever parameters are wanted.</summary>
    public static bool DescribesDraws(string heading)
    {
        string[] names = [.. ChainNames, .. DrawNames, .. GroupNames, .. VerdictNames, nameof(BayesFit.Seconds)];
        return IsSamplerColumn(heading) || names.Contains(heading, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The first of these columns. Names are matched whole, since a parameter may have almost any.</summary>
    public static Column? Named(Table table, params string[] names) => AllNamed(table, names).FirstOrDefault();

    /// <summary>A column's values by chain.</summary>
    public static double[][] ByChain(Column column, int[][] chains)
    {
        double[] values = column.ToNumbers(allowInfinite: true);
        return Array.ConvertAll(chains, rows => Array.ConvertAll(rows, row => values[row]));
    }

    /// <summary>
    /// Draws with the narrowest support that holds them, so that a mode at a boundary is found there.
    /// </summary>
    public static ParameterDraws Read(Column column, int[][] chains)
    {
        double[][] draws = ByChain(column, chains);
        return new(column.Heading, SupportOf(draws.SelectMany(chain => chain)), draws);
    }

    /// <summary>The columns that hold draws. A sampler's own, apart from lp__, count only when asked for.</summary>
    public Column[] Parameters(Column[] grouping, string[]? patterns)
    {
        Column?[] placing = [.. grouping, Chain, Draw];
        Column[] candidates =
        [
            .. table.Columns
                .Where(column => !placing.Contains(column) && !IsBookkeeping(column))
                .Where(column => patterns is not null || column.Name == LogDensity || !IsSamplerColumn(column.Name))
                .Where(column => column.HoldsNumbers || !IsLabel(column)),
        ];
        if (candidates.Length == 0 && patterns is null)
        {
            throw new BayesException(
                "NoParameters",
                $"No column holds draws. {table.ListColumns()} To summarise a fit, use Get-BayesEstimate.");
        }

        // Columns that no pattern matches were never read, but the error should list them.
        var unread = table.Names.Except(table.Columns.Select(column => column.Name));
        return ParameterFilter.Choose(
            candidates, column => column.Heading, patterns, names => ColumnNames.List([.. names, .. unread]) + ".");
    }

    /// <summary>The rows of each chain, in order. Every file has chains of its own.</summary>
    public int[][] Chains()
    {
        var chains = NamedChains();
        var shortest = chains.MinBy(chain => chain.Rows.Length);
        var longest = chains.MaxBy(chain => chain.Rows.Length);
        if (shortest.Rows.Length != longest.Rows.Length)
        {
            throw new BayesException(
                "UnequalChains",
                $"The chains differ in length: {shortest.Name} has {shortest.Rows.Length} draws and {longest.Name} "
                + $"has {longest.Rows.Length}. Cut them to one length, or leave the short one out.");
        }

        return [.. chains.Select(chain => chain.Rows)];
    }

    /// <summary>The same, of any lengths, each with the name by which a message calls it.</summary>
    public List<(string Name, int[] Rows)> NamedChains()
    {
        string?[]? labels = Chain?.ToTexts();
        double[]? order = Draw?.ToNumbers();
        var chains = new List<(string Name, int[] Rows)>();
        var rows = Enumerable.Range(0, table.RowCount);
        foreach (var chain in rows.GroupBy(row => (File: table.Origins.File(row), Label: labels?[row])))
        {
            var (file, label) = chain.Key;
            string name = label is null ? Path.GetFileName(file) ?? "the chain" : $"chain {label}";
            chains.Add((name, InOrder([.. chain], order)));
        }

        return chains;
    }

    private static IEnumerable<Column> AllNamed(Table table, string[] names) => names.SelectMany(
        name => table.Columns.Where(column => column.Heading.Equals(name, StringComparison.OrdinalIgnoreCase)));

    // Stan forbids these names to a model's variables.
    private static bool IsSamplerColumn(string name) =>
        name.EndsWith("__", StringComparison.Ordinal) || name is ".chain" or ".draw" or ".iteration" or LogWeightName;

    private static Support SupportOf(IEnumerable<double> draws)
    {
        if (!draws.All(value => value >= 0))
        {
            return Support.Real;
        }

        if (draws.All(value => double.IsInteger(value) && value <= int.MaxValue))
        {
            return Support.Count;
        }

        return draws.All(value => value <= 1) ? Support.UnitInterval : Support.Positive;
    }

    // A column with any number in it is meant as draws, and its bad cell is named when it is read.
    private static bool IsLabel(Column column)
    {
        string[] texts = [.. column.ToTexts().OfType<string>()];
        return texts.Length > 0 && !texts.Any(LooksLikeDraw);
    }

    private static bool LooksLikeDraw(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out _)
        || bool.TryParse(text, out _)
        || text.EndsWith("inf", StringComparison.OrdinalIgnoreCase);

    private static bool HoldsFractions(Column column) =>
        column.HoldsNumbers && column.ToNumbers(allowInfinite: true).Any(value => value > Math.Floor(value));

    private Column? FindIndex(string[] names) =>
        AllNamed(table, names).FirstOrDefault(column => IsSamplerColumn(column.Name) || !IsModelVariable(column));

    // Import-Csv and Select-Object lose the file's comments, but Stan's rows still have lp__, and an index is whole.
    private bool IsModelVariable(Column column) =>
        IsStanFile || (table.Names.Contains(LogDensity) && HoldsFractions(column));

    private bool IsBookkeeping(Column column)
    {
        // Import-Csv calls R's unnamed first column H1.
        bool numbersRows = column.Name == "H1" && table.Names[0] == column.Name && !HoldsFractions(column);
        bool isAdded = column.Name == ColumnNames.RowName || RemotingNames.Contains(column.Name);
        return !IsStanFile && (numbersRows || isAdded);
    }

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
                throw Draw!.Fault(
                    sorted[i],
                    "DuplicateDraw",
                    $"draw {order[sorted[i]]} comes twice in one chain. Give each chain its own number in a column "
                    + "called Chain, or tell fits apart with -GroupBy.");
            }
        }

        return sorted;
    }
}
