using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics.Distributions;

namespace BayesPS.Engine.Directional;

/// <summary>Draws each observation's cluster, κ and α in turn from their conditionals.</summary>
internal sealed class CollapsedGibbs(PolyaUrn urn, RandomStream random, CancellationToken cancellation)
{
    /// <summary>Reseats every observation.</summary>
    public void Sweep()
    {
        for (int observation = 0; observation < urn.Points.Length; observation++)
        {
            Seat(observation);
        }
    }

    /// <summary>Seats unseated observations one after another.</summary>
    /// <returns>The sequential estimate of their log marginal likelihood, up to a term in α alone.</returns>
    public double SeatInTurn(ReadOnlySpan<int> observations)
    {
        double logLikelihood = -observations.Length * VonMisesFisher.LogPartition(urn.Kappa);
        foreach (int observation in observations)
        {
            var (total, offset) = Seat(observation);
            logLikelihood += Math.Log(total) + offset;
        }

        return logLikelihood;
    }

    public double DrawKappa() => Concentrations.Update(urn.Kappa, urn.Points.Length, new KappaLikelihood(urn), random);

    /// <summary>Escobar and West's (1995) update: given an auxiliary Beta variable, α mixes two Gammas.</summary>
    public double DrawAlpha(double shape, double rate)
    {
        int n = urn.Points.Length;
        rate -= Math.Log(Beta.Sample(random, urn.Alpha + 1, n));
        shape += urn.Count - 1;
        bool largerShape = random.NextDouble() * (shape + (n * rate)) < shape;
        double alpha = Gamma.Sample(random, largerShape ? shape + 1 : shape, rate);
        return Math.Clamp(alpha, Concentrations.MinAlpha, Concentrations.MaxAlpha);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Total, double Offset) Seat(int observation)
    {
        cancellation.ThrowIfCancellationRequested();
        int own = urn.LaneOf(observation);
        int lanes = urn.Count + 1;
        var step = urn.Kappa * urn.Points[observation];
        double offset = urn.Kappa;
        double total = urn.Lanes.Weigh(step, own, lanes, offset);
        if (total < 1e-200 * (1 + urn.Alpha))
        {
            (total, offset) = WeighRemote(step, own, lanes);
        }

        // Most observations stay, so their own lane is tried first.
        double[] weights = urn.Lanes.Weights;
        double remaining = total * random.NextDouble();
        if (own != PolyaUrn.Unseated)
        {
            remaining -= weights[own];
        }

        if (remaining >= 0)
        {
            urn.Move(observation, urn.IdOf(ChooseOtherLane(weights, own, remaining)));
        }

        return (total, offset);
    }

    /// <summary>The first other lane at which the weights add up to more than <paramref name="remaining"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChooseOtherLane(double[] weights, int own, double remaining)
    {
        for (int lane = 0; lane < urn.Count; lane++)
        {
            if (lane == own)
            {
                continue;
            }

            remaining -= weights[lane];
            if (remaining < 0)
            {
                return lane;
            }
        }

        return urn.Count;
    }

    /// <summary>Weighs an observation so far from every cluster and the base that the weights underflowed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (double Total, double Offset) WeighRemote(Vector3D step, int own, int lanes)
    {
        double offset = urn.Lanes.LargestExponent(step, own, lanes);
        return (urn.Lanes.Weigh(step, own, lanes, offset), offset);
    }

    private readonly struct KappaLikelihood(PolyaUrn urn) : Concentrations.ILikelihood
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double At(double kappa)
        {
            double sum = -urn.Points.Length * VonMisesFisher.LogPartition(kappa);
            for (int lane = 0; lane < urn.Count; lane++)
            {
                sum += VonMisesFisher.LogPartition((urn.Prior + (kappa * urn.Sum(lane))).Length);
            }

            return sum;
        }
    }
}
