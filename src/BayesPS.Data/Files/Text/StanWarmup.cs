namespace BayesPS.Data;

/// <summary>
/// Finds the rows of a Stan file that are not draws: saved warm-up, or the mean with which variational output begins.
/// </summary>
internal sealed class StanWarmup(StanOutput stan)
{
    private readonly bool isVariational = stan.Method == "variational";
    private readonly List<long> found = [];
    private readonly List<long> rowsOfRun = [];
    private bool runIsSettled;

    /// <summary>False if the settings alone show that every row is a draw.</summary>
    public bool IsPossible => isVariational || stan.Setting("save_warmup") is not ("0" or "false");

    /// <summary>The numbers of their lines, in order. Files that were joined hold a run under each header.</summary>
    public List<long> FindLines(TextLines lines)
    {
        while (lines.ReadLine() is { } line)
        {
            if (line == stan.Header)
            {
                SettleRun(RowsBySettings());
                runIsSettled = false;
            }
            else if (!StanOutput.IsCommentOrBlank(line))
            {
                NoteRow(lines.Line);
            }
            else if (line.Contains("Adaptation terminated", StringComparison.Ordinal) && !isVariational)
            {
                SettleRun(rowsOfRun.Count);
            }
        }

        SettleRun(RowsBySettings());
        return found;
    }

    public void Report(RowSource source, Action<string>? warn)
    {
        var tally = new LineTally();
        found.ForEach(line => tally.Add(line));
        string what = isVariational ? "holds the mean of a variational fit rather than a draw" : "is a warm-up draw";
        tally.Tell(warn, source, $"{what}, and was left out", "To keep such rows, give -Keep Warmup.");
    }

    private void NoteRow(long line)
    {
        if (!runIsSettled)
        {
            rowsOfRun.Add(line);
        }
    }

    private void SettleRun(int warmupRows)
    {
        found.AddRange(rowsOfRun.Take(warmupRows));
        rowsOfRun.Clear();
        runIsSettled = true;
    }

    /// <summary>For a run that has no note that its adaptation ended.</summary>
    private int RowsBySettings()
    {
        if (isVariational)
        {
            return 1;
        }

        bool saved = stan.Setting("save_warmup") is "1" or "true" && stan.Setting("algorithm") != "fixed_param";
        double iterations = stan.Number("num_warmup") ?? stan.Number("warmup") ?? 0;
        int thinning = Math.Max(1, stan.Number("thin") ?? 1);
        return saved ? (int)Math.Ceiling(iterations / thinning) : 0;
    }
}
