using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// Metropolis–Hastings chains on the field's posterior, moved together so that their products are matrix products.
/// The proposal is the Crank–Nicolson Langevin move of Cotter, Roberts, Stuart and White: it turns the whitened state through an
/// angle towards fresh noise, with a push along the gradient before and after. It is exact for the Gaussian approximation, so
/// its acceptance rises with the counts; at a right angle it is an independence sampler.
/// </summary>
internal sealed class LangevinChains(FieldPosterior posterior, RandomStream random, CancellationToken cancellation)
{
    private const double TargetAcceptance = 0.65;
    private const int MaxWarmupSteps = 1000;

    private readonly DrawBlock proposal = new(posterior.Sites);
    private readonly MatrixView velocity = DrawBlock.Allocate(posterior.Sites);
    private readonly double[] energies = new double[DrawBlock.Chains];
    private double widest = 0.5;
    private bool started;

    public DrawBlock State { get; } = new(posterior.Sites);

    /// <summary>Whether moves are so long that successive draws are close to independent.</summary>
    public bool MixFreely => widest > 1;

    /// <summary>
    /// Follows the posterior to new parameters, and tunes the angle. An accepted move keeps the share cos(angle) of the state,
    /// which tells how long the chains take to forget it: well from the mode, a little from the last parameters.
    /// </summary>
    public void WarmUp()
    {
        posterior.Evaluate(State);
        double memory = started ? 1.5 : 6;
        for (int step = 0; step < MaxWarmupSteps && memory > 0; step++)
        {
            double acceptance = Move(widest);
            memory -= acceptance * (1 - Math.Cos(widest));
            widest = Math.Clamp(widest * Math.Exp((acceptance - TargetAcceptance) * (started || step > 20 ? 0.2 : 1)), 1e-3, Math.PI / 2);
        }

        started = true;
    }

    /// <summary>Moves every chain once and returns the share that accepted. Short moves are mixed in, to free a chain far out in a tail.</summary>
    public double Step() => Move(widest * Math.Min(1, 0.4 + random.NextDouble()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Move(double angle)
    {
        cancellation.ThrowIfCancellationRequested();
        double push = Math.Tan(angle / 2);
        for (int chain = 0; chain < DrawBlock.Chains; chain++)
        {
            Turn(chain, angle, push);
        }

        posterior.Evaluate(proposal);
        int accepted = 0;
        for (int chain = 0; chain < DrawBlock.Chains; chain++)
        {
            Vectors.AddScaled(push, proposal.Force.Column(chain), velocity.Column(chain));
            if (Energy(proposal, chain) - energies[chain] < random.NextExponential())
            {
                proposal.CopyChain(chain, State);
                accepted++;
            }
        }

        return (double)accepted / DrawBlock.Chains;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(int chain, double angle, double push)
    {
        Span<double> from = State.Whitened.Column(chain), to = proposal.Whitened.Column(chain), speed = velocity.Column(chain), force = State.Force.Column(chain);
        foreach (ref double entry in speed)
        {
            entry = random.NextNormal();
        }

        energies[chain] = Energy(State, chain);
        var (sine, cosine) = Math.SinCos(angle);
        for (int i = 0; i < speed.Length; i++)
        {
            double pushed = speed[i] + (push * force[i]);
            (to[i], speed[i]) = ((cosine * from[i]) + (sine * pushed), (cosine * pushed) - (sine * from[i]));
        }
    }

    // The move is reversible and keeps volume, so the acceptance ratio is that of the joint density of ε and the velocity.
    private double Energy(DrawBlock block, int chain)
    {
        Span<double> whitened = block.Whitened.Column(chain), speed = velocity.Column(chain);
        return (0.5 * (Vectors.Dot(whitened, whitened) + Vectors.Dot(speed, speed))) - block.LogRatio[chain];
    }
}
