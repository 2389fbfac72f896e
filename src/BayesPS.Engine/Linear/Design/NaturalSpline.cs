using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// The columns of <c>ns</c>: cubic B-splines, less the first, rotated so that the second derivative vanishes at both
/// ends, and continued beyond them as straight lines. The basis is R's, for a prior depends on the basis.
/// </summary>
internal static class NaturalSpline
{
    private const int Order = 4;

    /// <summary>The least value, evenly spaced quantiles, and the greatest value.</summary>
    public static double[] Knots(double[] x, int columns, string label)
    {
        double[] values = [.. x];
        var knots = new double[columns + 1];
        for (int k = 0; k <= columns; k++)
        {
            knots[k] = OrderStatistics.Quantile(values, (double)k / columns);
            if (k > 0 && knots[k] <= knots[k - 1])
            {
                throw new BayesException(
                    "InvalidTransform",
                    $"{label} puts two knots at {knots[k]:G6}, since so many rows have that value. "
                    + "Ask for fewer columns.");
            }
        }

        return knots;
    }

    public static double[][] At(double[] x, double[] knots)
    {
        double low = knots[0];
        double high = knots[^1];
        double[] padded = [low, low, low, .. knots, high, high, high];

        // Two Householder reflections send the two constraints to the first two coordinates, which are left out.
        double[] first = Reflector(Splines(padded, low, derivative: 2)[1..], 0);
        double[] atHigh = Splines(padded, high, derivative: 2)[1..];
        Reflect(first, atHigh);
        double[] second = Reflector(atHigh, 1);

        double[][] columns = [.. knots.Skip(1).Select(_ => new double[x.Length])];
        for (int row = 0; row < x.Length; row++)
        {
            double inside = Math.Clamp(x[row], low, high);
            double[] values = Splines(padded, inside, derivative: 0);
            if (inside != x[row])
            {
                Vectors.AddScaled(x[row] - inside, Splines(padded, inside, derivative: 1), values);
            }

            Reflect(first, values.AsSpan(1));
            Reflect(second, values.AsSpan(1));
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column][row] = values[column + 3];
            }
        }

        return columns;
    }

    // The Cox–de Boor recursion. Its last steps differentiate instead, one for each order of the derivative.
    private static double[] Splines(double[] knots, double x, int derivative)
    {
        int count = knots.Length - Order;
        var values = new double[knots.Length - 1];
        values[Math.Min(Array.FindLastIndex(knots, knot => knot <= x), count - 1)] = 1;
        for (int degree = 1; degree < Order; degree++)
        {
            bool differentiate = degree >= Order - derivative;
            for (int i = 0; i + degree < values.Length; i++)
            {
                double left = values[i] == 0 ? 0 : values[i] / (knots[i + degree] - knots[i]);
                double right = values[i + 1] == 0 ? 0 : values[i + 1] / (knots[i + degree + 1] - knots[i + 1]);
                values[i] = differentiate
                    ? degree * (left - right)
                    : ((x - knots[i]) * left) + ((knots[i + degree + 1] - x) * right);
            }
        }

        return values[..count];
    }

    // The unit vector whose reflection clears the elements after the pivot.
    private static double[] Reflector(double[] vector, int pivot)
    {
        Array.Clear(vector, 0, pivot);
        double length = Math.Sqrt(Vectors.Dot(vector, vector));
        vector[pivot] += vector[pivot] < 0 ? -length : length;
        DenseVector.Scale(1 / Math.Sqrt(Vectors.Dot(vector, vector)), vector);
        return vector;
    }

    private static void Reflect(double[] reflector, Span<double> vector) =>
        Vectors.AddScaled(-2 * Vectors.Dot(reflector, vector), reflector, vector);
}
