using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Directional;

/// <summary>A split–merge move for overlapping clusters: a parent splits off a child, or merges with one.</summary>
/// <remarks>
/// A large cluster often has smaller ones inside it. Gibbs changes their size a member at a time, and a random pair
/// seldom touches them, so they limit the mixing. This move proposes the child's share w and the two means, and accepts
/// on the likelihood with the allocation summed out: Π ((1 − w) f(y | parent) + w f(y | child)). One observation, the
/// anchor, picks the parent and stays in it. A merge draws w and the means from their posterior given the two clusters.
/// </remarks>
internal sealed class OverlapSplitMerge(PolyaUrn urn, ClusterMembers members, RandomStream random)
{
    // The child's mean is proposed from a mixture of a narrow distribution and one this many times as wide.
    private const double WideProbability = 0.25;
    private const double WideFactor = 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose()
    {
        int anchor = random.Next(urn.Points.Length);
        if (random.NextDouble() < 0.5)
        {
            ProposeSplit(anchor, urn.LaneOf(anchor));
        }
        else
        {
            ProposeMerge(anchor, urn.LaneOf(anchor));
        }
    }

    private static double MinShare(int size) => Math.Min(0.1, 1.0 / size);

    /// <summary>κ(1 − cos δ) at which a child, δ from its parent, changes the log likelihood by about 1.</summary>
    private static double ProposalSpread(int size, double share)
    {
        double rest = 1 - share;
        double detectable = Math.Log(1 + (2 / (share * rest * Math.Sqrt(size))));
        return (rest * rest * 0.75 * detectable) + (0.5 / size);
    }

    private static double Softplus(double t) => Math.Max(t, 0) + Math.Log(1 + Math.Exp(-Math.Abs(t)));

