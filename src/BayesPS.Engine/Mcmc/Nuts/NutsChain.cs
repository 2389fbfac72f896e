using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>One chain of NUTS: its start, its warm-up and its kept draws.</summary>
internal sealed class NutsChain
{
    private const int MaxStarts = 60;
    private const int MaxStepTrials = 60;

    // Shares of the warm-up: the first metric window opens at the first, and a window closes at each of the others.
    // What remains tunes the step to the final metric.
    private static readonly double[] WindowEdges = [0.06, 0.16, 0.36, 0.75];

    private readonly NutsTarget target;
    private readonly Chain chain;
    private readonly double targetAcceptance;
    private readonly Hamiltonian hamiltonian;
    private readonly NutsTransition transition;
    private double step;

    public NutsChain(NutsTarget target, Chain chain, NutsOptions options, CancellationToken cancellation)
    {
        this.target = target;
        this.chain = chain;
        targetAcceptance = options.TargetAcceptance;
        hamiltonian = new(target.Density, cancellation);
        transition = new(hamiltonian, chain.Random, options.MaxTreeDepth);
    }

    public int Divergences { get; private set; }

    public long Saturations { get; private set; }

    public long Steps { get; private set; }

    /// <summary>The estimated Bayesian fraction of missing information; null with too few draws to tell.</summary>
    public double? EnergyFraction { get; private set; }

    public void WarmUp(int iterations)
    {
        Start();
        step = FindStep(1);
        var tuner = new DualAverage(step, targetAcceptance);
        var window = new MetricWindow(hamiltonian.Dimension);
        int[] edges = Array.ConvertAll(WindowEdges, share => (int)(share * iterations));
        for (int iteration = 1; iteration <= iterations; iteration++)
        {
            transition.Advance(step);
            chain.Advance();
            step = tuner.Update(transition.Acceptance);
            if (iteration <= edges[0] || iteration > edges[^1])
            {
                continue;
            }

            hamiltonian.Record(transition.Current, window);
            if (Array.IndexOf(edges, iteration) >= 0 && window.TakeMetric() is { } metric)
            {
                hamiltonian.Adopt(metric, transition.Current);
                step = FindStep(tuner.AverageStep);
                tuner = new(step, targetAcceptance);
            }
        }

        step = tuner.AverageStep;
    }

    /// <summary>
    /// Keeps draws, until there are enough or <paramref name="abandon"/> says that they will not be used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(int draws, int thin, Func<NutsChain, bool> abandon)
    {
        const int MinForEnergy = 100;
        long transitions = (long)draws * thin;
        double previous = 0, jumps = 0, mean = 0, squares = 0;
        for (long done = 1; done <= transitions && !abandon(this); done++)
        {
            transition.Advance(step);
            chain.Advance();
            Steps += transition.Steps;
            Divergences += transition.Diverged ? 1 : 0;
            Saturations += transition.Saturated ? 1 : 0;

            double energy = transition.Current.Energy;
            jumps += done > 1 ? (energy - previous) * (energy - previous) : 0;
            previous = energy;
            double deviation = energy - mean;
            mean += deviation / done;
            squares += deviation * (energy - mean);
            if (done % thin == 0)
            {
                target.Keep((int)(done / thin) - 1, hamiltonian.PositionOf(transition.Current));
            }
        }

        EnergyFraction = transitions >= MinForEnergy && squares > 0 ? jumps / squares : null;
    }

    // Chains start more widely than a standard normal, so that R-hat can show a failure to mix.
    private void Start()
    {
        var point = transition.Current;
        for (int attempt = 0; attempt < MaxStarts; attempt++)
        {
            double radius = 2 * Math.Pow(0.7, attempt);
            for (int i = 0; i < hamiltonian.Dimension; i++)
            {
                point.Coordinates[i] = radius * ((2 * chain.Random.NextDouble()) - 1);
            }

            hamiltonian.Evaluate(point);
            if (double.IsFinite(point.LogDensity + Vectors.Dot(point.Gradient, point.Gradient)))
            {
                return;
            }
        }

        throw new BayesException(
            "NoStartingPoint",
            "The posterior cannot be computed near its starting point. "
            + "Look for extreme values in the data or the priors.");
    }

    // Doubles or halves the step until one leapfrog's acceptance crosses the target.
    private double FindStep(double trial)
    {
        var point = new PhasePoint(hamiltonian.Dimension);
        bool? growing = null;
        for (int attempt = 0; attempt < MaxStepTrials; attempt++)
        {
            point.CopyFrom(transition.Current);
            hamiltonian.DrawMomentum(point, chain.Random);
            double before = point.Energy;
            hamiltonian.Leapfrog(point, trial);
            bool accepted = before - point.Energy > Math.Log(targetAcceptance);
            growing ??= accepted;
            if (accepted != growing)
            {
                return accepted ? trial : trial / 2;
            }

            trial *= accepted ? 2 : 0.5;
        }

        return trial;
    }
}
