using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// One transition of the multinomial no-U-turn sampler (Hoffman and Gelman 2014; Betancourt 2017). The trajectory
/// doubles, forwards or backwards at random, until it turns back. Nothing is allocated once the deepest tree has been
/// seen.
/// </summary>
internal sealed class NutsTransition(Hamiltonian hamiltonian, RandomStream random, int maxDepth)
{
    private const double DivergentEnergyError = 1000;

    // Keeps the weights finite when a chain falls from a poor start.
    private const double MaxLogWeight = 600;

    private readonly PhasePoint forward = new(hamiltonian.Dimension);
    private readonly PhasePoint backward = new(hamiltonian.Dimension);
    private readonly PhasePoint proposal = new(hamiltonian.Dimension);
    private readonly Segment whole = new(hamiltonian.Dimension);

    // The finished parts of the subtree being built, longest first, like the digits of a binary counter.
    private readonly Segment?[] pending = new Segment?[maxDepth + 1];
    private double initialEnergy;
    private double acceptanceSum;

    public PhasePoint Current { get; } = new(hamiltonian.Dimension);

    public int Steps { get; private set; }

    public bool Diverged { get; private set; }

    /// <summary>Whether the last trajectory was cut short by the limit on its depth.</summary>
    public bool Saturated { get; private set; }

    /// <summary>The mean Metropolis acceptance of the last trajectory's points.</summary>
    public double Acceptance => acceptanceSum / Steps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double step)
    {
        hamiltonian.DrawMomentum(Current, random);
        initialEnergy = Current.Energy;
        forward.CopyFrom(Current);
        backward.CopyFrom(Current);
        whole.Begin(Current.Momentum);
        acceptanceSum = 0;
        Steps = 0;
        Diverged = false;
        Saturated = false;

        double weight = 1;
        bool facesForward = true;
        for (int depth = 0; depth < maxDepth; depth++)
        {
            bool goesForward = random.NextDouble() < 0.5;
            double added = goesForward ? BuildSubtree(forward, step, depth) : BuildSubtree(backward, -step, depth);
            if (added < 0)
            {
                return;
            }

            // Favouring the new half moves the chain further, and keeps the distribution.
            if (added > weight * random.NextDouble())
            {
                Current.CopyFrom(proposal);
            }

            weight += added;
            if (goesForward != facesForward)
            {
                whole.Reverse();
                facesForward = goesForward;
            }

            if (!whole.Append(pending[0]!))
            {
                return;
            }
        }

        Saturated = true;
    }

    /// <summary>
    /// The total weight of 2^depth new points, of which one is left in the proposal; −1 if they are unusable.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BuildSubtree(PhasePoint end, double step, int depth)
    {
        double total = 0;
        int count = 0;
        for (int leaf = 1; leaf <= 1 << depth; leaf++)
        {
            hamiltonian.Leapfrog(end, step);
            Steps++;
            double error = end.Energy - initialEnergy;
            if (!(error < DivergentEnergyError) || double.IsInfinity(error))
            {
                Diverged = true;
                return -1;
            }

            double weight = Math.Exp(Math.Min(-error, MaxLogWeight));
            acceptanceSum += Math.Min(weight, 1);
            total += weight;
            if (weight > total * random.NextDouble())
            {
                proposal.CopyFrom(end);
            }

            pending[count] ??= new(hamiltonian.Dimension);
            pending[count++]!.Begin(end.Momentum);
            for (int merges = BitOperations.TrailingZeroCount(leaf); merges > 0; merges--)
            {
                count--;
                if (!pending[count - 1]!.Append(pending[count]!))
                {
                    return -1;
                }
            }
        }

        return total;
    }

    /// <summary>Consecutive points of a trajectory: their first and last momenta, and the sum of them all.</summary>
    private sealed class Segment(int dimension)
    {
        private readonly double[] sum = Padded.Zeros(dimension);
        private double[] first = Padded.Zeros(dimension);
        private double[] last = Padded.Zeros(dimension);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Begin(double[] momentum)
        {
            var source = momentum.AsVectors();
            var sums = sum.AsVectors();
            var firsts = first.AsVectors();
            var lasts = last.AsVectors();
            for (int i = 0; i < source.Length; i++)
            {
                sums[i] = source[i];
                firsts[i] = source[i];
                lasts[i] = source[i];
            }
        }

        public void Reverse() => (first, last) = (last, first);

        /// <summary>
        /// Joins the next segment on; false if the result has turned back. Each half is also checked with the nearest
        /// point of the other, which catches a full circle that the ends alone would miss.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Append(Segment next)
        {
            Span<Vector<double>> sums = sum.AsVectors(), firsts = first.AsVectors(), lasts = last.AsVectors();
            Span<Vector<double>> nextSums = next.sum.AsVectors(), nextFirsts = next.first.AsVectors();
            var nextLasts = next.last.AsVectors();
            Vector<double> wholeStart = default, wholeEnd = default;
            Vector<double> leftStart = default, leftEnd = default;
            Vector<double> rightStart = default, rightEnd = default;
            for (int i = 0; i < sums.Length; i++)
            {
                var both = sums[i] + nextSums[i];
                var left = sums[i] + nextFirsts[i];
                var right = lasts[i] + nextSums[i];
                wholeStart += both * firsts[i];
                wholeEnd += both * nextLasts[i];
                leftStart += left * firsts[i];
                leftEnd += left * nextFirsts[i];
                rightStart += right * lasts[i];
                rightEnd += right * nextLasts[i];
                sums[i] = both;
                lasts[i] = nextLasts[i];
            }

            return Vector.Sum(wholeStart) > 0 && Vector.Sum(wholeEnd) > 0
                && Vector.Sum(leftStart) > 0 && Vector.Sum(leftEnd) > 0
                && Vector.Sum(rightStart) > 0 && Vector.Sum(rightEnd) > 0;
        }
    }
}
