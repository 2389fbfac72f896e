using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>One chain of the mixture: its start, and the moves that make up a sweep.</summary>
internal sealed class MixtureSampler
{
    /// <summary>The most directions that begin all apart without the user asking. That costs n² a sweep.</summary>
    private const int MaxApart = 1000;

    /// <summary>The first sweeps of warm-up, in which κ and α stay fixed.</summary>
    private const int FixedSweeps = 20;

    private const int SweepsPerSequentialMove = 4;
    private const int OverlapMovesPerCluster = 4;
    private const int MaxOverlapMoves = 128;
    private const int StartingKappas = 24;

    private readonly VmfMixtureOptions options;
    private readonly RandomStream random;
    private readonly CollapsedGibbs gibbs;
    private readonly SequentialSplitMerge sequential;
    private readonly OverlapSplitMerge overlap;
    private int overlapMoves = OverlapMovesPerCluster;
    private long sweeps;

    public MixtureSampler(
        Vector3D[] points, VmfMixtureOptions options, int chain, RandomStream random, CancellationToken cancellation)
    {
        this.options = options;
        this.random = random;
        Urn = new PolyaUrn(points, options.Base.Natural());
        var members = new ClusterMembers(Urn);
        gibbs = new(Urn, random, cancellation);
        sequential = new(Urn, members, random);
        overlap = new(Urn, members, random);
        Begin(options.Start == MixtureStart.Dispersed ? StartOf(chain, points.Length) : options.Start);
    }

    public PolyaUrn Urn { get; }

    /// <summary>Updates everything once. In warm-up, the number of proposals follows the number of clusters.</summary>
    public void Sweep(bool warming)
    {
        gibbs.Sweep();
        for (int move = 0; move < overlapMoves; move++)
        {
            overlap.Propose();
        }

        if (sweeps % SweepsPerSequentialMove == 0)
        {
            sequential.Propose();
        }

        // From a start all together or all apart, κ and α would at once take values that keep the partition so.
        sweeps++;
        if (!warming || sweeps > FixedSweeps)
        {
            double kappa = options.Kappa ?? gibbs.DrawKappa();
            double alpha = options.AlphaPrior is { } prior ? gibbs.DrawAlpha(prior[0], prior[1]) : options.Alpha;
            Urn.SetConcentrations(kappa, alpha);
        }

        if (warming)
        {
            // A proposal costs as much as reseating some fifty observations, and lone ones cannot be split.
            int affordable = Math.Min(MaxOverlapMoves, 2 + ((Urn.Points.Length - Urn.Count) / (32 + Urn.Count)));
            overlapMoves = (int)Math.Min(affordable, OverlapMovesPerCluster * EffectiveClusters());
        }
    }

    private static MixtureStart StartOf(int chain, int observations) => (chain % 4) switch
    {
        1 => MixtureStart.Together,
        2 when observations <= MaxApart => MixtureStart.Apart,
        _ => MixtureStart.Dispersed,
    };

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

    /// <summary>The κ, of a grid across its prior, at which seating a sample in turn explains it best.</summary>
    private double LikelyKappa(int[] sample, double alpha)
    {
        double step = (Concentrations.LogUpper - Concentrations.LogLower) / StartingKappas;
        double lowest = Concentrations.LogLower + (step * random.NextDouble());
        return Enumerable.Range(0, StartingKappas).Select(i => Math.Exp(lowest + (i * step))).MaxBy(kappa =>
        {
            Urn.Reset(kappa, alpha);
            return gibbs.SeatInTurn(sample);
        });
    }
}
