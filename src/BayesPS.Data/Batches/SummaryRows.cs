using System.Runtime.CompilerServices;
using static BayesPS.Data.RunningSums;

namespace BayesPS.Data;

/// <summary>
/// Keeps totals, means and other summary rows out of the data, with a warning. Consecutive rows with such labels are
/// judged as one block. In mid-table their numbers must agree with the rows above, since "total" is also a word that a
/// corpus counts; at the foot the labels may be enough.
/// </summary>
internal sealed class SummaryRows(RowSource source, ReadOptions options)
{
    private const int MaxBlockRows = 24;
    private const int MinRowsAbove = 2;
    private const int MinRowsForAnyLabel = 3;
    private const int MaxRowsUnderFooter = 3;
    private const int MaxDataLabels = 1000;

    private readonly bool isOff = options.Keep.HasFlag(Kept.Summaries) || source.Stan is not null;
    private readonly bool trustsLabels = options.Omit.HasFlag(Omitted.Summaries);
    private readonly List<Candidate> block = [];
    private readonly HashSet<string> dataLabels = [];
    private readonly EdgeRows edges = new();
    private LineTally dropped = new();
    private LineTally keptAmongData = new();
    private long rowsAtSummary = -1;
    private long? lastDataRow;
    private bool lastRowIsDoubtful;
    private bool hasPlainRows;

    public RunningSums Sums { get; } = new();

    /// <summary>Whether the latest rows may yet turn out to be summaries.</summary>
    public bool IsUndecided => block.Count > 0;

    /// <summary>Looks at the next row. Returns how many of the rows just before it are summaries.</summary>
    /// <param name="row">The row's cells.</param>
    /// <param name="number">Its number in the source.</param>
    /// <param name="label">Its label, if that passed <see cref="SummaryLabels.MayMatch"/>.</param>
    /// <param name="unlabelled">Whether it starts with an empty cell and then a number.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Inspect(ReadOnlySpan<Cell> row, long number, string? label, bool unlabelled)
    {
        if (isOff)
        {
            return 0;
        }

        if (edges.IsOpen)
        {
            edges.Add(row, number, label);
        }

        if (label is not null || unlabelled || block.Count > 0)
        {
            return InspectClosely(row, number, label, unlabelled);
        }

        AddData(row, number, isDoubtful: false);
        return 0;
    }

    /// <summary>Gives the warnings, and returns how many of the last rows are summaries.</summary>
    public int Finish()
    {
        int summaries = Decide(atFoot: true);
        summaries += JudgeEdges();
        long rowsUnder = Sums.Rows - rowsAtSummary;
        bool footerMayGoOn = dropped.Count > 0 && rowsUnder is > 0 and <= MaxRowsUnderFooter;
        string under = footerMayGoOn ? $"The {rowsUnder} under the last of them were kept as data. " : "";
        dropped.Tell(
            trustsLabels ? options.Explain : options.Warn,
            source,
            "is a totals or summary row, and was left out",
            $"{under}To keep such rows, give -Keep Summaries.");

        const string choice =
            "Give -Omit Summaries to leave out rows with such labels, or -Keep Summaries to confirm it.";
        keptAmongData.Tell(options.Warn, source, "is labelled as a summary, but was kept as data", choice);
        bool mayBeTotal = source.Path is not null && Sums.Rows > MinRowsForAnyLabel && Sums.LatestRowIsTotal();
        if (lastDataRow is { } number && (lastRowIsDoubtful || mayBeTotal) && !footerMayGoOn)
        {
            options.Warn?.Invoke(
                $"{source.Locate(number)} looks like a totals or summary row, by its numbers or its label, "
                + "but was kept. If it is one, delete it or label it Total; if not, -Keep Summaries confirms it.");
        }

        lastDataRow = null;
        return summaries;
    }

