using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Directional;

/// <summary>A split–merge move for overlapping clusters: a host cluster sheds a bud, or absorbs one.</summary>
/// <remarks>
/// A large cluster is often shadowed by smaller ones inside it. Gibbs changes their size a member at a time, and a random
/// pair seldom touches them, so they set the pace of mixing. This move proposes the bud's share w and the two means, and
/// accepts on the likelihood with the allocation summed out: Π ((1 − w) f(y | host) + w f(y | bud)). One observation, the
/// anchor, picks the host and stays in it. Absorbing draws w and the means from their posterior given the two clusters.
/// </remarks>
internal sealed class OverlapSplitMerge(PolyaUrn urn, ClusterMembers members, RandomStream random)
{
    private const double WideShare = 0.25;
    private const double WideSpread = 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose()
    {
        int anchor = random.Next(urn.Points.Length);
        if (random.NextDouble() < 0.5)
        {
            Shed(anchor, urn.LaneOf(anchor));
        }
        else
        {
            Absorb(anchor, urn.LaneOf(anchor));
        }
    }

    private static double SmallestShare(int size) => Math.Min(0.1, 1.0 / size);

    /// <summary>κ(1 − cos δ) at which a bud, δ from its host, changes the log likelihood by about 1.</summary>
    private static double Reach(int size, double share) => ((1 - share) * (1 - share) * 0.75 * Math.Log(1 + (2 / (share * (1 - share) * Math.Sqrt(size))))) + (0.5 / size);

    private static double Softplus(double t) => Math.Max(t, 0) + Math.Log(1 + Math.Exp(-Math.Abs(t)));

    private static Vector3D Unit(Vector3D sum) => sum.ToDirection() ?? default(Vector3D);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shed(int anchor, int lane)
    {
        var (size, sum) = (urn.Size(lane), urn.Sum(lane));
        if (size < 2)
        {
            return;
        }

        double share = Math.Pow(SmallestShare(size), random.NextDouble());
        double reach = Reach(size, share) * (random.NextDouble() < WideShare ? WideSpread : 1);
        Vector3D bud = VonMisesFisher.Draw(urn.Natural(1 / reach * Unit(sum)), random);
        var pair = new Pair(share, VonMisesFisher.Draw(HostProposal(size, sum, share, bud), random), bud);
        var (intercept, slope) = BudLogit(pair);
        double surplus = LogOddsBeforeData(size, sum, pair) + members.SumSoftplus(lane, intercept, slope)
            - Softplus(intercept + slope.Dot(urn.Points[anchor])) + random.NextExponential();
        if (surplus > 0)
        {
            Allocate(anchor, lane, pair, surplus);
        }
    }

