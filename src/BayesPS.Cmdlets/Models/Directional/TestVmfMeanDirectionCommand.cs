using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Tests whether two samples share a direction, by a Bayes factor, Watson's tests and a bootstrap.</summary>
/// <remarks>
/// <para>
/// Give two collections as -ReferenceObject and -DifferenceObject; or one table with -GroupBy, to compare every pair of
/// groups; or one table with -Reversal, to compare its polarities.
/// </para>
/// <para>
/// SameDirection follows the posterior odds. ReversalClass follows Watson's V, as McFadden and McElhinny classify it.
/// They can disagree: under the default uniform base, two different means could lie anywhere on the sphere, so means
/// that are merely close count in favour of one. Quote both.
/// </para>
/// <para>BootstrapP is the test of Heslop and others, which holds when the directions are not Fisherian.</para>
/// </remarks>
/// <example>
/// <summary>A reversal test</summary>
/// <code>$normal = New-VmfSample -Direction 5, 55 -Kappa 40 -Count 30 -Seed 1
/// $reversed = New-VmfSample -Direction 185, -55 -Kappa 40 -Count 20 -Seed 2
/// $normal + $reversed | Test-VmfMeanDirection -Reversal -Seed 1</code>
/// </example>
/// <example>
/// <summary>Every pair of groups</summary>
/// <code>Get-BayesDataSet lin-groups | Test-VmfMeanDirection -GroupBy Group -Seed 1</code>
/// </example>
/// <example>
/// <summary>Two collections with known concentrations, at three prior odds</summary>
/// <code>$groups = Get-BayesDataSet lin-groups | Group-Object Group -AsHashTable
/// $prior = @{ Kappa = 2, 4; BaseDirection = 1, 1, 1; BaseKappa = 5 }
/// Test-VmfMeanDirection -ReferenceObject $groups.B -DifferenceObject $groups.C -Alpha 0.1, 1, 10 @prior</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "VmfMeanDirection")]
[OutputType(typeof(VmfMeanTest), typeof(bool))]
public sealed class TestVmfMeanDirectionCommand : VmfSamplerCmdlet
{
    private const int MaxGroups = 300;

    private MeanDirectionOptions options = new();
    private int agreements;

    /// <summary>The first collection: rows, or a file.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? ReferenceObject { get; set; }

    /// <summary>The second collection: rows, or a file. It may be piped instead.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? DifferenceObject { get; set; }

    /// <summary>
    /// Splits the directions by their principal axis, flips the reversed ones, and compares the two polarities; with
    /// -GroupBy, in each group.
    /// </summary>
    [Parameter]
    public SwitchParameter Reversal { get; set; }

    /// <summary>
    /// Known concentrations: one for all samples, or one for each in order (normal before reversed). Left out, they are
    /// integrated out.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[]? Kappa { get; set; }

    /// <summary>The prior odds against a common direction: 1 by default. Each value gives a row.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Alpha { get; set; } = [1];

    /// <summary>Exact, the default; or Gibbs, Lin's sampler, which estimates the same odds.</summary>
    [Parameter]
    public MeanDirectionMethod Method { get; set; }

    /// <summary>The simulations of Watson's V, and the bootstrap's resamples: 10,000 of each by default.</summary>
    [Parameter]
    public int Simulations { get; set; } = 10_000;

    /// <summary>Gives a single Boolean: true if the odds favour a common direction in every comparison.</summary>
    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected override Func<string, bool>? ColumnFilter => DirectionColumnFilter();

    private protected override void Begin()
    {
        base.Begin();
        options = new() { Alphas = [.. Alpha], Base = Base, Method = Method, Simulations = Simulations };
        foreach (double? kappa in Kappa?.Cast<double?>() ?? [null])
        {
            (options with { ReferenceKappa = kappa }).Validate();
        }
    }

    private protected override void Complete()
    {
        int comparisons = Compare();
        if (Quiet)
        {
            Emit(agreements == comparisons);
        }
    }

    /// <summary>Makes the comparisons that the parameters ask for, and returns their number.</summary>
    private int Compare()
    {
        if (ReferenceObject is not null || DifferenceObject is not null)
        {
            return CompareCollections();
        }

        if (Reversal)
        {
            return ComparePolarities();
        }

        if (GroupBy is not null)
        {
            return CompareGroups();
        }

        throw new BayesException(
            "NothingToCompare",
            "Say what to compare: -ReferenceObject and -DifferenceObject, -GroupBy for every pair of groups, "
            + "or -Reversal for the two polarities.");
    }

    private int CompareCollections()
    {
        Refuse(
            Reversal || GroupBy is not null,
            "-Reversal and -GroupBy split one table, so they do not go with -ReferenceObject. "
            + "Pipe all the rows in instead.");
        bool hasOneDifference = HasInput != (DifferenceObject is not null);
        if (ReferenceObject is null || !hasOneDifference)
        {
            throw new BayesException(
                "NothingToCompare",
                "Give exactly two collections: -ReferenceObject, and either -DifferenceObject or piped rows.");
        }

        RequireKappas(2);
        var reference = ReadCollection(ReferenceObject, "Reference", 0);
        var difference = ReadCollection(DifferenceObject, "Difference", 1);
        ComparePairs([(null, new(reference, difference))], columns: null);
        return 1;
    }

