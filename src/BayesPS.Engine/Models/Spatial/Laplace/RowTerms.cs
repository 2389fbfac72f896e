using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The rows' log-likelihood as a function of the field at their sites. A row's latent value is η = trend + u + ε, with
/// ε ~ N(0, τ²) its nugget. Each ε is maximised out, which leaves the row its score a = ℓ′(η) and shrinks its weight w
/// by k = 1/(1 + τ²w); so the algebra is that of the sites alone, however many rows they have. A Gaussian row holds its
/// nugget in ℓ itself.
/// </summary>
internal sealed class RowTerms(SpatialData data)
{
    // Keeps 1/W finite where a probability or a rate has underflowed.
    private const double MinWeight = 1e-30;

    private readonly double[] trend = new double[data.RowCount];
    private readonly double[] latent = new double[data.RowCount];
    private readonly double[] shrink = new double[data.RowCount];
    private readonly RowDensity[] densities = new RowDensity[data.RowCount];
    private ResponseFamily family;
    private double nugget;
    private double dispersion = double.NaN;
    private double constant;

    /// <summary>Σ a over each site's rows.</summary>
    public double[] SiteScores { get; } = new double[data.SiteCount];

    /// <summary>W = Σ k·w over each site's rows.</summary>
    public double[] SiteWeights { get; } = new double[data.SiteCount];

    public double Score(int row) => densities[row].Score;

    public double Weight(int row) => densities[row].Weight * shrink[row];

    public void SetParameters(SpatialParameters parameters)
    {
        bool gaussian = data.Family == SglmmFamily.Gaussian;
        data.Trend(parameters.Coefficients, trend);
        nugget = gaussian ? 0 : parameters.Nugget;
        double wanted = gaussian ? parameters.Nugget : parameters.Dispersion;
        if (wanted != dispersion)
        {
            dispersion = wanted;
            family = new ResponseFamily(data.Family, wanted);
            constant = data.LogDensityConstant(family);
        }
    }

    /// <summary>
    /// Starts each latent value at a precision-weighted mean of the trend and the empirical latent value.
    /// </summary>
    public void InitialiseLatent()
    {
        for (int row = 0; row < latent.Length; row++)
        {
            double response = data.Response[row];
            double size = data.Size[row];
            double empirical = family.EmpiricalLatent(response, size);
            bool extreme = response == 0 || (family.Kind == SglmmFamily.Binomial && response == size);
            double weight = family.At(response, size, extreme ? trend[row] : empirical).Weight;
            latent[row] = trend[row] + ((empirical - trend[row]) * weight / (1 + weight));
        }
    }

    /// <summary>Starts each latent value where another's rows have it.</summary>
    public void StartFrom(RowTerms other) => other.latent.CopyTo(latent, 0);

    /// <summary>
    /// Takes each ℓ as quadratic about the latent value that it last had: sets W, and the b for which the mode is (Σ⁻¹
    /// + W)⁻¹b.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearise(double[] right)
    {
        Array.Clear(right);
        Array.Fill(SiteWeights, MinWeight);
        for (int row = 0; row < latent.Length; row++)
        {
            var density = family.At(data.Response[row], data.Size[row], latent[row]);
            double share = 1 / (1 + (nugget * density.Weight));
            SiteWeights[data.SiteOf[row]] += share * density.Weight;
            right[data.SiteOf[row]] += share * (density.Score + (density.Weight * (latent[row] - trend[row])));
        }
    }

    /// <summary>Moves every row to the given field, and returns Σ ℓ(η) − ε²/2τ² without its constants.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MoveTo(double[] field)
    {
        Array.Clear(SiteScores);
        Array.Fill(SiteWeights, MinWeight);
        double sum = 0;
        for (int row = 0; row < latent.Length; row++)
        {
            int site = data.SiteOf[row];
            double centre = trend[row] + field[site];
            RowDensity density;
            if (nugget > 0)
            {
                density = MaximizeNugget(row, centre);
            }
            else
            {
                latent[row] = centre;
                density = family.At(data.Response[row], data.Size[row], centre);
            }

            densities[row] = density;
            shrink[row] = 1 / (1 + (nugget * density.Weight));
            SiteScores[site] += density.Score;
            SiteWeights[site] += shrink[row] * density.Weight;
            sum += density.Kernel;
        }

        return sum;
    }

