using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The Gaussian approximation to the field given the data: its mode u, and the precision Σ⁻¹ + W factored there.
/// Each search starts from the last mode. An old factor, even one of a nearby prior, is kept as the preconditioner of
/// conjugate steps for as long as they converge fast, so that most searches factor only once, at their end.
/// </summary>
internal sealed class FieldMode(SpatialData data, ILatentSystem system, CancellationToken cancellation)
{
    /// <summary>The tolerance of a mode that is as good as rounding allows.</summary>
    public const double Exact = 1e-8;

    private const int MaxSteps = 200;

    // A factor is renewed when a step is more than this share of the one before.
    private const double SlowRatio = 0.5;

    // It is also renewed when any weight has changed by more than this multiple of itself.
    private const double MaxWeightChange = 6;

    // An old prior's factor is far out in a few directions, which the first conjugate steps are spent on.
    private const int SettlingSteps = 3;

    // The largest change in the logarithm of the prior's spectrum, roughly, across which a factor is kept.
    private const double MaxPriorChange = 1;

    private readonly double[] factored = new double[data.SiteCount];
    private readonly double[] residual = new double[data.SiteCount];
    private readonly double[] variances = new double[data.SiteCount];
    private readonly ModeStep step = new(data.SiteCount);
    private SpatialParameters? last;
    private Matern? matern;
    private double objective;
    private double logDeterminant;
    private bool inverted;
    private bool factorOfOldPrior;

    public RowTerms Rows { get; } = new(data);

    /// <summary>The mode u of the zero-mean field, a value a site.</summary>
    public double[] Field { get; } = new double[data.SiteCount];

    /// <summary>Σ⁻¹u, which at the mode is the sites' scores.</summary>
    public double[] Dual { get; } = new double[data.SiteCount];

    /// <summary>Finds the mode and returns the Laplace log-likelihood, or −∞ if there is none to be found.</summary>
    public double Find(SpatialParameters parameters, double tolerance = Exact)
    {
        bool warm = last is not null;
        double value = Search(parameters, tolerance);
        return double.IsFinite(value) || !warm ? value : Search(parameters, tolerance);
    }

    /// <summary>Starts the next search from another's mode, whose factor the system can stand in for.</summary>
    public void StartFrom(FieldMode other)
    {
        Rows.StartFrom(other.Rows);
        other.Field.CopyTo(Field, 0);
        other.Dual.CopyTo(Dual, 0);
        other.factored.CopyTo(factored, 0);
        last = other.last;
        matern = other.matern;
        logDeterminant = other.logDeterminant;
    }

    /// <summary>The diagonal of (Σ⁻¹ + W)⁻¹ at the mode.</summary>
    public double[] Variances()
    {
        if (!inverted)
        {
            system.Invert(variances);
            inverted = true;
        }

        return variances;
    }

    // At low frequencies the spectrum goes as σ²φ², and at high ones as σ²φ^(−2ν).
    private static double PriorChange(SpatialParameters from, SpatialParameters to)
    {
        double variance = Math.Log(to.Variance / from.Variance);
        double range = Math.Log(to.Range / from.Range);
        double change = Math.Max(Math.Abs(variance + (2 * range)), Math.Abs(variance - (2 * to.Smoothness * range)));
        for (int grouping = 0; grouping < to.GroupVariances.Length; grouping++)
        {
            change = Math.Max(change, Math.Abs(Math.Log(to.GroupVariances[grouping] / from.GroupVariances[grouping])));
        }

        return change + (10 * Math.Abs(to.Smoothness - from.Smoothness));
    }

    // A failure discards the last mode, so that the next search starts afresh.
    private double Search(SpatialParameters parameters, double tolerance)
    {
        Rows.SetParameters(parameters);
        bool samePrior = last is not null && last.HasSameField(parameters);
        bool nearPrior = last is not null && PriorChange(last, parameters) < MaxPriorChange;
        if (last is null)
        {
            Rows.InitialiseLatent();
        }

        last = null;
        if (samePrior)
        {
            objective = Objective();
        }

        bool converged = (samePrior || Restart(parameters, nearPrior)) && Converge(tolerance);
        double value = converged ? objective + Rows.Remainder() - (0.5 * logDeterminant) : double.NaN;
        last = double.IsFinite(value) ? parameters : null;
        return last is null ? double.NegativeInfinity : value;
    }

