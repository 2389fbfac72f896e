using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// The columns of <c>poly</c>: polynomials that are orthonormal over the fitted rows, as in R. They follow the
/// recurrence b(k+1)·p(k+1) = (x − a(k))·p(k) − b(k)·p(k−1), from the constant p(0) = 1/b(0).
/// </summary>
internal static class OrthogonalPolynomials
{
    /// <summary>The recurrence's constants: b(0), a(0), b(1), a(1), … b(degree).</summary>
    public static double[] Learn(double[] x, int degree, string label)
    {
        int distinct = new HashSet<double>(x).Count;
        if (distinct <= degree)
        {
            throw new BayesException(
                "InvalidTransform",
                $"{label} needs more than {degree} different values, and there are {distinct}. Lower the degree.");
        }

        var constants = new double[(2 * degree) + 1];
        constants[0] = Math.Sqrt(x.Length);
        var previous = new double[x.Length];
        double[] current = Array.ConvertAll(x, _ => 1 / constants[0]);
        for (int k = 0; k < degree; k++)
        {
            double centre = 0;
            for (int row = 0; row < x.Length; row++)
            {
                centre += (x[row] - x[0]) * current[row] * current[row];
            }

            constants[(2 * k) + 1] = x[0] + centre;
            double[] next = Unscaled(x, constants, k, current, previous);
            constants[(2 * k) + 2] = Math.Sqrt(Vectors.Dot(next, next));
            DenseVector.Scale(1 / constants[(2 * k) + 2], next);
            previous = current;
            current = next;
        }

        return constants;
    }

    public static double[][] At(double[] x, double[] constants)
    {
        var columns = new double[constants.Length / 2][];
        var previous = new double[x.Length];
        double[] current = Array.ConvertAll(x, _ => 1 / constants[0]);
        for (int k = 0; k < columns.Length; k++)
        {
            columns[k] = Unscaled(x, constants, k, current, previous);
            DenseVector.Scale(1 / constants[(2 * k) + 2], columns[k]);
            previous = current;
            current = columns[k];
        }

        return columns;
    }

    private static double[] Unscaled(double[] x, double[] constants, int k, double[] current, double[] previous)
    {
        var next = new double[x.Length];
        for (int row = 0; row < x.Length; row++)
        {
            next[row] = ((x[row] - constants[(2 * k) + 1]) * current[row]) - (constants[2 * k] * previous[row]);
        }

        return next;
    }
}
