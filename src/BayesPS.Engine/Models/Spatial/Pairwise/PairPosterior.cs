using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using BayesPS.Engine.Spatial.Em;

namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>
/// The posterior means of z₁, z₂ and their products, and the logarithm of the pair's likelihood less its constant.
/// </summary>
internal readonly record struct PairMoments(
    Vector<double> First,
    Vector<double> Second,
    Vector<double> FirstSquare,
    Vector<double> SecondSquare,
    Vector<double> Product,
    Vector<double> LogLikelihood);

/// <summary>
/// The posteriors of as many pairs as a vector has lanes. A pair's field is u₁ = σz₁, u₂ = σ(ρz₁ + √(1 − ρ²)·z₂) with z
/// standard normal, which stays regular as ρ → 1 or σ → 0.
/// </summary>
internal sealed class PairPosterior
{
    private const int MaxNewtonSteps = 100;

    // Nodes below this weight cannot change the sum in double precision, and their products would be subnormal.
    private const double MinLogWeight = -300;

    private readonly SiteBatch first, second;
    private readonly SiteEvidence evidence;
    private readonly HermiteRule? rule;
    private readonly double deviation;
    private readonly int order;

    // A value for each line of nodes, and for each node.
    private readonly Vector<double>[] z1, firstFields, lineWeights;
    private readonly Vector<double>[] z2, secondFields, weights, scratch;

    // u₂ = shared·z₁ + own·z₂
    private Vector<double> shared, own;

    // The Gaussian at the mode: z₁ has precision firstPrecision, and z₂ given z₁ has precision secondPrecision and a
    // mean whose slope in z₁ is conditionalSlope.
    private Vector<double> firstMode, secondMode, firstPrecision, secondPrecision, conditionalSlope;

    public PairPosterior(PooledRows rows, SiteEvidence evidence, double deviation, HermiteRule? rule)
    {
        first = new SiteBatch(rows);
        second = new SiteBatch(rows);
        this.evidence = evidence;
        this.deviation = deviation;
        this.rule = rule;
        order = rule?.Order ?? 0;
        z1 = Vectors(order);
        firstFields = Vectors(order);
        lineWeights = Vectors(order);
        z2 = Vectors(order * order);
        secondFields = Vectors(order * order);
        weights = Vectors(order * order);
        scratch = Vectors(order * order);
        ContrastScores = Vectors(rows.SiteDesign.Length);

        static Vector<double>[] Vectors(int count) => new Vector<double>[count];
    }

    /// <summary>The posterior mean of the coefficients' score from covariates that vary within a site.</summary>
    public Vector<double>[] ContrastScores { get; }

    /// <summary>A value for each of some sites, and zero in the spare lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Gather(double[] values, ReadOnlySpan<int> sites)
    {
        Vector<double> lanes = default;
        for (int lane = 0; lane < sites.Length; lane++)
        {
            var isLane = Vector.Equals(Vector<double>.Indices, new Vector<double>(lane));
            lanes = Vector.ConditionalSelect(isLane, new Vector<double>(values[sites[lane]]), lanes);
        }

        return lanes;
    }

