using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Directional;

/// <summary>A sampled partition: each observation's cluster, from 0, and the κ that went with it.</summary>
internal sealed record SampledPartition(int[] Labels, int Count, double Kappa);

/// <summary>What one chain keeps: three numbers a draw, running means, and samples of a bounded size.</summary>
internal sealed class ChainRecord
{
    /// <summary>The stretches of a chain whose predictive means are compared, to tell a mean from noise.</summary>
    public const int Batches = 20;

    // Over all chains.
    private const int MaxLabels = 2_000_000;
    private const int MinPartitions = 48;
    private const int MaxPartitions = 2000;
    private const int MaxComponents = 16_000;

    private readonly int draws, partitionsWanted, componentsWanted;
    private Vector3D[] laneMeans = [];
    private int recorded, componentCount;
    private int componentStride = 1;

    public ChainRecord(int observations, int chains, int draws)
    {
        this.draws = draws;
        int partitions = Math.Clamp(MaxLabels / observations, MinPartitions, MaxPartitions);
        partitionsWanted = Math.Clamp(partitions / chains, 1, draws);
        componentsWanted = MaxComponents / chains;
        Clusters = new double[draws];
        Kappas = new double[draws];
        Alphas = new double[draws];
        MeanSums = new Vector3D[observations];
    }

    public double[] Clusters { get; }

    public double[] Kappas { get; }

    public double[] Alphas { get; }

    /// <summary>For each observation, the sum over draws of E[λ | partition].</summary>
    public Vector3D[] MeanSums { get; }

    /// <summary>For each batch, the sum over its draws of the predictive mean.</summary>
    public Vector3D[] PredictiveSums { get; } = new Vector3D[Batches];

    public List<SampledPartition> Partitions { get; } = [];

    /// <summary>The predictive mixtures of evenly spaced draws.</summary>
    public List<PredictiveComponent[]> Mixtures { get; private set; } = [];

    public void Add(PolyaUrn urn)
    {
        int draw = recorded++;
        Clusters[draw] = urn.Count;
        Kappas[draw] = urn.Kappa;
        Alphas[draw] = urn.Alpha;
        PredictiveSums[(long)draw * Batches / draws] += AddMeans(urn);
        if ((long)recorded * partitionsWanted / draws > Partitions.Count)
        {
            AddPartition(urn);
        }

        if (draw % componentStride == 0)
        {
            AddMixture(urn);
        }
    }

    /// <summary>Adds each observation's conditional mean, and returns the predictive mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3D AddMeans(PolyaUrn urn)
    {
        if (laneMeans.Length < urn.Count)
        {
            laneMeans = new Vector3D[2 * urn.Count];
        }

        var total = urn.Alpha * VonMisesFisher.Mean(urn.Prior);
        for (int lane = 0; lane < urn.Count; lane++)
        {
            laneMeans[lane] = VonMisesFisher.Mean(urn.Natural(urn.Sum(lane)));
            total += urn.Size(lane) * laneMeans[lane];
        }

        var sums = MeanSums;
        for (int observation = 0; observation < sums.Length; observation++)
        {
            sums[observation] += laneMeans[urn.LaneOf(observation)];
        }

        return VonMisesFisher.MeanLength(urn.Kappa) / (urn.Alpha + sums.Length) * total;
    }

    private void AddPartition(PolyaUrn urn)
    {
        int[] labels = new int[urn.Points.Length];
        for (int observation = 0; observation < labels.Length; observation++)
        {
            labels[observation] = urn.LaneOf(observation);
        }

        Partitions.Add(new(labels, urn.Count, urn.Kappa));
    }

    private void AddMixture(PolyaUrn urn)
    {
        var components = new PredictiveComponent[urn.Count + 1];
        for (int lane = 0; lane <= urn.Count; lane++)
        {
            double mass = lane < urn.Count ? urn.Size(lane) : urn.Alpha;
            components[lane] = new(mass / (urn.Alpha + urn.Points.Length), urn.Kappa, urn.Natural(urn.Sum(lane)));
        }

        Mixtures.Add(components);
        componentCount += components.Length;
        if (componentCount > componentsWanted && Mixtures.Count > 1)
        {
            Mixtures = [.. Mixtures.Where((_, index) => index % 2 == 0)];
            componentCount = Mixtures.Sum(mixture => mixture.Length);
            componentStride *= 2;
        }
    }
}
