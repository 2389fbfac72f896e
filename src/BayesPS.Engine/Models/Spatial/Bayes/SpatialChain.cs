using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// One Markov chain for the exact posterior. A sweep moves z by Hamiltonian Monte Carlo, whose Gaussian part is a
/// rotation and so has no error, and the covariance parameters θ by Metropolis–Hastings with z held fixed. Nothing is
/// approximated: where the pseudo-observations are poor, the steps are only shorter.
/// </summary>
internal sealed class SpatialChain
{
    private const double TargetAcceptance = 0.8;
    private const double TargetWalkAcceptance = 0.3;
    private const int MaxLeapfrogSteps = 24;

    private const double PoorAcceptance = 0.4;

    // A move of θ costs two factorisations. Below the first lag-one autocorrelation, one in two sweeps is enough; above
    // the second, a sweep is made twice. So it is for sparse data, whose slow tail a short warm-up may not meet.
    private const double FreeCorrelation = 0.55;
    private const double SlowCorrelation = 0.72;

    private readonly ParameterLayout layout;
    private readonly CovariancePosterior posterior;
    private readonly RandomStream random;
    private readonly bool isSparse;
    private readonly double[] momentum;
    private readonly List<double[]> history = [];
    private readonly List<(double Variance, double Z)> interceptHistory = [];
    private GaussianConditional conditional, spareConditional;
    private LatentState state, spareState;
    private CovarianceProposal proposal;
    private double logStep = Math.Log(0.5), logWalkScale;
    private double acceptedProposals, proposals;
    private double interceptSlope;
    private double correlation = SlowCorrelation;
    private long sweeps;

    public SpatialChain(
        SpatialProblem problem,
        SpatialPriors priors,
        PseudoObservations observed,
        double[] mode,
        CovarianceProposal proposal,
        RandomStream random,
        ParallelContext parallelism)
    {
        layout = problem.Layout;
        posterior = new CovariancePosterior(layout, priors);
        this.proposal = proposal;
        this.random = random;
        isSparse = observed.AreWeak;
        var normalPrior = priors.NormalForm(mode);
        conditional = new GaussianConditional(problem, observed, normalPrior, parallelism);
        spareConditional = new GaussianConditional(problem, observed, normalPrior, parallelism);
        state = new LatentState(conditional.Dimension, observed, priors, normalPrior);
        spareState = new LatentState(conditional.Dimension, observed, priors, normalPrior);
        momentum = new double[conditional.Dimension];

        // Chains start apart in θ, so that R-hat can tell whether they meet, and at the Gaussian's mean in z.
        double[] start = proposal.Overall.Step(proposal.Overall.Centre, 1, random);
        SitePosterior.Require(posterior.Move(conditional, start) || conditional.MoveTo(mode));
        state.Evaluate(conditional);
    }

    /// <summary>The current coefficients and covariance parameters.</summary>
    public double[] Point => [.. state.Coefficients, .. Theta];

    public double[] Field => state.Field;

    private double[] Theta => conditional.Point[layout.Coefficients..];

    /// <summary>
    /// A sweep that tunes the moves. It is number <paramref name="sweep"/>, from 0, of <paramref name="warmup"/>.
    /// </summary>
    public void Adapt(int sweep, int warmup)
    {
        double gain = 1 / Math.Sqrt(sweep + 4);
        logStep = Math.Min(logStep + (gain * (MoveLatent() - TargetAcceptance)), Math.Log(Math.PI / 2));
        acceptedProposals += ProposeAfresh();
        proposals++;
        logWalkScale += gain * (Walk() - TargetWalkAcceptance);
        if (sweep >= warmup / 10)
        {
            history.Add(Theta);
            interceptHistory.Add((conditional.LatentVariance, state.Z[0]));
        }

        // The proposal is judged after each quarter. Where the pseudo-observations misled it, it learns from the chain.
        if (warmup >= 40 && (sweep + 1) % (warmup / 4) == 0)
        {
            correlation = isSparse ? 1 : Enumerable.Range(0, Theta.Length).Max(Autocorrelation);
            proposal = acceptedProposals < PoorAcceptance * proposals ? proposal.BlendedWith(history) : proposal;
            interceptSlope = correlation < FreeCorrelation ? 0 : InterceptSlope();
            acceptedProposals = proposals = 0;
        }
    }

