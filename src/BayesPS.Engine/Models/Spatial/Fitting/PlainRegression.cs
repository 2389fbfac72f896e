using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The generalised linear model without a field. It gives starting values, and shows whether covariates separate the
/// data.
/// </summary>
internal sealed class PlainRegression
{
    private const int MaxSteps = 25;
    private const int MinStepsToSeparate = 5;

    private readonly SpatialData data;
    private readonly ResponseFamily family;
    private readonly double[] latent, scores, weights;

    /// <param name="data">The data.</param>
    /// <param name="separated">Coefficients already known to have no finite estimate.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public PlainRegression(SpatialData data, IEnumerable<int> separated, CancellationToken cancellation)
    {
        this.data = data;
        family = new ResponseFamily(data.Family == SglmmFamily.NegativeBinomial ? SglmmFamily.Poisson : data.Family, 1);
        latent = new double[data.RowCount];
        scores = new double[data.RowCount];
        weights = new double[data.RowCount];
        Coefficients = new double[data.Design.Length];
        Coefficients[0] = family.Link(data.Response.Sum() / data.Size.Sum());
        int[] diverging = Maximize(cancellation) is { } direction ? DivergingCoefficients(direction) : [];
        Separated = [.. diverging.Union(separated).Order()];
        ExcessVariance = MeasureExcess();
        Noise = family.Kind == SglmmFamily.Gaussian
            ? ExcessVariance
            : Math.Min(1, 100 * data.SiteCount / weights.Sum());
    }

    public double[] Coefficients { get; private set; }

    /// <summary>
    /// The indices of the user's coefficients that grow without limit; empty when the maximum is finite.
    /// </summary>
    public int[] Separated { get; }

    /// <summary>A moment estimate of the latent variance that the covariates leave; always positive.</summary>
    public double ExcessVariance { get; }

    /// <summary>
    /// The scale against which a latent variance is small: 1 on the logit or log scale unless counts are large, or a
    /// Gaussian's residual variance.
    /// </summary>
    public double Noise { get; }

    // Newton's method. Under separation its steps never shrink, and the last that separates is returned: the final
    // ones may be mostly rounding error.
    private double[]? Maximize(CancellationToken cancellation)
    {
        int[] all = [.. Enumerable.Range(0, Coefficients.Length)];
        double value = Evaluate(Coefficients);
        double[]? separating = null;
        for (int iteration = 0; iteration < MaxSteps; iteration++)
        {
            if (SmallSystem.Factor(Information(cancellation), all) is not { } system)
            {
                break;
            }

            double[] step = system.Solve(Array.ConvertAll(data.Design, column => Vectors.Dot(column, scores)));
            if (Vectors.Dot(step, step) < 1e-12)
            {
                return null;
            }

            separating = iteration >= MinStepsToSeparate && Separates(step) ? step : separating;
            value = LineSearch(step, value);
        }

        return separating;
    }

    // Halves the step until the likelihood does not fall, and returns the likelihood.
    private double LineSearch(double[] step, double value)
    {
        for (double length = 1; length > 1e-12; length /= 2)
        {
            double[] trial = [.. Coefficients];
            Vectors.AddScaled(length, step, trial);
            double reached = Evaluate(trial);
            if (reached >= value - (1e-12 * Math.Abs(value)))
            {
                Coefficients = trial;
                return reached;
            }
        }

        return value;
    }

    // A direction separates when it moves no row against its response: rows with successes never down, with failures
    // never up.
    private bool Separates(double[] step)
    {
        var shift = new double[data.RowCount];
        data.Trend(step, shift);
        double slack = 1e-3 * shift.Max(Math.Abs);
        return Enumerable.Range(0, data.RowCount).All(row =>
            (shift[row] >= -slack || data.Response[row] == 0)
            && (shift[row] <= slack || (family.Kind == SglmmFamily.Binomial && data.Response[row] == data.Size[row])));
    }

    private int[] DivergingCoefficients(double[] step)
    {
        double[] changes = data.Basis.ToUser(step);
        double[] effects = [.. changes.Select((change, column) => Math.Abs(change) * data.Basis.Spread(column))];
        double largest = effects.Skip(1).DefaultIfEmpty().Max();
        return [.. Enumerable.Range(0, effects.Length).Where(column => effects[column] > 1e-3 * largest)];
    }

    private double Evaluate(double[] coefficients)
    {
        data.Trend(coefficients, latent);
        double sum = 0;
        for (int row = 0; row < latent.Length; row++)
        {
            var density = family.At(data.Response[row], data.Size[row], latent[row]);
            scores[row] = density.Score;
            weights[row] = density.Weight;
            sum += density.Kernel;
        }

        return sum;
    }

    private double[,] Information(CancellationToken cancellation)
    {
        var information = new double[Coefficients.Length, Coefficients.Length];
        var weighted = new double[data.RowCount];
        for (int i = 0; i < Coefficients.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < weighted.Length; row++)
            {
                weighted[row] = weights[row] * data.Design[i][row];
            }

            for (int j = 0; j <= i; j++)
            {
                information[i, j] = Vectors.Dot(weighted, data.Design[j]);
            }
        }

        return information;
    }

    private double MeasureExcess()
    {
        if (family.Kind == SglmmFamily.Gaussian)
        {
            double variance = Vectors.Dot(scores, scores) / data.RowCount;
            if (variance > 1e-20)
            {
                return variance;
            }

            throw new BayesException(
                "PerfectFit",
                "The covariates reproduce the response exactly, so there is no variation left to model. "
                + "Check that none of them is the response itself.");
        }

        // A site's total score has variance W + W²σ² to first order. The weights keep a few large sites from deciding
        // it.
        double excess = 0;
        double total = 0;
        for (int site = 0; site < data.SiteCount; site++)
        {
            double score = 0;
            double weight = 0;
            for (int row = data.FirstRow[site]; row < data.FirstRow[site + 1]; row++)
            {
                score += scores[row];
                weight += weights[row];
            }

            excess += ((score * score) - weight) / ((1 + weight) * (1 + weight));
            total += weight * weight / ((1 + weight) * (1 + weight));
        }

        double ratio = excess / total;
        return ratio > 0.1 ? Math.Min(ratio, 3) : 0.1;
    }
}
