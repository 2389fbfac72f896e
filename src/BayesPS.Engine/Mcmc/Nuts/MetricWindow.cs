using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Mcmc;

/// <summary>
/// Estimates a metric from a window of warm-up draws and their gradients, as nutpie does. With A the draws' covariance
/// and B the gradients', the Σ for which Σ B Σ = A brings the density closest to a standard normal in Fisher
/// divergence. For a normal density it is exact from few draws, since the errors of A and B cancel.
/// </summary>
internal sealed class MetricWindow(int dimension)
{
    private const int MaxRank = 24;
    private const int DrawsPerDirection = 3;
    private const int MinDraws = 10;
    private const int MaxValuesHeld = 2_000_000;
    private const int PowerIterations = 4;

    // A variance within this factor of 1 is not worth a direction's cost at every step.
    private const double Cutoff = 2;
    private const double Ridge = 1e-3;

    private readonly int capacity = Math.Clamp(MaxValuesHeld / Math.Max(1, dimension), 2 * MinDraws, 500);
    private readonly Queue<double[]> positions = new();
    private readonly Queue<double[]> gradients = new();

    /// <summary>Takes over the two padded arrays. A full window forgets its oldest draw.</summary>
    public void Add(double[] position, double[] gradient)
    {
        if (positions.Count == capacity)
        {
            positions.Dequeue();
            gradients.Dequeue();
        }

        positions.Enqueue(position);
        gradients.Enqueue(gradient);
    }

    /// <summary>The metric that the window suggests, or null if it is too short. The window is emptied.</summary>
    public LowRankMetric? TakeMetric()
    {
        double[][] draws = [.. positions];
        double[][] slopes = [.. gradients];
        positions.Clear();
        gradients.Clear();
        if (draws.Length < MinDraws)
        {
            return null;
        }

        double[] scales = Standardise(draws, slopes);
        double[][] basis = ChooseBasis(draws, slopes);
        var (variances, axes) = SymmetricEigen.Decompose(Solve(Covariance(draws, basis), Covariance(slopes, basis)));
        List<double[]> directions = [];
        List<double> stretches = [];
        for (int k = 0; k < variances.Length; k++)
        {
            if (variances[k] is (> Cutoff and < double.MaxValue) or (> 0 and < 1 / Cutoff))
            {
                directions.Add(Combine(basis, axes[k]));
                stretches.Add(Math.Sqrt(variances[k]));
            }
        }

        return new(scales, [.. directions], [.. stretches]);
    }

    // Centres both sets, and rescales each coordinate so that its draws and its gradients vary alike.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Standardise(double[][] draws, double[][] slopes)
    {
        double[] drawSquares = Centre(draws);
        double[] slopeSquares = Centre(slopes);
        var scales = new double[drawSquares.Length];
        for (int i = 0; i < scales.Length; i++)
        {
            double scale = Math.Sqrt(Math.Sqrt(drawSquares[i] / slopeSquares[i]));
            scales[i] = scale is > 1e-10 and < 1e10 ? scale : 1;
            for (int draw = 0; draw < draws.Length; draw++)
            {
                draws[draw][i] /= scales[i];
                slopes[draw][i] *= scales[i];
            }
        }

        return scales;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Centre(double[][] rows)
    {
        var mean = new double[rows[0].Length];
        var squares = new double[mean.Length];
        foreach (double[] row in rows)
        {
            Vectors.AddScaled(1.0 / rows.Length, row, mean);
        }

        foreach (double[] row in rows)
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] -= mean[i];
                squares[i] += row[i] * row[i];
            }
        }

        return squares;
    }

    // The whole space if it is small. Otherwise the widest directions of the draws, and those of the gradients,
    // which are the density's narrowest.
    private double[][] ChooseBasis(double[][] draws, double[][] slopes)
    {
        int rank = Math.Min(MaxRank, draws.Length / DrawsPerDirection);
        if (dimension > rank)
        {
            return Orthonormal([.. LeadingDirections(draws, rank / 2), .. LeadingDirections(slopes, rank / 2)]);
        }

        double[][] axes = Padded.Zeros(dimension, dimension);
        for (int i = 0; i < dimension; i++)
        {
            axes[i][i] = 1;
        }

        return axes;
    }

    private static double[][] LeadingDirections(double[][] rows, int count)
    {
        double[][] directions = [.. Enumerable.Range(0, count).Select(k => rows[k * rows.Length / count])];
        for (int iteration = 0; iteration < PowerIterations; iteration++)
        {
            directions = Orthonormal(Array.ConvertAll(directions, vector => Combine(rows, Project(rows, vector))));
        }

        return directions;
    }

    private static double[][] Orthonormal(double[][] vectors)
    {
        List<double[]> basis = [];
        foreach (double[] vector in vectors)
        {
            double before = Vectors.Dot(vector, vector);
            foreach (double[] earlier in basis)
            {
                Vectors.AddScaled(-Vectors.Dot(earlier, vector), earlier, vector);
            }

            double after = Vectors.Dot(vector, vector);
            if (after > 1e-8 * before)
            {
                DenseVector.Scale(1 / Math.Sqrt(after), vector);
                basis.Add(vector);
            }
        }

        return [.. basis];
    }

    private static double[][] Covariance(double[][] rows, double[][] basis)
    {
        double[][] scores = Array.ConvertAll(basis, direction => Project(rows, direction));
        double[][] covariance = Array.ConvertAll(scores, score => Project(scores, score));
        for (int i = 0; i < covariance.Length; i++)
        {
            DenseVector.Scale(1.0 / rows.Length, covariance[i]);
            covariance[i][i] += Ridge;
        }

        return covariance;
    }

    // Σ = B^−½ (B^½ A B^½)^½ B^−½.
    private static double[][] Solve(double[][] drawCovariance, double[][] slopeCovariance)
    {
        var slopes = SymmetricEigen.Decompose(slopeCovariance);
        var middle = SymmetricEigen.Decompose(Sandwich(Power(slopes, 0.5), drawCovariance));
        return Sandwich(Power(slopes, -0.5), Power(middle, 0.5));
    }

    private static double[][] Power((double[] Values, double[][] Vectors) matrix, double exponent)
    {
        int order = matrix.Values.Length;
        var result = new double[order][];
        for (int i = 0; i < order; i++)
        {
            result[i] = new double[order];
            for (int k = 0; k < order; k++)
            {
                double weight = Math.Pow(matrix.Values[k], exponent) * matrix.Vectors[k][i];
                Vectors.AddScaled(weight, matrix.Vectors[k], result[i]);
            }
        }

        return result;
    }

    private static double[][] Sandwich(double[][] outer, double[][] inner) =>
        Array.ConvertAll(outer, row => Project(outer, Project(inner, row)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Project(double[][] rows, double[] vector)
    {
        var products = new double[rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            products[row] = Vectors.Dot(rows[row], vector);
        }

        return products;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Combine(double[][] rows, double[] weights)
    {
        var sum = new double[rows[0].Length];
        for (int row = 0; row < rows.Length; row++)
        {
            Vectors.AddScaled(weights[row], rows[row], sum);
        }

        return sum;
    }
}