    /// <summary>Reads a parameter's rows or file, or with null the command's own input.</summary>
    private Sample ReadCollection(PSObject? collection, string name, int position)
    {
        try
        {
            var table = collection?.BaseObject switch
            {
                null => AllRows(),
                string path => ToTable(FilesAt(path)),
                _ => ToTable(collection),
            };
            var columns = FindDirections(table);
            table = Magic.Lines(table, columns);
            return new(name, columns.ReadSample(DropMissing(table, columns.In(table))), KappaOf(position));
        }
        catch (DataException fault) when (collection is not null)
        {
            throw new DataException(fault.ErrorId, $"-{name}Object: {fault.Message}");
        }
    }

    private FileInfo[] FilesAt(string path) =>
        [.. ProviderPaths.Existing(this, [path], null).Select(file => new FileInfo(file))];

    private int ComparePolarities()
    {
        RequireKappas(2);
        var (columns, groups) = ReadGroups();
        Analyse("Testing the reversal", groups, (rows, work) =>
        {
            var directions = columns.ReadSample(rows);
            var sampler = SamplerOptionsFor(work, DirectionDigest.Of(directions));
            var test = options with { ReferenceKappa = KappaOf(0), DifferenceKappa = KappaOf(1), Sampler = sampler };
            var result = MeanDirectionTest.Reversal(directions, test, work.Progress, Cancellation);
            return Rows(result, work, columns, "Normal", "Reversed");
        });
        return groups.Count;
    }

    private int CompareGroups()
    {
        var (columns, groups) = ReadGroups();
        if (groups.Count < 2)
        {
            throw new BayesException(
                "NothingToCompare",
                $"Column '{GroupBy}' has the single value '{groups[0].Group}', and a comparison needs two groups.");
        }

        if (groups.Count > MaxGroups)
        {
            throw new BayesException(
                "TooManyGroups",
                $"Column '{GroupBy}' has {groups.Count} groups, and every pair is compared for at most {MaxGroups}. "
                + "Filter them, or find the groups with Invoke-VmfDpGibbs.");
        }

        RequireKappas(groups.Count);
        var samples = new List<Sample>();
        foreach (var (position, (name, rows)) in groups.Index())
        {
            try
            {
                samples.Add(new(name!, columns.ReadSample(rows), KappaOf(position)));
            }
            catch (Exception fault) when (fault is BayesException or DataException)
            {
                WriteError(Describe(fault, name));
            }
        }

        // A message puts quotation marks round the label.
        var pairs = samples.SelectMany((first, i) => samples.Skip(i + 1).Select(second => new Pair(first, second)));
        ComparePairs([.. pairs.Select(pair => ($"{pair.First.Name}' against '{pair.Second.Name}", pair))], columns);
        return groups.Count * (groups.Count - 1) / 2;
    }

    private (DirectionColumns Columns, List<(string? Group, Table Rows)> Groups) ReadGroups()
    {
        var table = AllRows();
        var columns = FindDirections(table);
        table = Magic.Lines(table, columns);
        return (columns, Split(table, columns.In(table)));
    }

    private void ComparePairs(IReadOnlyList<(string? Label, Pair Pair)> pairs, DirectionColumns? columns) =>
        Analyse("Comparing directions", pairs, (pair, work) =>
        {
            // The stream does not depend on which group came first.
            var (first, second) = pair;
            string[] names = [first.Name, second.Name];
            string? label = work.Group is null ? null : string.Join('\n', names.Order(StringComparer.Ordinal));
            var digest = DirectionDigest.Of(first.Directions.Concat(second.Directions));
            var sampler = SamplerOptionsFor(work, digest) with { Stream = digest.Stream(label) };
            var test = options with { ReferenceKappa = first.Kappa, DifferenceKappa = second.Kappa, Sampler = sampler };
            var result = MeanDirectionTest.Compare(
                first.Directions, second.Directions, test, work.Progress, Cancellation);
            return Rows(result, work, columns, first.Name, second.Name);
        });

    private VmfMeanTest[] Rows(
        MeanDirectionResult result, GroupWork work, DirectionColumns? columns, string reference, string difference)
    {
        work.Warnings.AddRange(result.Warnings);
        var context = columns?.Describe(work.Finish()) ?? work.Finish();
        string? group = result.Reversal ? work.Group : null;
        VmfMeanTest[] rows =
            [.. result.Odds.Select(odds => new VmfMeanTest(result, odds, group, reference, difference, context))];
        if (rows.All(row => row.SameDirection))
        {
            Interlocked.Increment(ref agreements);
        }

        return Quiet ? [] : rows;
    }

    private void RequireKappas(int samples)
    {
        if (Kappa is { Length: > 1 } && Kappa.Length != samples)
        {
            throw new BayesException(
                "InvalidKappa",
                $"-Kappa has {Kappa.Length} values for {samples} samples. Give one for all, or one for each.");
        }
    }

    private double? KappaOf(int position) => Kappa?[Kappa.Length == 1 ? 0 : position];

    private sealed record Sample(string Name, Direction[] Directions, double? Kappa);

    private sealed record Pair(Sample First, Sample Second);
}
