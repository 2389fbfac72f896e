using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Changes;

/// <summary>One candidate was folded into its neighbour, of whose probability it then made up a share.</summary>
internal readonly record struct CandidateMerge(int Kept, int Absorbed, double Share);

/// <summary>
/// The forward recursion (Fearnhead 2006): given a segment that ends here, the probability of each start.
/// </summary>
/// <remarks>
/// Where nothing changes, no start ever becomes negligible, so dropping improbable ones would leave the cost quadratic.
/// Instead a long series keeps a fixed number of candidates, by merging neighbours that are close for their age: those
/// share nearly all their values, so the ratio of their probabilities has all but settled.
/// </remarks>
internal sealed class SegmentFilter
{
    private const int MaxCandidates = 144;
    private const double MinExponent = -300;
    private const int Fields = 7;

    private readonly PartitionModel model;
    private readonly int capacity;
    private readonly int stride;

    // A row for each field: the six moments, and the log evidence of all that precedes the candidate.
    private readonly double[] state;
    private readonly int[] starts;
    private readonly double[] probabilities;
    private readonly double[] scratch;
    private int count;
    private int eligible;

    public SegmentFilter(PartitionModel model)
    {
        this.model = model;
        capacity = model.Count <= model.ExactLimit ? model.Count + 1 : MaxCandidates + model.Lengths.Inside;
        stride = capacity + Vector<double>.Count;
        state = new double[Fields * stride];
        starts = new int[stride];
        probabilities = new double[stride];
        scratch = new double[2 * stride];
    }

    /// <summary>The number of steps taken in.</summary>
    public int End { get; private set; }

    /// <summary>The log evidence of those steps, with a segment ending at the last.</summary>
    public double LogEvidence { get; private set; }

    /// <summary>The starts that this segment may have, in rising order.</summary>
    public ReadOnlySpan<int> Starts => starts.AsSpan(0, eligible);

    public ReadOnlySpan<double> Probabilities => probabilities.AsSpan(0, eligible);

    /// <summary>The merges that the latest <see cref="Advance"/> made before it took in its step.</summary>
    public List<CandidateMerge> Merges { get; } = [];

