using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Changes;

/// <summary>The posterior of a partition, by a forward recursion and, when it is asked for, a backward one.</summary>
/// <remarks>The backward recursion replays the filter from checkpoints, so that memory stays small.</remarks>
internal sealed class PartitionPosterior
{
    private const int BlockLength = 1024;

    private readonly PartitionModel model;
    private readonly CancellationToken cancellation;
    private readonly List<SegmentFilter> checkpoints = [];
    private double[]? boundaryProbabilities;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PartitionPosterior(PartitionModel model, CancellationToken cancellation)
    {
        this.model = model;
        this.cancellation = cancellation;
        int[] medianStarts = new int[model.Count + 1];
        var filter = new SegmentFilter(model);
        while (filter.End < model.Count)
        {
            if (filter.End % BlockLength == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                checkpoints.Add(filter.Copy());
            }

            filter.Advance();
            medianStarts[filter.End] = filter.MedianStart();
        }

        for (int start = medianStarts[^1]; start > 0; start = medianStarts[start])
        {
            MedianBoundaries.Add(start);
        }

        MedianBoundaries.Reverse();
    }

    /// <summary>
    /// A typical partition: from the end backwards, each segment's median start. Unlike the most probable partition,
    /// it keeps a change that is sure to exist but whose place is vague.
    /// </summary>
    public List<int> MedianBoundaries { get; } = [];

    /// <summary>For each step, the probability that a new segment starts there.</summary>
    public double[] BoundaryProbabilities => boundaryProbabilities ??= Smooth();

    /// <summary>
    /// For windows in rising order that do not overlap, the probability of a boundary or more in each.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ProbabilitiesWithin(IReadOnlyList<(int First, int Last)> windows)
    {
        // The first boundary in a window is one whose own segment started before the window.
        double[] marginals = BoundaryProbabilities;
        double[] within = new double[windows.Count];
        SegmentFilter? filter = null;
        foreach (var (index, (first, last)) in windows.Index())
        {
            var checkpoint = checkpoints[(first - 1) / BlockLength];
            filter = filter is null || filter.End < checkpoint.End ? checkpoint.Copy() : filter;
            while (filter.End < last)
            {
                cancellation.ThrowIfCancellationRequested();
                filter.Advance();
                var starts = filter.End >= first ? filter.Starts : [];
                for (int candidate = 0; candidate < starts.Length && starts[candidate] < first; candidate++)
                {
                    within[index] += marginals[filter.End] * filter.Probabilities[candidate];
                }
            }

            within[index] = Math.Min(1, within[index]);
        }

        return within;
    }

    // The probability of a boundary passes to the starts of the segment that ends there, and back through each merge.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Smooth()
    {
        double[] mass = new double[model.Count + 1];
        mass[^1] = 1;
        var starts = new List<int>();
        var probabilities = new List<double>();
        var merges = new List<CandidateMerge>();
        var offsets = new (int Starts, int Merges)[BlockLength + 1];
        for (int block = checkpoints.Count - 1; block >= 0; block--)
        {
            cancellation.ThrowIfCancellationRequested();
            var filter = checkpoints[block].Copy();
            int first = filter.End;
            int length = Math.Min(BlockLength, model.Count - first);
            starts.Clear();
            probabilities.Clear();
            merges.Clear();
            for (int step = 1; step <= length; step++)
            {
                filter.Advance();
                starts.AddRange(filter.Starts);
                probabilities.AddRange(filter.Probabilities);
                merges.AddRange(filter.Merges);
                offsets[step] = (starts.Count, merges.Count);
            }

            for (int step = length; step >= 1; step--)
            {
                double ending = mass[first + step];
                for (int entry = offsets[step - 1].Starts; entry < offsets[step].Starts; entry++)
                {
                    mass[starts[entry]] += ending * probabilities[entry];
                }

                for (int entry = offsets[step - 1].Merges; entry < offsets[step].Merges; entry++)
                {
                    var (kept, absorbed, share) = merges[entry];
                    mass[absorbed] = share * mass[kept];
                    mass[kept] -= mass[absorbed];
                }

                mass[first + step] = ending < 1e-30 ? 0 : Math.Min(1, ending);
            }
        }

        mass[0] = 0;
        return mass[..^1];
    }
}
