using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Species;

/// <summary>
/// One chain. Its state is a point in the unit cube: a quantile of the ridge's contaminants, and Cauchy quantiles of the
/// two standard coordinates across the ridge. There the posterior is nearly flat, so a slice sampler that starts from the
/// whole interval gives nearly independent draws with no tuning, and shrinks to local moves wherever the map is poor.
/// A change of contaminants carries σ and θ along the ridge, which is the move that the plain updates lack.
/// </summary>
internal sealed class RidgeWalker
{
    private const int StartAttempts = 20;

    private readonly CollapsedPosterior posterior;
    private readonly PosteriorRidge ridge;
    private readonly RandomStream random;
    private State state;

    public RidgeWalker(CollapsedPosterior posterior, PosteriorRidge ridge, RandomStream random)
    {
        (this.posterior, this.ridge, this.random) = (posterior, ridge, random);

        // The Cauchy tails start the chains farther apart than the posterior would; the ridge's crest is the last resort.
        int attempts = 0;
        do
        {
            bool crest = ++attempts == StartAttempts;
            state = Moved(Moved(Moved(default, Axis.Along, random.NextDouble()), Axis.First, crest ? 0.5 : random.NextDouble()), Axis.Second, crest ? 0.5 : random.NextDouble());
            state.LogDensity = LogDensity(state);
        }
        while (!double.IsFinite(state.LogDensity) && attempts < StartAttempts);
    }

    private enum Axis
    {
        Along,
        First,
        Second,
    }

    public long Contaminants => state.Point.Contaminants;

    public double Discount => CollapsedPosterior.Discount(state.Point.Ellipse.At(state.First, state.Second).X);

    public double Strength => Math.Exp(state.Point.Ellipse.At(state.First, state.Second).Y);

    public void Sweep()
    {
        if (posterior.MaxContaminants > 0)
        {
            Slice(Axis.Along, state.AlongQuantile);
        }

        Slice(Axis.First, state.FirstQuantile);
        Slice(Axis.Second, state.SecondQuantile);
    }

    // Neal's (2003) shrinkage. It ends, because the interval closes on the current point, which is in the slice.
    private void Slice(Axis axis, double current)
    {
        double level = state.LogDensity - random.NextExponential();
        for (double low = 0, high = 1; ;)
        {
            double quantile = low + ((high - low) * random.NextDouble());
            var proposal = Moved(state, axis, quantile);
            proposal.LogDensity = LogDensity(proposal);
            if (proposal.LogDensity >= level || quantile == current)
            {
                state = proposal;
                return;
            }

            (low, high) = quantile < current ? (quantile, high) : (low, quantile);
        }
    }

    private State Moved(State start, Axis axis, double quantile)
    {
        if (axis == Axis.Along)
        {
            var point = ridge.At(quantile);
            return start with { AlongQuantile = quantile, Point = point, PointTerm = posterior.ContaminantTerm(point.Contaminants) + point.Ellipse.LogArea - point.LogMass };
        }

        double standard = Math.Tan(Math.PI * (quantile - 0.5));
        return axis == Axis.First ? start with { FirstQuantile = quantile, First = standard } : start with { SecondQuantile = quantile, Second = standard };
    }

    // The posterior divided by the density of the map from the cube.
    private double LogDensity(in State at)
    {
        var (logitDiscount, logStrength) = at.Point.Ellipse.At(at.First, at.Second);
        return at.PointTerm + posterior.ProcessTerm(at.Point.Contaminants, logitDiscount, logStrength) + Math.Log((1 + (at.First * at.First)) * (1 + (at.Second * at.Second)));
    }

    private record struct State(
        double AlongQuantile, double FirstQuantile, double SecondQuantile, RidgePoint Point, double PointTerm, double First, double Second, double LogDensity);
}
