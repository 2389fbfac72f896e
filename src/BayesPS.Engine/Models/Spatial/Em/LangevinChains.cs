using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// Metropolis–Hastings chains on the field's posterior, moved together so that their products are matrix products.
/// The proposal is the Crank–Nicolson Langevin move of Cotter, Roberts, Stuart and White: a rotation of the whitened
/// state and a fresh velocity, between two half steps along the gradient. It is exact for the Gaussian approximation,
/// so its acceptance rises with the counts; at a right angle it is an independence sampler.
/// </summary>
internal sealed class LangevinChains(FieldPosterior posterior, RandomStream random, CancellationToken cancellation)
{
    private const double TargetAcceptance = 0.65;
    private const int MaxWarmupSteps = 1000;

    private readonly DrawBlock proposal = new(posterior.Sites);
    private readonly MatrixView velocity = DrawBlock.Allocate(posterior.Sites);
    private readonly double[] energies = new double[DrawBlock.Chains];
    private double maxAngle = 0.5;
    private bool started;

    public DrawBlock State { get; } = new(posterior.Sites);

    /// <summary>Whether moves are so long that successive draws are close to independent.</summary>
    public bool MixesWell => maxAngle > 1;

    /// <summary>
    /// Adapts the chains to new parameters, and tunes the angle. An accepted move keeps the share cos(angle) of the
    /// state, so the warm-up lasts 6 relaxation times from the mode, and 1.5 from the last parameters.
    /// </summary>
    public void WarmUp()
    {
        posterior.Evaluate(State);
        double relaxationTimes = started ? 1.5 : 6;
        for (int step = 0; step < MaxWarmupSteps && relaxationTimes > 0; step++)
        {
            double acceptance = Move(maxAngle);
            relaxationTimes -= acceptance * (1 - Math.Cos(maxAngle));
            double gain = started || step > 20 ? 0.2 : 1;
            maxAngle = Math.Clamp(maxAngle * Math.Exp((acceptance - TargetAcceptance) * gain), 1e-3, Math.PI / 2);
        }

        started = true;
    }

    /// <summary>
    /// Moves every chain once and returns the share that accepted. Short moves are mixed in, to free a chain far out in
    /// a tail.
    /// </summary>
    public double Step() => Move(maxAngle * Math.Min(1, 0.4 + random.NextDouble()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Move(double angle)
    {
        cancellation.ThrowIfCancellationRequested();
        double halfStep = Math.Tan(angle / 2);
        for (int chain = 0; chain < DrawBlock.Chains; chain++)
        {
            Propose(chain, angle, halfStep);
        }

        posterior.Evaluate(proposal);
        int accepted = 0;
        for (int chain = 0; chain < DrawBlock.Chains; chain++)
        {
            Vectors.AddScaled(halfStep, proposal.WhitenedGradient.Column(chain), velocity.Column(chain));
            if (Energy(proposal, chain) - energies[chain] < random.NextExponential())
            {
                proposal.CopyChain(chain, State);
                accepted++;
            }
        }

        return (double)accepted / DrawBlock.Chains;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(int chain, double angle, double halfStep)
    {
        Span<double> from = State.Whitened.Column(chain);
        Span<double> to = proposal.Whitened.Column(chain);
        Span<double> chainVelocity = velocity.Column(chain);
        Span<double> gradient = State.WhitenedGradient.Column(chain);
        foreach (ref double entry in chainVelocity)
        {
            entry = random.NextNormal();
        }

        energies[chain] = Energy(State, chain);
        var (sine, cosine) = Math.SinCos(angle);
        for (int i = 0; i < chainVelocity.Length; i++)
        {
            double advanced = chainVelocity[i] + (halfStep * gradient[i]);
            to[i] = (cosine * from[i]) + (sine * advanced);
            chainVelocity[i] = (cosine * advanced) - (sine * from[i]);
        }
    }

    // The move is reversible and keeps volume, so the acceptance ratio is that of the joint density of ε and the
    // velocity.
    private double Energy(DrawBlock block, int chain)
    {
        Span<double> whitened = block.Whitened.Column(chain);
        Span<double> chainVelocity = velocity.Column(chain);
        double squares = Vectors.Dot(whitened, whitened) + Vectors.Dot(chainVelocity, chainVelocity);
        return (0.5 * squares) - block.LogRatio[chain];
    }
}