    /// <summary>
    /// Takes new pairs, with ρ and √(1 − ρ²), and finds their modes to within <paramref name="tolerance"/> of the
    /// field.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindModes(
        ReadOnlySpan<int> firsts,
        ReadOnlySpan<int> seconds,
        Vector<double> correlation,
        Vector<double> complement,
        double tolerance)
    {
        first.Load(firsts, evidence.Trend, evidence.Response);
        second.Load(seconds, evidence.Trend, evidence.Response);
        Array.Clear(ContrastScores);
        shared = deviation * correlation;
        own = deviation * complement;
        firstMode = default;
        secondMode = default;
        SiteDensity firstStart = new(default, Gather(evidence.Linear, firsts), Gather(evidence.Weight, firsts));
        SiteDensity secondStart = new(default, Gather(evidence.Linear, seconds), Gather(evidence.Weight, seconds));
        var start = NewtonStep(firstStart, secondStart);
        firstMode = start.First;
        secondMode = start.Second;
        for (int iteration = 0; iteration < MaxNewtonSteps; iteration++)
        {
            var firstDensity = first.At(deviation * firstMode, withKernel: false);
            var secondDensity = second.At(SecondField(firstMode, secondMode), withKernel: false);
            var (firstStep, secondStep) = NewtonStep(firstDensity, secondDensity);

            // In both families |ℓ‴| ≤ |ℓ″|, so a step that moves neither value by more than 1 raises the density.
            var firstChange = Vector.Abs(deviation * firstStep);
            var secondChange = Vector.Abs(SecondField(firstStep, secondStep));
            var length = Vector.MaxNative(firstChange, secondChange);
            var share = Vector<double>.One / Vector.MaxNative(length, Vector<double>.One);
            firstMode += share * firstStep;
            secondMode += share * secondStep;
            if (Vector.LessThanAll(length, new Vector<double>(tolerance)))
            {
                return;
            }
        }
    }

    /// <summary>
    /// The moments of the pairs last taken: by quadrature if there is a rule, and otherwise with no likelihood.
    /// </summary>
    public PairMoments Moments() => rule is null ? GaussianMoments() : Integrate();

    // APEM's E-step: the moments of the Gaussian at the mode.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PairMoments GaussianMoments()
    {
        first.AddContrastScores(deviation * firstMode, Vector<double>.One, ContrastScores);
        second.AddContrastScores(SecondField(firstMode, secondMode), Vector<double>.One, ContrastScores);
        var variance = Vector<double>.One / firstPrecision;
        var explained = conditionalSlope * conditionalSlope * variance;
        return new(
            firstMode,
            secondMode,
            (firstMode * firstMode) + variance,
            (secondMode * secondMode) + explained + (Vector<double>.One / secondPrecision),
            (firstMode * secondMode) + (conditionalSlope * variance),
            default);
    }

    // QPEM's E-step: a product rule, centred and scaled by the Gaussian at the mode.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PairMoments Integrate()
    {
        Vector<double> firstScale = Vector<double>.One / Vector.SquareRoot(firstPrecision);
        Vector<double> secondScale = Vector<double>.One / Vector.SquareRoot(secondPrecision);
        PlaceNodes(firstScale, secondScale);
        var peak = NormaliseWeights();
        Vector<double> mass = default;
        Vector<double> sum1 = default;
        Vector<double> sum2 = default;
        Vector<double> sum11 = default;
        Vector<double> sum22 = default;
        Vector<double> sum12 = default;
        for (int i = 0, node = 0; i < order; i++)
        {
            Vector<double> lineMass = default, lineSum = default;
            for (int j = 0; j < order; j++, node++)
            {
                lineMass += weights[node];
                lineSum += weights[node] * z2[node];
                sum22 += weights[node] * z2[node] * z2[node];
            }

            mass += lineMass;
            sum1 += lineMass * z1[i];
            sum11 += lineMass * z1[i] * z1[i];
            sum2 += lineSum;
            sum12 += lineSum * z1[i];
            lineWeights[i] = lineMass;
        }

        AverageContrasts(first, firstFields, lineWeights, mass);
        AverageContrasts(second, secondFields, weights, mass);
        var logDeterminant = VectorFunctions.Log(firstPrecision * secondPrecision);
        var logLikelihood = peak + VectorFunctions.Log(mass) - (0.5 * logDeterminant);
        return new(sum1 / mass, sum2 / mass, sum11 / mass, sum22 / mass, sum12 / mass, logLikelihood);
    }

    // Each line of nodes shares z₁. The weights start as the logarithms of the prior and of the rule.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceNodes(Vector<double> firstScale, Vector<double> secondScale)
    {
        double[] nodes = rule!.Nodes;
        double[] logWeights = rule.LogFlatWeights;
        for (int i = 0, node = 0; i < order; i++)
        {
            var z = firstMode + (firstScale * nodes[i]);
            var centre = secondMode + (conditionalSlope * firstScale * nodes[i]);
            z1[i] = z;
            firstFields[i] = deviation * z;
            lineWeights[i] = new Vector<double>(logWeights[i]) - (0.5 * z * z);
            for (int j = 0; j < order; j++, node++)
            {
                var other = centre + (secondScale * nodes[j]);
                z2[node] = other;
                secondFields[node] = SecondField(z, other);
                weights[node] = new Vector<double>(logWeights[j]) - (0.5 * other * other);
            }
        }
    }

    // Adds the likelihoods, and leaves each weight as a share of the largest, whose logarithm is returned.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<double> NormaliseWeights()
    {
        first.AddKernels(firstFields, lineWeights, scratch);
        second.AddKernels(secondFields, weights, scratch);
        var peak = new Vector<double>(double.NegativeInfinity);
        for (int i = 0, node = 0; i < order; i++)
        {
            for (int j = 0; j < order; j++, node++)
            {
                weights[node] += lineWeights[i];
                peak = Vector.MaxNative(peak, weights[node]);
            }
        }

        foreach (ref var weight in weights.AsSpan())
        {
            weight = VectorFunctions.Exp(Vector.MaxNative(weight - peak, new Vector<double>(MinLogWeight)));
        }

        return peak;
    }

    private void AverageContrasts(
        SiteBatch sites, Vector<double>[] fields, Vector<double>[] masses, Vector<double> total)
    {
        for (int node = 0; sites.HasContrasts && node < fields.Length; node++)
        {
            sites.AddContrastScores(fields[node], masses[node] / total, ContrastScores);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> SecondField(Vector<double> z1, Vector<double> z2) => (shared * z1) + (own * z2);

    // Solves (I + CᵀWC)·step = Cᵀℓ′ − z, for u = Cz, by eliminating z₂.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<double> First, Vector<double> Second) NewtonStep(in SiteDensity one, in SiteDensity two)
    {
        secondPrecision = Vector<double>.One + (own * own * two.Weight);
        var secondVariance = Vector<double>.One / secondPrecision;
        conditionalSlope = -shared * own * two.Weight * secondVariance;
        firstPrecision = Vector<double>.One
            + (deviation * deviation * one.Weight)
            + (shared * shared * two.Weight * secondVariance);
        var firstSlope = (deviation * one.Score) + (shared * two.Score) - firstMode;
        var secondSlope = (own * two.Score) - secondMode;
        var firstStep = (firstSlope + (conditionalSlope * secondSlope)) / firstPrecision;
        return (firstStep, (secondSlope * secondVariance) + (conditionalSlope * firstStep));
    }
}
