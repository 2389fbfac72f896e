using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Bayesian R² (Gelman, Goodrich, Gabry and Vehtari 2019): the posterior median of var(fit)/(var(fit) + var(y − fit)).
/// </summary>
internal static class ExplainedVariance
{
    // Draws are chosen so that rows × draws is near this. R² varies less the more rows there are.
    private const int WorkBudget = 1_000_000;
    private const int MinDraws = 48;
    private const int MaxDraws = 2000;

    /// <summary>Null where residuals mean nothing: for ordered levels, censored rows, or the priors alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double? Of(RegressionResult result, CancellationToken cancellation)
    {
        var model = result.Model;
        if (model.IsOrdinal || model.IsCensored || model.PriorOnly)
        {
            return null;
        }

        var rows = model.Matrix;
        var draws = new RegressionDraws(result, Math.Clamp(WorkBudget / rows.Rows, MinDraws, MaxDraws));
        bool isLogarithmic = model.Family is LogNormalFamily;
        double[] response =
            Array.ConvertAll(model.Observations, row => isLogarithmic ? Math.Log(row.Value) : row.Value);
        double centre = response.Average();
        double[] fit = new double[draws.Count];
        double[] sums = new double[draws.Count], squares = new double[draws.Count], errors = new double[draws.Count];
        for (int row = 0; row < rows.Rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Linear.Predict(rows, row, fit);
            if (!isLogarithmic)
            {
                draws.ToMean(fit);
            }

            double trials = model.Data.Trials?.Numbers![row] ?? 1;
            double observed = response[row] - centre;
            for (int draw = 0; draw < fit.Length; draw++)
            {
                double expected = (trials * fit[draw]) - centre;
                sums[draw] += expected;
                squares[draw] += expected * expected;
                errors[draw] += (observed - expected) * (observed - expected);
            }
        }

        // The responses sum to zero about their centre, so the residuals sum to minus the fits.
        for (int draw = 0; draw < fit.Length; draw++)
        {
            double offCentre = sums[draw] * sums[draw] / rows.Rows;
            double explained = Math.Max(squares[draw] - offCentre, 0);
            fit[draw] = explained / (explained + errors[draw] - offCentre);
        }

        return Array.TrueForAll(fit, double.IsFinite) && ColumnMoments.Of(response).Spread > 0
            ? OrderStatistics.Quantile(fit, 0.5)
            : null;
    }
}