    public SegmentFilter Copy()
    {
        var copy = new SegmentFilter(model) { End = End, LogEvidence = LogEvidence };
        copy.count = count;
        copy.eligible = eligible;
        state.CopyTo(copy.state, 0);
        starts.CopyTo(copy.starts, 0);
        probabilities.CopyTo(copy.probabilities, 0);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance()
    {
        Merges.Clear();
        if (count == capacity)
        {
            MergeNeighbours();
        }

        if (End == 0 || eligible > 0)
        {
            AddCandidate(End == 0 ? 0 : LogEvidence + model.LogOdds);
        }

        TakeIn(End, model.Values[End], model.Weights[End]);
        End++;
        eligible = count;
        while (eligible > 0 && !model.Allows(starts[eligible - 1], End))
        {
            eligible--;
        }

        if (eligible > 0)
        {
            Normalize();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int MedianStart()
    {
        double sum = 0;
        for (int candidate = 0; candidate < eligible; candidate++)
        {
            sum += probabilities[candidate];
            if (sum >= 0.5)
            {
                return starts[candidate];
            }
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<double> At(double[] array, int index) =>
        ref Unsafe.As<double, Vector<double>>(ref array[index]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCandidate(double logPrefix)
    {
        for (int field = 0; field < Fields - 1; field++)
        {
            state[(field * stride) + count] = 0;
        }

        state[((Fields - 1) * stride) + count] = logPrefix;
        starts[count] = End;
        count++;
    }

    /// <summary>Adds a step to every candidate, and leaves the log evidence of its two kinds in the scratch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeIn(double step, double value, double weight)
    {
        var evidence = model.Evidence;
        var added = new Vector<double>(weight);
        for (int first = 0; first < count; first += Vector<double>.Count)
        {
            ref var total = ref At(state, first);
            ref var meanX = ref At(state, stride + first);
            ref var meanY = ref At(state, (2 * stride) + first);
            ref var sxx = ref At(state, (3 * stride) + first);
            ref var sxy = ref At(state, (4 * stride) + first);
            ref var syy = ref At(state, (5 * stride) + first);
            var share = added / (total + added);
            var cross = total * share;
            var dx = new Vector<double>(step) - meanX;
            var dy = new Vector<double>(value) - meanY;
            total += added;
            meanX += share * dx;
            meanY += share * dy;
            sxx += cross * dx * dx;
            sxy += cross * dx * dy;
            syy += cross * dy * dy;
            var (flat, trend) = evidence.Parts(total, meanY, sxx, sxy, syy);
            var prefix = At(state, (6 * stride) + first);
            At(scratch, first) = prefix + flat;
            At(scratch, stride + first) = prefix + trend;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalize()
    {
        int width = Vector<double>.Count;
        var largests = new Vector<double>(double.MinValue);
        At(scratch, eligible) = largests;
        At(scratch, stride + eligible) = largests;
        for (int first = 0; first < eligible; first += width)
        {
            largests = Vector.MaxNative(largests, Vector.MaxNative(At(scratch, first), At(scratch, stride + first)));
        }

        double largest = largests[0];
        for (int lane = 1; lane < width; lane++)
        {
            largest = Math.Max(largest, largests[lane]);
        }

        var least = new Vector<double>(MinExponent);
        var shift = new Vector<double>(largest);
        var sums = Vector<double>.Zero;
        for (int first = 0; first < eligible; first += width)
        {
            var flat = VectorFunctions.Exp(Vector.MaxNative(least, At(scratch, first) - shift));
            var trend = VectorFunctions.Exp(Vector.MaxNative(least, At(scratch, stride + first) - shift));
            At(probabilities, first) = flat + trend;
            sums += flat + trend;
        }

        double sum = Vector.Sum(sums);
        var scale = new Vector<double>(1 / sum);
        for (int first = 0; first < eligible; first += width)
        {
            At(probabilities, first) *= scale;
        }

        LogEvidence = largest + Math.Log(sum);
    }

    /// <summary>Merges up to a third of the pairs: those with the least gap for their age and probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeNeighbours()
    {
        int pairs = eligible - 1;
        var costs = scratch.AsSpan(0, pairs);
        for (int pair = 0; pair < pairs; pair++)
        {
            double lesser = Math.Min(probabilities[pair], probabilities[pair + 1]);
            costs[pair] = Math.Sqrt(Math.Sqrt(lesser)) * (starts[pair + 1] - starts[pair]) / (End - starts[pair + 1]);
        }

        var ranked = scratch.AsSpan(stride, pairs);
        costs.CopyTo(ranked);
        double limit = OrderStatistics.Select(ranked, pairs / 3);
        int written = 0;
        for (int candidate = 0; candidate < count; candidate++)
        {
            int kept = candidate;
            if (candidate < pairs && costs[candidate] <= limit)
            {
                kept = Merge(candidate, candidate + 1);
                candidate++;
            }

            starts[written] = starts[kept];
            for (int field = 0; field < Fields; field++)
            {
                state[(field * stride) + written] = state[(field * stride) + kept];
            }

            written++;
        }

        count = written;
    }

    /// <summary>Gives the more probable of two candidates the probability of both, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Merge(int earlier, int later)
    {
        int kept = probabilities[earlier] >= probabilities[later] ? earlier : later;
        int absorbed = earlier + later - kept;
        double share = probabilities[absorbed] / (probabilities[earlier] + probabilities[later]);
        state[((Fields - 1) * stride) + kept] -= Math.Log(1 - share);
        Merges.Add(new(starts[kept], starts[absorbed], share));
        return kept;
    }
}
