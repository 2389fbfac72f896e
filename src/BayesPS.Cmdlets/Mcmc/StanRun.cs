using BayesPS.Data;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>What Stan's settings and its sampler's columns say about rows of draws. Other rows have neither.</summary>
internal sealed class StanRun
{
    private const string Variational = "variational";

    // Betancourt (2016): below this, resampling the momentum moves too little across the energies.
    private const double MinEnergyFraction = 0.3;

    private readonly Table rows;
    private readonly string? declaredMethod;

    public StanRun(Table rows)
    {
        this.rows = rows;
        var methods = Enumerable.Range(0, rows.RowCount).Select(row => rows.Origins.Stan(row)?.Method);
        string[] distinct = [.. methods.OfType<string>().Distinct()];
        if (distinct.Length > 1)
        {
            throw new BayesException(
                "MixedStanMethods",
                $"The files come from different methods of Stan ({string.Join(", ", distinct)}). Give one method's.");
        }

        declaredMethod = distinct.FirstOrDefault();
    }

    public bool IsOptimization => Method == "optimize";

    /// <summary>Whether the rows are independent draws from an approximation, which R-hat cannot judge.</summary>
    public bool IsApproximation => Method is Variational or "pathfinder" or "laplace";

    // Import-Csv and Select-Object lose the comments that name the method, but some methods have columns of their own.
    private string? Method
    {
        get
        {
            if (declaredMethod is not null)
            {
                return declaredMethod;
            }

            if (Find("lp_approx__") is not null)
            {
                return "pathfinder";
            }

            if (Find("log_p__") is null)
            {
                return null;
            }

            return Find(DrawTable.LogDensity) is null ? "laplace" : Variational;
        }
    }

    /// <summary>Whether a column is one that the method fills with zeros.</summary>
    public bool IsPlaceholder(Column column) => Method == Variational && column.Name == DrawTable.LogDensity;

    /// <summary>
    /// Leaves out the mean that starts a variational run, if the reader could not know to. Its log densities are 0.
    /// </summary>
    public Table WithoutMeanRows(List<string> warnings)
    {
        if (declaredMethod is not null || Method != Variational || Find("log_g__") is not { } approximate)
        {
            return rows;
        }

        double[] target = Find("log_p__")!.ToNumbers(allowInfinite: true);
        double[] approximation = approximate.ToNumbers(allowInfinite: true);
        int[] draws = [.. Enumerable.Range(0, rows.RowCount).Where(row => target[row] != 0 || approximation[row] != 0)];
        if (draws.Length == rows.RowCount || draws.Length == 0)
        {
            return rows;
        }

        warnings.Add(
            $"Left out {rows.RowCount - draws.Length} of {rows.RowCount} rows, whose log_p__ and log_g__ are 0: Stan "
            + "starts variational output with the mean. To keep it, give the file's path and -Keep Warmup.");
        return rows.Take(draws);
    }

    /// <summary>The row at which the optimiser ended; of several runs, that with the highest log density.</summary>
    public int BestRow(IEnumerable<int[]> runs)
    {
        double[] density = Find(DrawTable.LogDensity)!.ToNumbers(allowInfinite: true);
        return runs.Select(run => run[^1]).MaxBy(row => density[row]);
    }

    /// <summary>A warning for each fault that the sampler recorded.</summary>
    public IEnumerable<string> Findings(int[][] chains)
    {
        string?[] findings =
            [Approximation(), Divergences(), DeepTrees(), LowEnergyFraction(chains), Adaptation(chains)];
        return findings.OfType<string>();
    }

    // E-BFMI = Σ (Eₙ − Eₙ₋₁)² / Σ (Eₙ − Ē)²
    private static double EnergyFraction(double[] energies)
    {
        double mean = energies.Average();
        double steps = energies.Zip(energies.Skip(1), (earlier, later) => Math.Pow(later - earlier, 2)).Sum();
        return steps / energies.Sum(energy => Math.Pow(energy - mean, 2));
    }

    private Column? Find(params string[] names) => DrawTable.Named(rows, names);

    private string Share(int count) =>
        $"{count:N0} of {rows.RowCount:N0} draws ({100.0 * count / rows.RowCount:0.##}%)";

    private string? Approximation() => IsApproximation
        ? $"These draws come from Stan's {Method} approximation, not from the posterior itself. R-hat and the "
            + "effective sample sizes cannot tell how close it is; check it against a run of the sampler."
        : null;

    private string? Divergences()
    {
        int count = Find("divergent__", "n_divergent__")?.ToNumbers().Count(flag => flag > 0) ?? 0;
        return count == 0
            ? null
            : $"{Share(count)} ended in a divergent transition, so the estimates may be biased whatever R-hat says. "
                + "Raise adapt_delta, or reparameterise the model.";
    }

    private string? DeepTrees()
    {
        if (Find("treedepth__")?.ToNumbers() is not { } depths)
        {
            return null;
        }

        int count = Enumerable.Range(0, depths.Length).Count(row => depths[row] >= MaxDepth(row));
        return count == 0
            ? null
            : $"{Share(count)} reached the maximum tree depth, which slows the chains. Raise max_depth.";
    }

    private int? MaxDepth(int row) =>
        rows.Origins.Stan(row) is { } output ? output.Number("max_depth") ?? output.Number("max_treedepth") : null;

    private string? LowEnergyFraction(int[][] chains)
    {
        if (Find("energy__") is not { } energy)
        {
            return null;
        }

        var fractions = DrawTable.ByChain(energy, chains).Select(EnergyFraction);
        double[] low = [.. fractions.Where(fraction => fraction < MinEnergyFraction)];
        return low.Length == 0
            ? null
            : $"E-BFMI is below {MinEnergyFraction} in {low.Length} of {chains.Length} chains (as low as "
                + $"{low.Min():F2}), so the tails may be poorly explored. Reparameterise the model.";
    }

    // With the comments at hand, the reader has dealt with warm-up already.
    private string? Adaptation(int[][] chains)
    {
        if (declaredMethod is not null || Find("stepsize__") is not { } stepSize)
        {
            return null;
        }

        return DrawTable.ByChain(stepSize, chains).Any(sizes => sizes.Distinct().Skip(1).Any())
            ? "stepsize__ changes within a chain, so the rows may hold warm-up or several chains. Give the paths of "
                + "Stan's own files, whose comments tell them apart."
            : null;
    }
}
