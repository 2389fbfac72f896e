using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>Dahl's (2003) sequentially allocated split–merge move, which parts or joins whole clusters.</summary>
/// <remarks>
/// Two observations are picked. If they share a cluster, each begins a new one, and the rest are allocated in random
/// order by the urn's weights. If not, a merge is proposed, and the same allocation gives the reverse probability.
/// </remarks>
internal sealed class SequentialSplitMerge(PolyaUrn urn, ClusterMembers members, RandomStream random)
{
    private readonly int[] rest = new int[urn.Points.Length];
    private readonly bool[] toSecond = new bool[urn.Points.Length];

    public void Propose()
    {
        int n = urn.Points.Length;
        if (n < 2)
        {
            return;
        }

        int first = random.Next(n);
        int second = (first + 1 + random.Next(n - 1)) % n;
        double logUniform = -random.NextExponential();
        if (urn.LaneOf(first) == urn.LaneOf(second))
        {
            ProposeSplit(first, second, logUniform);
        }
        else
        {
            ProposeMerge(first, second, logUniform);
        }
    }

    private void ProposeSplit(int first, int second, double logUniform)
    {
        int count = ListOthers(first, second);
        var (firstPart, secondPart, logProposal) = Allocate(first, second, count, merging: false);
        if (LogSplitOdds(firstPart, secondPart) - logProposal > logUniform)
        {
            MoveSecondPart(second, count, urn.IdOf(urn.Count));
        }
    }

    private void ProposeMerge(int first, int second, double logUniform)
    {
        // The allocation's probability is at most 1, so most merges are refused without it.
        double logMergeOdds = -LogSplitOdds(ClusterOf(first), ClusterOf(second));
        if (logMergeOdds > logUniform)
        {
            int count = ListOthers(first, second);
            double logReverse = Allocate(first, second, count, merging: true).LogProbability;
            if (logMergeOdds + logReverse > logUniform)
            {
                MoveSecondPart(second, count, urn.IdOf(urn.LaneOf(first)));
            }
        }
    }

    private Part ClusterOf(int observation)
    {
        int lane = urn.LaneOf(observation);
        return new(urn.Size(lane), urn.Sum(lane));
    }

    /// <summary>The log posterior odds of two clusters against their union.</summary>
    private double LogSplitOdds(Part first, Part second) =>
        Math.Log(urn.Alpha) + SpecialFunctions.BetaLn(first.Size, second.Size)
        + urn.LogEvidence(first.Sum) + urn.LogEvidence(second.Sum) - urn.LogEvidence(first.Sum + second.Sum);

    /// <summary>Lists, in random order, the others in the two observations' clusters, and counts them.</summary>
    private int ListOthers(int first, int second)
    {
        int firstLane = urn.LaneOf(first);
        int secondLane = urn.LaneOf(second);
        int count = ShuffleIn(firstLane, first, second, 0);
        return secondLane == firstLane ? count : ShuffleIn(secondLane, first, second, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ShuffleIn(int lane, int first, int second, int count)
    {
        foreach (int observation in members.Of(lane))
        {
            if (observation != first && observation != second)
            {
                int place = random.Next(count + 1);
                rest[count] = rest[place];
                rest[place] = observation;
                count++;
            }
        }

        return count;
    }

    /// <summary>Allocates the rest between the two: at random for a split, and as they stand for a merge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Part First, Part Second, double LogProbability) Allocate(int first, int second, int count, bool merging)
    {
        var firstPart = new Part(1, urn.Points[first]);
        var secondPart = new Part(1, urn.Points[second]);
        double firstLength = urn.Natural(firstPart.Sum).Length;
        double secondLength = urn.Natural(secondPart.Sum).Length;
        double logProbability = 0;
        double probability = 1;
        int secondLane = urn.LaneOf(second);
        for (int i = 0; i < count; i++)
        {
            // Any rule that splits and merges share is valid, so this one leaves out the slowly varying factor of c(r).
            var point = urn.Points[rest[i]];
            double withFirst = urn.Natural(firstPart.Sum + point).Length;
            double withSecond = urn.Natural(secondPart.Sum + point).Length;
            double logRatio = Math.Clamp(withSecond - secondLength - (withFirst - firstLength), -200, 200);
            double firstWeight = firstPart.Size;
            double secondWeight = secondPart.Size * Math.Exp(logRatio);
            double total = firstWeight + secondWeight;
            toSecond[i] = merging ? urn.LaneOf(rest[i]) == secondLane : random.NextDouble() * total < secondWeight;
            if (toSecond[i])
            {
                probability *= secondWeight / total;
                secondPart = new(secondPart.Size + 1, secondPart.Sum + point);
                secondLength = withSecond;
            }
            else
            {
                probability *= firstWeight / total;
                firstPart = new(firstPart.Size + 1, firstPart.Sum + point);
                firstLength = withFirst;
            }

            if (probability < 1e-150)
            {
                logProbability += Math.Log(probability);
                probability = 1;
            }
        }

        return (firstPart, secondPart, logProbability + Math.Log(probability));
    }

    private void MoveSecondPart(int second, int count, int id)
    {
        urn.Move(second, id);
        for (int i = 0; i < count; i++)
        {
            if (toSecond[i])
            {
                urn.Move(rest[i], id);
            }
        }
    }

    private readonly record struct Part(int Size, Vector3D Sum);
}
