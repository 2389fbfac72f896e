using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// One chain. Its state is a point in the unit cube: a quantile of the Laplace profile's contaminants, and Cauchy
/// quantiles of the two standard coordinates of σ and θ given them. There the posterior is nearly flat, so a slice
/// sampler that starts from the whole interval gives nearly independent draws with no tuning, and shrinks to local
/// moves wherever the profile is poor. A change of contaminants moves σ and θ with it, which plain updates cannot do.
/// </summary>
internal sealed class PitmanYorChain
{
    private const int StartAttempts = 20;

    private readonly CollapsedPosterior posterior;
    private readonly LaplaceProfile profile;
    private readonly RandomStream random;
    private State state;

    public PitmanYorChain(CollapsedPosterior posterior, LaplaceProfile profile, RandomStream random)
    {
        this.posterior = posterior;
        this.profile = profile;
        this.random = random;

        // The Cauchy tails start the chains farther apart than the posterior would. The last attempt takes the mode.
        for (int attempt = 1; attempt <= StartAttempts; attempt++)
        {
            bool atMode = attempt == StartAttempts;
            state = Moved(default, Axis.Contaminants, random.NextDouble());
            state = Moved(state, Axis.First, atMode ? 0.5 : random.NextDouble());
            state = Moved(state, Axis.Second, atMode ? 0.5 : random.NextDouble());
            state.LogDensity = LogDensity(state);
            if (double.IsFinite(state.LogDensity))
            {
                break;
            }
        }
    }

    private enum Axis
    {
        Contaminants,
        First,
        Second,
    }

    public long Contaminants => state.Point.Contaminants;

    public double Discount => CollapsedPosterior.Discount(state.Point.Conditional.At(state.First, state.Second).X);

    public double Strength => Math.Exp(state.Point.Conditional.At(state.First, state.Second).Y);

    public void Sweep()
    {
        if (posterior.MaxContaminants > 0)
        {
            Update(Axis.Contaminants, state.ContaminantQuantile);
        }

        Update(Axis.First, state.FirstQuantile);
        Update(Axis.Second, state.SecondQuantile);
    }

    private void Update(Axis axis, double current)
    {
        var slice = new AxisSlice(this, axis, current, state.LogDensity - random.NextExponential());
        if (SliceSampler.Shrink(ref slice, current, (0, 1), random) is not null)
        {
            state = slice.Proposal;
        }
    }

    private State Moved(State start, Axis axis, double quantile)
    {
        if (axis == Axis.Contaminants)
        {
            var point = profile.At(quantile);
            double term = posterior.ContaminantTerm(point.Contaminants) + point.Conditional.LogDeterminant;
            return start with { ContaminantQuantile = quantile, Point = point, PointTerm = term - point.LogMass };
        }

        double standard = Math.Tan(Math.PI * (quantile - 0.5));
        return axis == Axis.First
            ? start with { FirstQuantile = quantile, First = standard }
            : start with { SecondQuantile = quantile, Second = standard };
    }

    // The posterior times the Jacobian of the map from the cube.
    private double LogDensity(in State at)
    {
        var (logitDiscount, logStrength) = at.Point.Conditional.At(at.First, at.Second);
        double process = posterior.ProcessTerm(at.Point.Contaminants, logitDiscount, logStrength);
        double cauchyJacobian = Math.Log((1 + (at.First * at.First)) * (1 + (at.Second * at.Second)));
        return at.PointTerm + process + cauchyJacobian;
    }

    // PointTerm is the part of LogDensity that depends on the contaminants alone.
    private record struct State(
        double ContaminantQuantile,
        double FirstQuantile,
        double SecondQuantile,
        ProfilePoint Point,
        double PointTerm,
        double First,
        double Second,
        double LogDensity);

    /// <summary>The slice along one axis. It keeps the last state that it tried, to save evaluating it again.</summary>
    private struct AxisSlice(PitmanYorChain chain, Axis axis, double current, double level) : ISlice<double>
    {
        public State Proposal;

        public bool Contains(double quantile)
        {
            Proposal = chain.Moved(chain.state, axis, quantile);
            Proposal.LogDensity = chain.LogDensity(Proposal);
            return Proposal.LogDensity >= level || quantile == current;
        }
    }
}