    private static bool HoldsNumber(ReadOnlySpan<Cell> row)
    {
        foreach (ref readonly var cell in row)
        {
            if (cell.IsNumber)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Returns how many more of the last rows their numbers show to be summaries.</summary>
    private int JudgeEdges()
    {
        var head = new LineTally();
        edges.FindHead().ForEach(row => head.Add(row.Number, row.Label));
        head.Tell(
            options.Warn,
            source,
            "holds a statistic of the rows under it, but was kept as data",
            "Delete such rows or move them to the foot; -Keep Summaries confirms that they are data.");

        var footer = edges.FindFooter();
        edges.Close();
        int added = footer.Count - (int)dropped.Count;
        if (added <= 0 || (dropped.Count > 0 && dropped.First < footer[0].Number))
        {
            return 0;
        }

        dropped = new();
        footer.ForEach(row => dropped.Add(row.Number, row.Label));
        if (keptAmongData.First >= footer[0].Number)
        {
            keptAmongData = new();
        }

        rowsAtSummary = Sums.Rows;
        lastDataRow = null;
        return added;
    }

    private int InspectClosely(ReadOnlySpan<Cell> row, long number, string? label, bool unlabelled)
    {
        var kind = label is not null && HoldsNumber(row) ? SummaryLabels.KindOf(label) : SummaryKind.None;
        bool blockIsComplete = block.Count == MaxBlockRows || block is [{ IsTotal: true, IsConfirmed: true }];
        bool isApart = kind == SummaryKind.None || block is [{ Label: null }];
        int summaries = blockIsComplete || isApart ? Decide(atFoot: false) : 0;
        var candidate = kind == SummaryKind.None ? null : ToCandidate(row, number, label!, kind);
        if (unlabelled && Sums.Rows >= MinRowsAbove && Sums.Matches(row, Statistic.Total, sinceSummary: false))
        {
            candidate = new(number, null, SummaryKind.None, IsConfirmed: false, row.ToArray());
        }

        if (candidate is not null)
        {
            block.Add(candidate);
            return summaries;
        }

        summaries += Decide(atFoot: false);
        bool hadPlainRows = hasPlainRows;
        bool mentionsSummary = kind is SummaryKind.MentionsTotal or SummaryKind.MentionsMean;
        bool labelIsDoubtful = mentionsSummary && Sums.Rows > 0 && !dataLabels.Contains(label!);
        bool mayBeMean = unlabelled && Sums.Rows >= MinRowsForAnyLabel && Sums.IsSummarizedBy(row, Statistic.Mean);
        AddData(row, number, isDoubtful: labelIsDoubtful || mayBeMean);
        if (kind != SummaryKind.None)
        {
            hasPlainRows = hadPlainRows || mentionsSummary;
            NoteDataLabel(label);
        }

        return summaries;
    }

    /// <summary>The row as a possible summary, or null if it is data whatever follows it.</summary>
    private Candidate? ToCandidate(ReadOnlySpan<Cell> row, long number, string label, SummaryKind kind)
    {
        bool hasRowsAbove = Sums.Rows >= MinRowsAbove;
        bool isConfirmed = hasRowsAbove && kind switch
        {
            SummaryKind.Total or SummaryKind.MentionsTotal => Sums.IsSummarizedBy(row, Statistic.Total),
            SummaryKind.Mean or SummaryKind.MentionsMean => Sums.IsSummarizedBy(row, Statistic.Mean),
            SummaryKind.Count => Sums.IsSummarizedBy(row, Statistic.Count),
            _ => false,
        };
        var candidate = new Candidate(number, label, kind, isConfirmed, row.ToArray());
        bool repeatsLabel = block.Exists(earlier => earlier.Label == label);
        bool continuesBlock = block.Exists(earlier => !earlier.IsTotal) && !repeatsLabel;
        if (continuesBlock || (trustsLabels && candidate.NamesStatistic))
        {
            return candidate;
        }

        bool isKnownData = Sums.Rows == 0 || dataLabels.Contains(label);
        return !isKnownData && (candidate.NamesStatistic || isConfirmed) ? candidate : null;
    }

    /// <summary>Ends the block. Returns its length if it is summaries, and 0 if it is data.</summary>
    private int Decide(bool atFoot)
    {
        if (block.Count == 0)
        {
            return 0;
        }

        bool areSummaries = AreSummaries(atFoot);
        int summaries = areSummaries ? block.Count : 0;
        if (areSummaries)
        {
            block.ForEach(row => dropped.Add(row.Number, row.Label));
            Sums.MarkSummary();
            rowsAtSummary = Sums.Rows;
        }
        else
        {
            KeepBlock(atFoot);
        }

        block.Clear();
        lastDataRow = null;
        return summaries;
    }

    private bool AreSummaries(bool atFoot)
    {
        if (block is [{ Label: null }])
        {
            return atFoot;
        }

        // A lone "mean" in a list of words can equal the mean of its counts by chance.
        bool meanIsConfirmed = block.Exists(row => row is { IsMean: true, IsConfirmed: true });
        bool standsOut = atFoot || block.Count > 1 || block[0].IsCapitalized;
        bool totalIsConfirmed = block.Exists(row => row is { IsTotal: true, IsConfirmed: true });
        if (totalIsConfirmed || (meanIsConfirmed && standsOut))
        {
            return true;
        }

        if (trustsLabels)
        {
            return block.Exists(row => row.NamesStatistic);
        }

        bool followsSummary = rowsAtSummary == Sums.Rows;
        return atFoot && hasPlainRows && (followsSummary || LabelsAreClear());
    }

    /// <summary>Whether the block's labels are unlikely to be the names of things.</summary>
    private bool LabelsAreClear()
    {
        bool isMeanWithOthers = block.Count > 1 && block.Exists(row => row.Kind == SummaryKind.Mean);
        bool hasClearLabel = block.Exists(row => row.NamesStatistic && row.IsCapitalized);
        return isMeanWithOthers || (hasClearLabel && block is not [{ Kind: SummaryKind.Extreme }]);
    }

    private void KeepBlock(bool atFoot)
    {
        bool isOnlyAName = block is [{ Kind: SummaryKind.Extreme or SummaryKind.None }];
        bool deservesWarning = (atFoot ? !isOnlyAName : LabelsAreClear()) && hasPlainRows;
        foreach (var row in block)
        {
            if (deservesWarning)
            {
                keptAmongData.Add(row.Number, row.Label);
            }

            Sums.Add(row.Cells);
            NoteDataLabel(row.Label);
        }
    }

    private void NoteDataLabel(string? label)
    {
        if (label is not null && dataLabels.Count < MaxDataLabels)
        {
            dataLabels.Add(label);
        }
    }

    /// <summary>Adds an ordinary row to the sums, noting whether it would be in doubt as the last one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddData(ReadOnlySpan<Cell> row, long number, bool isDoubtful)
    {
        lastDataRow = number;
        lastRowIsDoubtful = isDoubtful;
        hasPlainRows = true;
        Sums.Add(row);
    }

    /// <summary>A row that may be a summary. It is confirmed if its numbers are what its label says.</summary>
    private sealed record Candidate(long Number, string? Label, SummaryKind Kind, bool IsConfirmed, Cell[] Cells)
    {
        public bool IsTotal => Kind is SummaryKind.Total or SummaryKind.MentionsTotal;

        public bool IsMean => Kind is SummaryKind.Mean or SummaryKind.MentionsMean;

        public bool NamesStatistic =>
            Kind is SummaryKind.Total or SummaryKind.Mean or SummaryKind.Statistic or SummaryKind.Extreme;

        public bool IsCapitalized => Label is not null && !char.IsLower(Label[0]);
    }
}
