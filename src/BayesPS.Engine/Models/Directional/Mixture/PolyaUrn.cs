using System.Numerics;
using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>A partition of directions, with the clusters' means integrated out.</summary>
/// <remarks>
/// The clusters fill lanes 0 to Count − 1 of parallel arrays, and lane Count is the empty cluster that an observation
/// may open. A lane changes when another cluster empties, so observations hold ids, which do not.
/// </remarks>
internal sealed class PolyaUrn
{
    /// <summary>The id of an observation that is in no cluster yet.</summary>
    public const int Unseated = -1;

    private readonly int[] ids, idOfLane, laneOfId;
    private Vector3D[] sums = [];
    private int[] sizes = [];

    public PolyaUrn(Vector3D[] points, Vector3D prior)
    {
        Points = points;
        Prior = prior;
        PriorPartition = VonMisesFisher.LogPartition(prior.Length);
        ids = new int[points.Length];
        idOfLane = [.. Enumerable.Range(0, points.Length + 2)];
        laneOfId = [.. idOfLane];
        Reset(1, 1);
    }

    public Vector3D[] Points { get; }

    /// <summary>The base's natural parameter νξ.</summary>
    public Vector3D Prior { get; }

    /// <summary>−log c(ν).</summary>
    public double PriorPartition { get; }

    public UrnWeights Lanes { get; } = new();

    public double Kappa { get; private set; }

    public double Alpha { get; private set; }

    /// <summary>The number of clusters.</summary>
    public int Count { get; private set; }

    /// <summary>Changes whenever the partition does.</summary>
    public long Version { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LaneOf(int observation)
    {
        int id = ids[observation];
        return id == Unseated ? Unseated : laneOfId[id];
    }

    public int IdOf(int lane) => idOfLane[lane];

    public int Size(int lane) => sizes[lane];

    public Vector3D Sum(int lane) => sums[lane];

    /// <summary>The natural parameter of the posterior of a cluster's mean, given its members' sum.</summary>
    public Vector3D Natural(Vector3D sum) => Prior + (Kappa * sum);

    /// <summary>A cluster's log marginal likelihood, less each member's c(κ), which all partitions share.</summary>
    public double LogEvidence(Vector3D sum) => VonMisesFisher.LogPartition(Natural(sum).Length) - PriorPartition;

    /// <summary>Unseats every observation.</summary>
    public void Reset(double kappa, double alpha)
    {
        Array.Fill(ids, Unseated);
        Array.Clear(sums);
        Array.Clear(sizes);
        Lanes.Clear();
        Count = 0;
        Version++;
        MakeRoom();
        SetConcentrations(kappa, alpha);
    }

    public void SetConcentrations(double kappa, double alpha)
    {
        Kappa = kappa;
        Alpha = alpha;
        for (int lane = 0; lane <= Count; lane++)
        {
            Refresh(lane);
        }
    }

    /// <summary>Puts an observation in the cluster with this id, which may be the empty one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int observation, int id)
    {
        int from = LaneOf(observation);
        int to = laneOfId[id];
        ids[observation] = id;
        Version++;
        sizes[to]++;
        sums[to] += Points[observation];
        if (to == Count)
        {
            Count++;
            MakeRoom();
            Refresh(Count);
        }

        Refresh(to);
        if (from == Unseated)
        {
            return;
        }

        sums[from] -= Points[observation];
        sizes[from]--;
        if (sizes[from] == 0)
        {
            Close(from);
        }

        Refresh(from);
    }

    /// <summary>Fills an emptied lane with the last cluster.</summary>
    private void Close(int lane)
    {
        Lanes.Empty(Count);
        Count--;
        int last = Count;
        sums[lane] = sums[last];
        sizes[lane] = sizes[last];
        sums[last] = default;
        sizes[last] = 0;
        (idOfLane[lane], idOfLane[last]) = (idOfLane[last], idOfLane[lane]);
        laneOfId[idOfLane[lane]] = lane;
        laneOfId[idOfLane[last]] = last;
        Refresh(last);
    }

    private void Refresh(int lane) => Lanes.Set(lane, Natural(sums[lane]), lane == Count ? Alpha : sizes[lane]);

    // The arrays double when they must, so a chain that has settled allocates nothing.
    private void MakeRoom()
    {
        if (Count + Vector<double>.Count >= sums.Length)
        {
            int capacity = Math.Max(64, 2 * sums.Length);
            Array.Resize(ref sums, capacity);
            Array.Resize(ref sizes, capacity);
            Lanes.Grow(capacity);
        }
    }
}