    /// <summary>Draws the bud's members, and takes them back unless the chance of choosing this bud in reverse is enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Allocate(int anchor, int lane, Pair pair, double surplus)
    {
        var (intercept, slope) = BudLogit(pair);
        int hostId = urn.IdOf(lane), budLane = urn.Count, budId = urn.IdOf(budLane);
        foreach (int observation in members.Of(lane))
        {
            // Since 1 + e^−t ≥ 1 − t + t²/2 − t³/6, most draws are refused without the exponential.
            double t = intercept + slope.Dot(urn.Points[observation]), uniform = random.NextDouble();
            if (observation != anchor && uniform * (2 - (t * (1 - (t * (0.5 - (t / 6)))))) < 1 && uniform * (1 + Math.Exp(-t)) < 1)
            {
                urn.Move(observation, budId);
            }
        }

        if (urn.Count > budLane && !(surplus + Math.Log(Affinity(lane, budLane) / AffinityScale(lane)) > 0))
        {
            MoveAll(budLane, hostId);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(int anchor, int lane)
    {
        double scale = AffinityScale(lane), remaining = scale * random.NextDouble();
        int budLane = 0;
        while (budLane < urn.Count && (remaining -= Affinity(lane, budLane)) >= 0)
        {
            budLane++;
        }

        if (budLane == urn.Count)
        {
            return;
        }

        var (size, sum) = (urn.Size(lane) + urn.Size(budLane), urn.Sum(lane) + urn.Sum(budLane));
        double share = Beta.Sample(random, urn.Size(budLane), urn.Size(lane));
        if (!(share > SmallestShare(size) && share < 1))
        {
            return;
        }

        var pair = new Pair(share, VonMisesFisher.Draw(urn.Natural(urn.Sum(lane)), random), VonMisesFisher.Draw(urn.Natural(urn.Sum(budLane)), random));
        var (intercept, slope) = BudLogit(pair);
        double allowance = random.NextExponential() - LogOddsBeforeData(size, sum, pair) - Math.Log(Affinity(lane, budLane) / scale);

        // The present allocation is one term of the sum over all, which refuses distant pairs at no cost.
        if ((urn.Size(budLane) * intercept) + slope.Dot(urn.Sum(budLane)) < allowance
            && members.SumSoftplus(lane, intercept, slope) + members.SumSoftplus(budLane, intercept, slope) - Softplus(intercept + slope.Dot(urn.Points[anchor])) < allowance)
        {
            MoveAll(budLane, urn.IdOf(lane));
        }
    }

    /// <summary>The log odds of two clusters against one, over the density of proposing them, were every member in the host.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogOddsBeforeData(int size, Vector3D sum, Pair pair)
    {
        double reach = Reach(size, pair.Share);
        double narrow = Math.Log(1 - WideShare) + VonMisesFisher.LogDensity(urn.Natural(1 / reach * Unit(sum)), pair.Bud);
        double wide = Math.Log(WideShare) + VonMisesFisher.LogDensity(urn.Natural(1 / (WideSpread * reach) * Unit(sum)), pair.Bud);
        double proposal = narrow + Softplus(wide - narrow) + VonMisesFisher.LogDensity(HostProposal(size, sum, pair.Share, pair.Bud), pair.Host);

        // The urn gives w the density α/(w(1 − w)), and the proposal 1/(w log(1/smallest)).
        double shares = Math.Log(-urn.Alpha * Math.Log(SmallestShare(size))) + ((size - 1) * Math.Log(1 - pair.Share));
        double means = urn.Prior.Dot(pair.Host + pair.Bud) - (2 * urn.PriorPartition);
        return shares + means + (urn.Kappa * sum.Dot(pair.Host)) - urn.LogEvidence(sum) - proposal;
    }

    /// <summary>Centres the host on what is left of the sum once the bud has its expected part.</summary>
    private Vector3D HostProposal(int size, Vector3D sum, double share, Vector3D bud) =>
        urn.Natural((1 - share) * (sum - (size * share * VonMisesFisher.MeanLength(urn.Kappa) * bud)));

    /// <summary>The log odds that y belongs to the bud are intercept + slope·y.</summary>
    private (double Intercept, Vector3D Slope) BudLogit(Pair pair) => (Math.Log(pair.Share / (1 - pair.Share)), urn.Kappa * (pair.Bud - pair.Host));

    /// <summary>How readily a host offers to absorb another cluster: near 1 where they overlap, and 0 far apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Affinity(int host, int other)
    {
        Vector3D a = urn.Sum(host), b = urn.Sum(other);
        double closeness = 1 - (urn.Kappa / 20 * (1 - (a.Dot(b) / Math.Sqrt((a.SquaredLength * b.SquaredLength) + 1e-300))));
        return other != host && closeness > 0 ? closeness * closeness : 0;
    }

    private double AffinityScale(int host)
    {
        double total = 0;
        for (int lane = 0; lane < urn.Count; lane++)
        {
            total += Affinity(host, lane);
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

    /// <summary>The bud's share of the members, and the two means.</summary>
    private readonly record struct Pair(double Share, Vector3D Host, Vector3D Bud);
}