    public void Sweep()
    {
        if (correlation < FreeCorrelation)
        {
            MoveLatent();
            if (sweeps++ % 2 == 0)
            {
                // A walk now and then keeps the chain from resting in a tail that the proposal seldom visits.
                _ = sweeps % 12 == 1 ? Walk() : ProposeAfresh();
            }

            return;
        }

        for (int repeat = correlation > SlowCorrelation ? 2 : 1; repeat > 0; repeat--)
        {
            MoveLatent();
            ProposeAfresh();
            Walk();
        }
    }

    // (z, p) ← (z cos ε + p sin ε, p cos ε − z sin ε), which is the exact motion under the standard normal alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(double[] z, double[] momentum, double angle)
    {
        var (sine, cosine) = Math.SinCos(angle);
        for (int i = 0; i < z.Length; i++)
        {
            double position = z[i];
            z[i] = (position * cosine) + (momentum[i] * sine);
            momentum[i] = (momentum[i] * cosine) - (position * sine);
        }
    }

    // Turns through about a right angle, after which z would be independent of its start if the weight were constant.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MoveLatent()
    {
        int steps = Math.Min((int)Math.Ceiling((Math.PI / 2 / Math.Exp(logStep)) - 0.25), MaxLeapfrogSteps);
        double angle = Math.Min(Math.Exp(logStep), Math.PI / 2 / steps) * (0.8 + (0.3 * random.NextDouble()));
        for (int i = 0; i < momentum.Length; i++)
        {
            momentum[i] = Ziggurat.Normal.NextSigned(random);
        }

        double before = state.Potential() + (0.5 * Vectors.Dot(momentum, momentum));
        state.Z.CopyTo(spareState.Z, 0);
        Vectors.AddScaled(angle / 2, state.Gradient(conditional), momentum);
        for (int step = 1; step <= steps; step++)
        {
            Rotate(spareState.Z, momentum, angle);
            spareState.Evaluate(conditional);
            Vectors.AddScaled(step < steps ? angle : angle / 2, spareState.Gradient(conditional), momentum);
        }

        double after = spareState.Potential() + (0.5 * Vectors.Dot(momentum, momentum));
        double acceptance = Acceptance(before - after);
        if (random.NextDouble() < acceptance)
        {
            (state, spareState) = (spareState, state);
        }

        return acceptance;
    }

    private static double Acceptance(double logRatio) => double.IsNaN(logRatio) ? 0 : Math.Exp(Math.Min(0, logRatio));

    private double Autocorrelation(int index)
    {
        double mean = history.Average(theta => theta[index]);
        double[] centred = [.. history.Select(theta => theta[index] - mean)];
        double square = Vectors.Dot(centred, centred);
        return square > 0 ? Vectors.Dot(centred.AsSpan(1), centred.AsSpan(..^1)) / square : 1;
    }

    // With rare events the intercept falls by half the latent variance, which fixed pseudo-observations do not foresee.
    // A move of θ therefore shifts the intercept's z along its regression on that variance. The shift has Jacobian 1.
    private double InterceptSlope()
    {
        double mean = interceptHistory.Average(entry => entry.Variance);
        double square = interceptHistory.Sum(entry => Math.Pow(entry.Variance - mean, 2));
        return square > 0 ? interceptHistory.Sum(entry => (entry.Variance - mean) * entry.Z) / square : 0;
    }

    private double ProposeAfresh()
    {
        double[] theta = proposal.Draw(random);
        return MoveCovariance(theta, Math.Log(proposal.Density(Theta) / proposal.Density(theta)));
    }

    private double Walk() => MoveCovariance(proposal.Overall.Step(Theta, Math.Exp(logWalkScale), random), 0);

    private double MoveCovariance(double[] theta, double logProposalRatio)
    {
        if (!posterior.Move(spareConditional, theta))
        {
            return 0;
        }

        state.Z.CopyTo(spareState.Z, 0);
        spareState.Z[0] += interceptSlope * (spareConditional.LatentVariance - conditional.LatentVariance);
        spareState.Evaluate(spareConditional);
        double gain = posterior.LogDensity(spareConditional) - posterior.LogDensity(conditional);
        double acceptance = Acceptance(gain + state.Potential() - spareState.Potential() + logProposalRatio);
        if (random.NextDouble() < acceptance)
        {
            (conditional, spareConditional) = (spareConditional, conditional);
            (state, spareState) = (spareState, state);
        }

        return acceptance;
    }
}
