using System.Diagnostics;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>What the analysis of one group is given and gives back, off the pipeline thread.</summary>
internal sealed class GroupWork(string? group, int threads, IProgress<WorkProgress> progress)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public string? Group => group;

    /// <summary>The column that split the rows into groups.</summary>
    public string? GroupBy { get; init; }

    public IReadOnlyDictionary<string, string> Arguments { get; init; } = new Dictionary<string, string>();

    /// <summary>The threads that this group may use (0: every core).</summary>
    public int Threads => threads;

    public IProgress<WorkProgress> Progress => progress;

    /// <summary>Warnings to write before the group's rows. A fit's own are written without being added here.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The context of a fit that ends now.</summary>
    public FitContext Finish() => new()
    {
        Group = group,
        GroupBy = GroupBy,
        Arguments = Arguments,
        Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
    };
}