    /// <summary>Whether a uniform falls below the logistic function of t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBelowLogistic(double uniform, double t)
    {
        // Since 1 + e^−t ≥ 2 − t + t²/2 − t³/6, most draws are refused without the exponential.
        double bound = 2 - (t * (1 - (t * (0.5 - (t / 6)))));
        return uniform * bound < 1 && uniform * (1 + Math.Exp(-t)) < 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ProposeSplit(int anchor, int lane)
    {
        int size = urn.Size(lane);
        if (size < 2)
        {
            return;
        }

        var sum = urn.Sum(lane);
        double share = Math.Pow(MinShare(size), random.NextDouble());
        double spread = ProposalSpread(size, share) * (random.NextDouble() < WideProbability ? WideFactor : 1);
        Vector3D child = VonMisesFisher.Draw(ChildProposal(sum, spread), random);
        Vector3D parent = VonMisesFisher.Draw(ParentProposal(size, sum, share, child), random);
        var split = new Split(share, parent, child);
        var (intercept, slope) = ChildLogit(split);
        double logRatio = LogOddsBeforeData(size, sum, split)
            + members.SumSoftplus(lane, intercept, slope)
            - Softplus(intercept + slope.Dot(urn.Points[anchor]));
        double margin = logRatio + random.NextExponential();
        if (margin > 0)
        {
            Allocate(anchor, lane, split, margin);
        }
    }

    /// <summary>Draws the child's members, and undoes that if the reverse move would seldom choose it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Allocate(int anchor, int lane, Split split, double margin)
    {
        var (intercept, slope) = ChildLogit(split);
        int parentId = urn.IdOf(lane);
        int childLane = urn.Count;
        int childId = urn.IdOf(childLane);
        foreach (int observation in members.Of(lane))
        {
            double logit = intercept + slope.Dot(urn.Points[observation]);
            double uniform = random.NextDouble();
            if (observation != anchor && IsBelowLogistic(uniform, logit))
            {
                urn.Move(observation, childId);
            }
        }

        if (urn.Count == childLane)
        {
            return;
        }

        double logReverseChoice = Math.Log(MergeWeight(lane, childLane) / TotalMergeWeight(lane));
        bool accepted = margin + logReverseChoice > 0;
        if (!accepted)
        {
            MoveAll(childLane, parentId);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ProposeMerge(int anchor, int lane)
    {
        double totalWeight = TotalMergeWeight(lane);
        int childLane = ChooseChild(lane, totalWeight * random.NextDouble());
        if (childLane == urn.Count)
        {
            return;
        }

        int size = urn.Size(lane) + urn.Size(childLane);
        var sum = urn.Sum(lane) + urn.Sum(childLane);
        double share = Beta.Sample(random, urn.Size(childLane), urn.Size(lane));
        bool splitCouldPropose = share > MinShare(size) && share < 1;
        if (!splitCouldPropose)
        {
            return;
        }

        Vector3D parent = VonMisesFisher.Draw(urn.Natural(urn.Sum(lane)), random);
        Vector3D child = VonMisesFisher.Draw(urn.Natural(urn.Sum(childLane)), random);
        var split = new Split(share, parent, child);
        var (intercept, slope) = ChildLogit(split);
        double logChoice = Math.Log(MergeWeight(lane, childLane) / totalWeight);
        double threshold = random.NextExponential() - LogOddsBeforeData(size, sum, split) - logChoice;

        // The present allocation is one term of the sum over all, which refuses distant pairs at no cost.
        double logPresentTerm = (urn.Size(childLane) * intercept) + slope.Dot(urn.Sum(childLane));
        if (logPresentTerm < threshold)
        {
            double logSum = members.SumSoftplus(lane, intercept, slope)
                + members.SumSoftplus(childLane, intercept, slope)
                - Softplus(intercept + slope.Dot(urn.Points[anchor]));
            if (logSum < threshold)
            {
                MoveAll(childLane, urn.IdOf(lane));
            }
        }
    }

    /// <summary>The first lane at which the merge weights add up to more than a number; Count if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChooseChild(int parent, double remaining)
    {
        for (int lane = 0; lane < urn.Count; lane++)
        {
            remaining -= MergeWeight(parent, lane);
            if (remaining < 0)
            {
                return lane;
            }
        }

        return urn.Count;
    }

    /// <summary>The log odds of two clusters, over their proposal's density, with all members in the parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogOddsBeforeData(int size, Vector3D sum, Split split)
    {
        double spread = ProposalSpread(size, split.Share);
        double narrow = Math.Log(1 - WideProbability)
            + VonMisesFisher.LogDensity(ChildProposal(sum, spread), split.Child);
        double wide = Math.Log(WideProbability)
            + VonMisesFisher.LogDensity(ChildProposal(sum, WideFactor * spread), split.Child);
        double parent = VonMisesFisher.LogDensity(ParentProposal(size, sum, split.Share, split.Child), split.Parent);
        double proposal = narrow + Softplus(wide - narrow) + parent;

        // The urn gives w the density α/(w(1 − w)), and the proposal 1/(w log(1/MinShare)).
        double shares = Math.Log(-urn.Alpha * Math.Log(MinShare(size))) + ((size - 1) * Math.Log(1 - split.Share));
        double means = urn.Prior.Dot(split.Parent + split.Child) - (2 * urn.PriorPartition);
        return shares + means + (urn.Kappa * sum.Dot(split.Parent)) - urn.LogEvidence(sum) - proposal;
    }

    /// <summary>Centres the child on the whole cluster's mean.</summary>
    private Vector3D ChildProposal(Vector3D sum, double spread)
    {
        var mean = sum.ToDirection() ?? default(Vector3D);
        return urn.Natural(1 / spread * mean);
    }

    /// <summary>Centres the parent on what is left of the sum once the child has its expected part.</summary>
    private Vector3D ParentProposal(int size, Vector3D sum, double share, Vector3D child) =>
        urn.Natural((1 - share) * (sum - (size * share * VonMisesFisher.MeanLength(urn.Kappa) * child)));

    /// <summary>The log odds that y belongs to the child are intercept + slope·y.</summary>
    private (double Intercept, Vector3D Slope) ChildLogit(Split split) =>
        (Math.Log(split.Share / (1 - split.Share)), urn.Kappa * (split.Child - split.Parent));

    /// <summary>The weight of choosing another cluster to merge: near 1 where they overlap, and 0 far apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MergeWeight(int parent, int other)
    {
        var parentSum = urn.Sum(parent);
        var otherSum = urn.Sum(other);
        double lengths = Math.Sqrt((parentSum.SquaredLength * otherSum.SquaredLength) + 1e-300);
        double closeness = 1 - (urn.Kappa / 20 * (1 - (parentSum.Dot(otherSum) / lengths)));
        return other != parent && closeness > 0 ? closeness * closeness : 0;
    }

    /// <summary>The sum of the merge weights, or 1 if that is more; what is left over proposes nothing.</summary>
    private double TotalMergeWeight(int parent)
    {
        double total = 0;
        for (int lane = 0; lane < urn.Count; lane++)
        {
            total += MergeWeight(parent, lane);
        }

        return Math.Max(1, total);
    }

    private void MoveAll(int lane, int id)
    {
        foreach (int observation in members.Of(lane))
        {
            urn.Move(observation, id);
        }
    }

    /// <summary>The child's share of the members, and the two means.</summary>
    private readonly record struct Split(double Share, Vector3D Parent, Vector3D Child);
}
