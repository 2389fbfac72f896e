using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The Gaussian approximation to the field given the data: its mode u, and the precision Σ⁻¹ + W factored there.
/// Each search starts from the last mode, and Newton's method keeps an old factor for as long as that converges fast.
/// </summary>
internal sealed class FieldMode(SpatialData data, ILatentSystem system, CancellationToken cancellation)
{
    /// <summary>The tolerance of a mode that is as good as rounding allows.</summary>
    public const double Exact = 1e-8;

    private const int MaxSteps = 200;

    // A factor is renewed when a step is more than this share of the one before.
    private const double SlowRatio = 0.4;

    private readonly double[] factored = new double[data.SiteCount];
    private readonly double[] residual = new double[data.SiteCount];
    private readonly double[] variances = new double[data.SiteCount];
    private readonly double[] fieldStep = new double[data.SiteCount];
    private readonly double[] dualStep = new double[data.SiteCount];
    private SpatialParameters? last;
    private Matern? matern;
    private double objective, logDeterminant;
    private bool inverted;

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

    // A failure discards the last mode, so that the next search starts afresh.
    private double Search(SpatialParameters parameters, double tolerance)
    {
        Rows.SetParameters(parameters);
        bool samePrior = last is not null && last.HasSameField(parameters);
        if (last is null)
        {
            Rows.InitialiseLatent();
        }

        last = null;
        if (samePrior)
        {
            objective = Objective();
        }

        bool converged = (samePrior || Restart(parameters)) && Converge(tolerance);
        double value = converged ? objective + Rows.Remainder() - (0.5 * logDeterminant) : double.NaN;
        last = double.IsFinite(value) ? parameters : null;
        return last is null ? double.NegativeInfinity : value;
    }

    private bool Restart(SpatialParameters parameters)
    {
        matern = matern?.Smoothness == parameters.Smoothness ? matern : new Matern(parameters.Smoothness);
        system.SetPrior(parameters, matern);
        Rows.Linearise(residual);
        if (!Factor())
        {
            return false;
        }

        system.Solve(residual, Field, Dual);
        objective = Objective();
        if (WeightChange() is not < 50)
        {
            // The quadratic approximation fails this far out, so search along the step from a zero field.
            Field.CopyTo(fieldStep, 0);
            Dual.CopyTo(dualStep, 0);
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
        for (int step = 0; step < MaxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double weightChange = WeightChange();
            bool staleFactor = weightChange > 2 || (slow && weightChange > tolerance);
            if (staleFactor && !Factor())
            {
                return false;
            }

            double size = NewtonStep();
            if (!double.IsFinite(size))
            {
                return false;
            }

            bool fullStep = LineSearch(size);
            slow = !fullStep || size > SlowRatio * previous;

            // Steps that stop shrinking under a true factor are rounding error.
            bool atRoundingError = slow && size < 1e-5 && weightChange < 1e-4;
            if (size < tolerance || atRoundingError)
            {
                return WeightChange() <= tolerance || Factor();
            }

            previous = size;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double NewtonStep()
    {
        Rows.SiteScores.CopyTo(residual, 0);
        Vectors.AddScaled(-1, Dual, residual);
        system.Solve(residual, fieldStep, dualStep);
        double size = 0;
        foreach (double change in fieldStep)
        {
            size = Math.Max(size, Math.Abs(change));
        }

        return size;
    }

    // Halves the step until the objective rises. A short one is safe, and its gain would be lost in rounding.
    private bool LineSearch(double size)
    {
        double before = objective;
        double taken = 0;
        for (double length = 1; ; length /= 2)
        {
            Vectors.AddScaled(length - taken, fieldStep, Field);
            Vectors.AddScaled(length - taken, dualStep, Dual);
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
        inverted = false;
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
