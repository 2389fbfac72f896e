using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>Dahl's (2003) sequentially allocated split–merge move, which parts or joins whole clusters in one step.</summary>
/// <remarks>
/// Two observations are picked. If they share a cluster, each founds a new one and the rest are dealt out in random order
/// by the urn's weights. If not, their clusters are offered for merging, and the same deal gives the reverse probability.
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

        int first = random.Next(n), second = (first + 1 + random.Next(n - 1)) % n;
        int firstLane = urn.LaneOf(first), secondLane = urn.LaneOf(second);
        double allowance = random.NextExponential();
        if (firstLane == secondLane)
        {
            int count = Gather(first, second);
            var (kept, parted, logDeal) = Deal(first, second, count, merging: false);
            if (LogSplitOdds(kept, parted) - logDeal > -allowance)
            {
                MoveSecondPart(second, count, urn.IdOf(urn.Count));
            }

            return;
        }

        // The deal's probability is at most 1, so a hopeless merge is refused without it.
        double logOdds = LogSplitOdds(new(urn.Size(firstLane), urn.Sum(firstLane)), new(urn.Size(secondLane), urn.Sum(secondLane)));
        if (logOdds < allowance)
        {
            int count = Gather(first, second);
            if (logOdds - Deal(first, second, count, merging: true).LogProbability < allowance)
            {
                MoveSecondPart(second, count, urn.IdOf(firstLane));
            }
        }
    }

    /// <summary>The log posterior odds of two clusters against their union.</summary>
    private double LogSplitOdds(Part first, Part second) =>
        Math.Log(urn.Alpha) + SpecialFunctions.BetaLn(first.Size, second.Size)
        + urn.LogEvidence(first.Sum) + urn.LogEvidence(second.Sum) - urn.LogEvidence(first.Sum + second.Sum);

    /// <summary>Lists, in random order, the others in the two observations' clusters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Gather(int first, int second)
    {
        int count = 0, firstLane = urn.LaneOf(first), secondLane = urn.LaneOf(second);
        for (int part = 0; part < (firstLane == secondLane ? 1 : 2); part++)
        {
            foreach (int observation in members.Of(part == 0 ? firstLane : secondLane))
            {
                if (observation != first && observation != second)
                {
                    int place = random.Next(count + 1);
                    rest[count++] = rest[place];
                    rest[place] = observation;
                }
            }
        }

        return count;
    }

    /// <summary>Deals the rest between the two founders: at random for a split, and as they stand for a merge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Part First, Part Second, double LogProbability) Deal(int first, int second, int count, bool merging)
    {
        Part a = new(1, urn.Points[first]), b = new(1, urn.Points[second]);
        double lengthA = urn.Natural(a.Sum).Length, lengthB = urn.Natural(b.Sum).Length, logProbability = 0, probability = 1;
        int secondLane = urn.LaneOf(second);
        for (int i = 0; i < count; i++)
        {
            // Any rule that both directions share is valid, so this one leaves out the slowly varying factor of c(r).
            var point = urn.Points[rest[i]];
            double withA = urn.Natural(a.Sum + point).Length, withB = urn.Natural(b.Sum + point).Length;
            double weightA = a.Size, weightB = b.Size * Math.Exp(Math.Clamp(withB - lengthB - (withA - lengthA), -200, 200));
            toSecond[i] = merging ? urn.LaneOf(rest[i]) == secondLane : random.NextDouble() * (weightA + weightB) < weightB;
            probability *= (toSecond[i] ? weightB : weightA) / (weightA + weightB);
            if (toSecond[i])
            {
                (b, lengthB) = (new(b.Size + 1, b.Sum + point), withB);
            }
            else
            {
                (a, lengthA) = (new(a.Size + 1, a.Sum + point), withA);
            }

            if (probability < 1e-150)
            {
                (logProbability, probability) = (logProbability + Math.Log(probability), 1);
            }
        }

        return (a, b, logProbability + Math.Log(probability));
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
