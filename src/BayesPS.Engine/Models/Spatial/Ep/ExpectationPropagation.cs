using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The Gaussian that has the posterior mean and variance of the field, by expectation propagation (Minka 2001) with all
/// terms updated at once. A sweep factors and inverts the system; between sweeps the means are matched by solves alone.
/// Each run starts from the last one's terms, or else from the Laplace approximation.
/// </summary>
internal sealed class ExpectationPropagation(
    SpatialData data, PooledRows rows, ILatentSystem system, ParallelContext parallelism)
{
    private const int MaxSweeps = 200;
    private const int MaxRowsForSixDigits = 500;
    private const int MaxMeanSteps = 3;
    private const double MinStep = 1.0 / 16;
    private const double StartingModeTolerance = 0.05;

    // A mismatch below this that no longer falls is rounding error.
    private const double RoundingMismatch = 0.02;

    private SpatialParameters? last;
    private Matern? matern;
    private double logDeterminant;

    public EpTerms Terms { get; } = new(data, rows, parallelism);

    /// <summary>The posterior mean u of the zero-mean field, a value a site.</summary>
    public double[] Field { get; } = new double[data.SiteCount];

    /// <summary>Σ⁻¹u.</summary>
    public double[] Dual { get; } = new double[data.SiteCount];

    /// <summary>The diagonal of (Σ⁻¹ + W)⁻¹.</summary>
    public double[] Variances { get; } = new double[data.SiteCount];

    /// <summary>
    /// The mismatch to which predictions are settled: six digits on a small survey, and three or four on a large one.
    /// </summary>
    public static double PredictionTolerance(int rows) => rows <= MaxRowsForSixDigits ? 1e-6 : 2e-4 * Math.Sqrt(rows);

    /// <summary>
    /// Iterates to the given mismatch, and returns the log-likelihood, or −∞. The system is left inverted.
    /// </summary>
    public double Run(SpatialParameters parameters, double tolerance)
    {
        bool warm = last is not null;
        double value = Attempt(parameters, tolerance);
        return double.IsFinite(value) || !warm ? value : Attempt(parameters, tolerance);
    }

    /// <summary>Takes a single sweep from a Laplace approximation that the system now holds.</summary>
    public double SweepFrom(FieldMode mode, SpatialParameters parameters)
    {
        Terms.SetParameters(parameters);
        bool swept = SweepFrom(mode) && double.IsFinite(MatchMeans(1, 0));
        last = swept ? parameters : null;
        return swept ? LogLikelihood() : double.NegativeInfinity;
    }

    // A failure forgets the terms, so that the next run starts afresh.
    private double Attempt(SpatialParameters parameters, double tolerance)
    {
        SpatialParameters? previous = last;
        last = null;
        Terms.SetParameters(parameters);
        bool ready = previous is null || data.Family == SglmmFamily.Gaussian
            ? StartFromLaplace(parameters)
            : ChangePrior(previous, parameters);
        double value = ready && Iterate(tolerance) ? LogLikelihood() : double.NaN;
        if (!double.IsFinite(value))
        {
            return double.NegativeInfinity;
        }

        last = parameters;
        return value;
    }

    private bool StartFromLaplace(SpatialParameters parameters)
    {
        var mode = new FieldMode(data, system, parallelism.Cancellation);
        if (!double.IsFinite(mode.Find(parameters, StartingModeTolerance)))
        {
            return false;
        }

        Terms.StartFrom(mode);
        return Factor();
    }

    private bool SweepFrom(FieldMode mode)
    {
        Terms.StartFrom(mode);
        mode.Variances().CopyTo(Variances, 0);
        if (!double.IsFinite(MatchMeans(1, 0)))
        {
            return false;
        }

        Terms.MatchMoments(1);
        return Factor();
    }

    private bool ChangePrior(SpatialParameters previous, SpatialParameters parameters)
    {
        if (previous.HasSameField(parameters))
        {
            return true;
        }

        if (matern?.Smoothness != parameters.Smoothness)
        {
            matern = new Matern(parameters.Smoothness);
        }

        system.SetPrior(parameters, matern);
        return Factor();
    }

    // Updating all terms at once can overshoot, so the step is halved whenever the mismatch fails to fall.
    private bool Iterate(double tolerance)
    {
        double step = 1, previous = double.PositiveInfinity;
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double mismatch = MatchMeans(step, tolerance);
            if (!double.IsFinite(mismatch))
            {
                return false;
            }

            // A Gaussian response is its own term.
            if (data.Family == SglmmFamily.Gaussian)
            {
                return true;
            }

            bool stalled = mismatch > (1 - (0.1 * step)) * previous;
            if (mismatch < tolerance || (stalled && step < 0.3 && mismatch < RoundingMismatch))
            {
                return true;
            }

            step = stalled ? Math.Max(step / 2, MinStep) : Math.Min(1, 1.2 * step);
            previous = mismatch;
            Terms.MatchMoments(step);
            if (!Factor())
            {
                return false;
            }
        }

        return false;
    }

    // Steps on the means for as long as they are the larger part of the mismatch, which is returned.
    private double MatchMeans(double step, double tolerance)
    {
        var (mean, variance) = Solve();
        for (int round = 0; round < MaxMeanSteps && mean > Math.Max(0.3 * variance, 0.3 * tolerance); round++)
        {
            double before = mean;
            Terms.MatchMeans(step);
            (mean, variance) = Solve();
            if (!(mean < before))
            {
                Terms.UndoMatchMeans();
                (mean, variance) = Solve();
                break;
            }
        }

        return double.Hypot(mean, variance);
    }

    private (double Mean, double Variance) Solve()
    {
        Terms.SumLinear();
        system.Solve(Terms.SiteLinear, Field, Dual);
        Terms.Tilt(Field, Dual, Variances);
        return Terms.Mismatch();
    }

    private bool Factor()
    {
        parallelism.Cancellation.ThrowIfCancellationRequested();
        logDeterminant = system.Factor(Terms.SiteWeights);
        if (!double.IsFinite(logDeterminant))
        {
            return false;
        }

        system.Invert(Variances);
        return true;
    }

    private double LogLikelihood() => Terms.LogMass() - (0.5 * (Vectors.Dot(Field, Dual) + logDeterminant));
}