    /// <summary>The rest of the rows' share of the Laplace likelihood: the constants, and −½ Σ log(1 + τ²w).</summary>
    public double Remainder()
    {
        double sum = constant;
        for (int row = 0; nugget > 0 && row < shrink.Length; row++)
        {
            sum += 0.5 * Math.Log(shrink[row]);
        }

        return sum;
    }

    /// <summary>
    /// How the log determinants respond as a row's trend or field rises: c = −½·w′·k·var(η), where var(η) = τ²k + k²V
    /// and V is the variance of the field at its site.
    /// </summary>
    public double LogDeterminantSlope(int row, double variance) =>
        -0.5 * densities[row].WeightSlope * shrink[row] * LatentVariance(row, variance);

    /// <summary>The row's share of the derivative in log τ², given z = (Σ⁻¹ + W)⁻¹Σc at its site.</summary>
    public double NuggetSlope(int row, double variance, double adjoint)
    {
        if (family.Kind == SglmmFamily.Gaussian)
        {
            return DispersionSlope(row, variance, adjoint);
        }

        double score = Score(row);
        double weight = Weight(row);
        double direct = 0.5 * ((score * score) - (weight * (1 - (variance * weight))));
        double throughMode = score * (LogDeterminantSlope(row, variance) - (weight * adjoint));
        return nugget * (direct + throughMode);
    }

    /// <summary>The same for the logarithm of the family's own parameter.</summary>
    public double DispersionSlope(int row, double variance, double adjoint)
    {
        var slopes = family.DispersionSlopesAt(data.Response[row], data.Size[row], latent[row]);
        double scoreChange = shrink[row] * slopes.Score;
        double weightChange = slopes.Weight + (densities[row].WeightSlope * nugget * scoreChange);
        return slopes.LogDensity - (0.5 * LatentVariance(row, variance) * weightChange) + (adjoint * scoreChange);
    }

    private double LatentVariance(int row, double variance) => shrink[row] * (nugget + (shrink[row] * variance));

    // Solves f(η) = η − centre − τ²ℓ′(η) = 0. As f′ ≥ 1 the root lies between η and η − f(η), which keeps Newton's
    // steps safe.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowDensity MaximizeNugget(int row, double centre)
    {
        double value = double.IsFinite(latent[row]) ? latent[row] : centre;
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double previous = double.PositiveInfinity;
        for (int iteration = 0; ; iteration++)
        {
            var density = family.At(data.Response[row], data.Size[row], value);
            double excess = value - centre - (nugget * density.Score);
            double step = -excess / (1 + (nugget * density.Weight));
            if (Math.Abs(step) is not > 1e-10 || iteration == 500)
            {
                latent[row] = value + step;
                double penalty = 0.5 * (value - centre) * (value - centre) / nugget;
                return density with
                {
                    Kernel = density.Kernel - penalty - (0.5 * excess * step / nugget),
                    Score = density.Score - (density.Weight * step),
                };
            }

            if (excess > 0)
            {
                low = Math.Max(low, value - excess);
                high = value;
            }
            else
            {
                low = value;
                high = Math.Min(high, value - excess);
            }

            bool bracketed = value + step >= low && value + step <= high;
            bool shrinking = Math.Abs(step) < 0.9 * previous;
            double move = bracketed && shrinking ? step : ((low + high) / 2) - value;
            previous = Math.Abs(step);
            value += Math.Clamp(move, -4 - iteration, 4 + iteration);
        }
    }
}
