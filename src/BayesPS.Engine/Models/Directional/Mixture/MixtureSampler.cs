using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>One chain of the mixture: its start, and the moves that make up a sweep.</summary>
internal sealed class MixtureSampler
{
    /// <summary>The most directions that are ever all apart without the user asking, since that costs n² a sweep.</summary>
    private const int MaxApart = 1000;
    private const int SettlingSweeps = 20;
    private const int SweepsPerSplitMerge = 4;
    private const int BudsPerCluster = 4;
    private const int MaxBuds = 128;

    private readonly VmfMixtureOptions options;
    private readonly RandomStream random;
    private readonly CollapsedGibbs gibbs;
    private readonly SequentialSplitMerge splitMerge;
    private readonly OverlapSplitMerge budding;
    private int buds = BudsPerCluster;
    private long sweeps;

    public MixtureSampler(Vector3D[] points, VmfMixtureOptions options, int chain, RandomStream random, CancellationToken cancellation)
    {
        (this.options, this.random) = (options, random);
        Urn = new PolyaUrn(points, options.Base.Natural());
        var members = new ClusterMembers(Urn);
        (gibbs, splitMerge, budding) = (new(Urn, random, cancellation), new(Urn, members, random), new(Urn, members, random));
        Begin(options.Start != MixtureStart.Dispersed ? options.Start
            : chain % 4 == 1 ? MixtureStart.Together
            : chain % 4 == 2 && points.Length <= MaxApart ? MixtureStart.Apart
            : MixtureStart.Dispersed);
    }

    public PolyaUrn Urn { get; }

    /// <summary>Updates everything once. While <paramref name="warming"/>, the number of proposals follows the number of clusters.</summary>
    public void Sweep(bool warming)
    {
        gibbs.Sweep();
        for (int bud = 0; bud < buds; bud++)
        {
            budding.Propose();
        }

        if (sweeps++ % SweepsPerSplitMerge == 0)
        {
            splitMerge.Propose();
        }

        // κ and α wait for the partition to settle: all together or all apart, they would leap to values that keep it so.
        if (!warming || sweeps > SettlingSweeps)
        {
            Urn.SetConcentrations(options.Kappa ?? gibbs.DrawKappa(), options.AlphaPrior is { } prior ? gibbs.DrawAlpha(prior[0], prior[1]) : options.Alpha);
        }

        if (warming)
        {
            // A proposal costs as much as reseating some fifty observations, and lone ones have nothing to shed.
            int affordable = Math.Min(MaxBuds, 2 + ((Urn.Points.Length - Urn.Count) / (32 + Urn.Count)));
            buds = (int)Math.Min(affordable, BudsPerCluster * EffectiveClusters());
        }
    }

    /// <summary>One over the chance that two observations share a cluster.</summary>
    private double EffectiveClusters()
    {
        double together = 0;
        for (int lane = 0; lane < Urn.Count; lane++)
        {
            together += (double)Urn.Size(lane) * Urn.Size(lane);
        }

        return (double)Urn.Points.Length * Urn.Points.Length / together;
    }

    private void Begin(MixtureStart start)
    {
        int[] order = [.. Enumerable.Range(0, Urn.Points.Length)];
        random.Shuffle(order);
        double alpha = options.AlphaPrior is { } prior ? prior[0] / prior[1] : options.Alpha;
        Urn.Reset(options.Kappa ?? LikelyKappa(order[..Math.Min(order.Length, MaxApart)], alpha), alpha);
        if (start == MixtureStart.Dispersed)
        {
            gibbs.SeatInTurn(order);
            return;
        }

        foreach (int observation in order)
        {
            Urn.Move(observation, Urn.IdOf(start == MixtureStart.Together ? 0 : Urn.Count));
        }
    }

    /// <summary>The rung of a ladder across κ's prior at which seating a sample in turn explains it best.</summary>
    private double LikelyKappa(int[] sample, double alpha)
    {
        const int Rungs = 24;
        double step = (Concentrations.LogUpper - Concentrations.LogLower) / Rungs, lowest = Concentrations.LogLower + (step * random.NextDouble());
        return Enumerable.Range(0, Rungs).Select(rung => Math.Exp(lowest + (rung * step))).MaxBy(kappa =>
        {
            Urn.Reset(kappa, alpha);
            return gibbs.SeatInTurn(sample);
        });
    }
}
