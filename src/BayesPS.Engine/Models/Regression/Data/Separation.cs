using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Finds coefficients along which the likelihood rises for ever. Each row has a sign: +1 if raising its predictor can
/// only help, as for a success or a censored time, −1 if lowering it can only help, and 0 if it pins the predictor.
/// Such a direction exists just when a logistic regression on the outcomes 1, 0 and ½ has no finite maximum.
/// </summary>
internal static class Separation
{
    private const int MaxIterations = 24;
    private const double SettledStep = 1e-3;

    // A column takes part if its share of the direction is at least this much of the largest.
    private const double MinShare = 0.05;

    /// <summary>The parameters, of those that are <paramref name="free"/> to move, that run off to infinity.</summary>
    public static int[] Find(
        RegressionModel model, SamplingRows rows, Func<ParameterPrior, bool> free, CancellationToken cancellation)
    {
        int locations = model.CoefficientCount + (model.IsOrdinal ? model.OwnCount : 0);
        int[] parameters = [.. Enumerable.Range(0, locations).Where(index => free(model.Priors[index]))];
        (int Row, int Sign, int Cut)[] constraints = [.. Constraints(model, rows.Response)];
        if (parameters.Length == 0 || constraints.All(constraint => constraint.Sign == 0))
        {
            return [];
        }

        var matrix = MatrixView.Allocate(constraints.Length, parameters.Length);
        foreach (var (column, parameter) in parameters.Index())
        {
            int cut = parameter - model.CoefficientCount;
            double unit = cut < 0 ? model.Design.Columns[parameter + model.FirstColumn].Unit : 1;
            for (int i = 0; i < constraints.Length; i++)
            {
                double cutValue = constraints[i].Cut == cut ? -1 : 0;
                matrix[i, column] = cut < 0 ? rows.Columns[parameter][constraints[i].Row] / unit : cutValue;
            }
        }

        double[] direction = Direction(matrix, Array.ConvertAll(constraints, each => each.Sign), new(1, cancellation));
        double least = MinShare * direction.Max(Math.Abs);
        return [.. parameters.Where((_, column) => Math.Abs(direction[column]) > least)];
    }

    private static IEnumerable<(int Row, int Sign, int Cut)> Constraints(RegressionModel model, ResponseRows response)
    {
        var censored = response.Censored.Select(each => each.Row).ToHashSet();
        int cuts = model.OwnCount;
        for (int row = 0; row < response.Count; row++)
        {
            double value = response.Values[row];
            if (!model.IsOrdinal)
            {
                bool isFull = model.Family is BinomialFamily ? value == response.Sizes[row] : censored.Contains(row);
                bool isEmpty = model.Family.IsDiscrete && value == 0;
                if (!(isFull && isEmpty))
                {
                    yield return (row, (isFull ? 1 : 0) - (isEmpty ? 1 : 0), -1);
                }

                continue;
            }

            // An ordered level lies above one cut and below the next.
            if (value > 0)
            {
                yield return (row, 1, (int)value - 1);
            }

            if (value < cuts)
            {
                yield return (row, -1, (int)value);
            }
        }
    }

    // Newton's steps die away at a finite maximum, and otherwise keep their length. Gives zeros in the first case.
    private static double[] Direction(MatrixView matrix, int[] signs, ParallelContext serial)
    {
        var weighted = MatrixView.Allocate(matrix.Rows, matrix.Columns);
        var information = MatrixView.Allocate(matrix.Columns, matrix.Columns);
        var predictor = new double[matrix.Rows];
        var residuals = new double[matrix.Rows];
        var roots = new double[matrix.Rows];
        var step = new double[matrix.Columns];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            for (int row = 0; row < predictor.Length; row++)
            {
                double odds = Math.Exp(Math.Clamp(predictor[row], -300, 300));
                double failure = 1 / (1 + odds);
                double outcome = (signs[row] + 1) / 2.0;
                residuals[row] = (outcome - ((1 - outcome) * odds)) * failure;
                roots[row] = Math.Sqrt(odds) * failure;
            }

            ScaleRows(matrix, roots, weighted);
            Dense.RankUpdate(1, weighted, transpose: true, 0, information, serial);
            for (int column = 0; column < matrix.Columns; column++)
            {
                // A cut that no row bounds, or nearly dependent columns, must not stop the factorisation.
                information[column, column] = (information[column, column] * (1 + 1e-13)) + 1e-200;
            }

            if (!Dense.Cholesky(information, serial))
            {
                break;
            }

            DenseVector.Multiply(1, matrix, transpose: true, residuals, 0, step);
            DenseVector.Solve(information, transpose: false, step);
            DenseVector.Solve(information, transpose: true, step);
            DenseVector.Multiply(1, matrix, transpose: false, step, 0, residuals);
            Vectors.AddScaled(1, residuals, predictor);
            if (residuals.Max(Math.Abs) < SettledStep)
            {
                return new double[step.Length];
            }
        }

        return step;
    }

    private static void ScaleRows(MatrixView matrix, double[] factors, MatrixView result)
    {
        for (int column = 0; column < matrix.Columns; column++)
        {
            System.Numerics.Tensors.TensorPrimitives.Multiply(matrix.Column(column), factors, result.Column(column));
        }
    }
}