    private bool Restart(SpatialParameters parameters, bool nearPrior)
    {
        matern = matern?.Smoothness == parameters.Smoothness ? matern : new Matern(parameters.Smoothness);
        system.SetPrior(parameters, matern);
        Rows.Linearise(residual);
        factorOfOldPrior = true;
        if (nearPrior && WeightChange() < 0.5)
        {
            step.Forget();
            step.Choose(system, residual, Rows.SiteWeights);
            step.Field.CopyTo(Field, 0);
            step.Dual.CopyTo(Dual, 0);
            objective = Objective();
            return double.IsFinite(objective);
        }

        if (!Factor())
        {
            return false;
        }

        system.Solve(residual, Field, Dual);
        objective = Objective();
        if (WeightChange() is not < 50)
        {
            // The quadratic approximation fails this far out, so search along the step from a zero field.
            Field.CopyTo(step.Field, 0);
            Dual.CopyTo(step.Dual, 0);
            Array.Clear(Field);
            Array.Clear(Dual);
            objective = Objective();
            LineSearch(double.PositiveInfinity);
        }

        return double.IsFinite(objective);
    }

    private bool Converge(double tolerance)
    {
        double previous = double.PositiveInfinity;
        bool slow = false;
        step.Forget();
        for (int count = 0; count < MaxSteps; count++)
        {
            cancellation.ThrowIfCancellationRequested();
            double weightChange = WeightChange();
            bool inexactFactor = weightChange > tolerance || factorOfOldPrior;
            bool refactor = weightChange > MaxWeightChange || (slow && inexactFactor);
            if (refactor && !Factor())
            {
                return false;
            }

            double size = NewtonStep();
            if (!double.IsFinite(size))
            {
                return false;
            }

            bool fullStep = LineSearch(size);
            bool settling = factorOfOldPrior && count < SettlingSteps;
            slow = !fullStep || (size > SlowRatio * previous && !settling);

            // Steps that stop shrinking under a true factor are rounding error.
            bool atRoundingError = slow && size < 1e-5 && weightChange < 1e-4 && !factorOfOldPrior;

            // The next step would shrink by about the same ratio again, and is not worth its solve.
            bool nextIsNegligible = count > 0 && !slow && size * size < 0.1 * tolerance * previous;
            if (size < tolerance || nextIsNegligible || atRoundingError)
            {
                return (WeightChange() <= tolerance && !factorOfOldPrior) || Factor();
            }

            previous = size;
        }

        return false;
    }

    // Sets the step, and returns its largest entry. With a true factor it is Newton's own.
    private double NewtonStep()
    {
        Rows.SiteScores.CopyTo(residual, 0);
        Vectors.AddScaled(-1, Dual, residual);
        return step.Choose(system, residual, Rows.SiteWeights);
    }

    // Halves the step until the objective rises. A short one is safe, and its gain would be lost in rounding.
    private bool LineSearch(double size)
    {
        double before = objective;
        double taken = 0;
        for (double length = 1; ; length /= 2)
        {
            Vectors.AddScaled(length - taken, step.Field, Field);
            Vectors.AddScaled(length - taken, step.Dual, Dual);
            taken = length;
            objective = Objective();
            bool negligible = length * size < 1e-3 || length < 1e-9;
            if (objective >= before || negligible)
            {
                return length == 1;
            }
        }
    }

    private double Objective() => Rows.MoveTo(Field) - (0.5 * Vectors.Dot(Field, Dual));

    private bool Factor()
    {
        Rows.SiteWeights.CopyTo(factored, 0);
        step.Forget();
        inverted = false;
        factorOfOldPrior = false;
        logDeterminant = system.Factor(factored);
        return double.IsFinite(logDeterminant);
    }

    // The largest relative change in a weight since the factorisation.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WeightChange()
    {
        double largest = 0;
        for (int site = 0; site < factored.Length; site++)
        {
            double weight = Rows.SiteWeights[site];
            largest = Math.Max(largest, Math.Abs(weight - factored[site]) / Math.Min(weight, factored[site]));
        }

        return largest;
    }
}
