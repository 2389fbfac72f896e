using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Estimates in the user's units, with standard errors and Wald intervals; those of positive parameters are on the log
/// scale.
/// </summary>
internal sealed class EstimateTable(SpatialProblem problem, Estimation estimation)
{
    public const string SeparationNote = "Separation: no finite estimate";

    private readonly ParameterLayout layout = problem.Layout;
    private readonly double[] coefficients = problem.Data.CoefficientsToUser(estimation.Point);
    private readonly double quantile = CriticalValue.OfNormal(problem.Options.Level);

    public ParameterEstimate[] Rows() =>
    [
        .. Enumerable.Range(0, layout.Count)
            .Select(index => index < layout.Coefficients ? Coefficient(index) : Positive(index)),
    ];

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static double? Root(double? variance) => variance > 0 ? Finite(Math.Sqrt(variance.Value)) : null;

    private ParameterEstimate Coefficient(int index)
    {
        double value = coefficients[index];
        var row = new ParameterEstimate { Parameter = layout.Name(index), Estimate = value };
        if (problem.Regression.Separated.Contains(index))
        {
            return row with { Note = SeparationNote };
        }

        double? error = CoefficientError(index, estimation.Covariance);
        return row with
        {
            StdDev = error,
            Lower = value - (quantile * error),
            Upper = value + (quantile * error),
            Mcse = CoefficientError(index, estimation.MonteCarloCovariance),
        };
    }

    private ParameterEstimate Positive(int index)
    {
        double value = layout.ToUser(index, estimation.Point[index]);
        var row = new ParameterEstimate { Parameter = layout.Name(index), Estimate = value };
        if (layout.IsPinned(estimation.Point, index))
        {
            return Pinned(row, index);
        }

        double? logError = layout.Power(index) * Root(estimation.Covariance?[index, index]);
        double? factor = logError is { } error ? Finite(Math.Exp(quantile * error)) : null;
        return row with
        {
            StdDev = Finite(value * logError),
            Lower = value / factor,
            Upper = Finite(value * factor),
            Mcse = Finite(value * Root(estimation.MonteCarloCovariance?[index, index])),
        };
    }

    private ParameterEstimate Pinned(ParameterEstimate row, int index)
    {
        double[] point = estimation.Point;
        if (layout.IsVariance(index) && layout.AtLower(point, index))
        {
            return row with { Estimate = 0, Note = "On its boundary: zero" };
        }

        if (index == layout.Dispersion && layout.AtUpper(point, index))
        {
            return row with { Estimate = null, Note = "On its boundary: infinite, as for Poisson counts" };
        }

        if ((index == layout.Range || index == layout.Smoothness) && layout.AtLower(point, layout.Variance))
        {
            return row with { Estimate = null, Note = "Not determined: the variance is zero" };
        }

        return row with { Note = "On its boundary: the limit of the search" };
    }

    // A user's coefficient is a′γ, so its variance is a′Ca.
    private double? CoefficientError(int index, double[,]? covariance)
    {
        if (covariance is null)
        {
            return null;
        }

        double[] contrast = problem.Data.Basis.Contrast(index);
        double[] product = new double[contrast.Length];
        for (int i = index; i < contrast.Length; i++)
        {
            for (int j = index; j < contrast.Length; j++)
            {
                product[i] += covariance[i, j] * contrast[j];
            }
        }

        return Finite(Root(Vectors.Dot(contrast, product)) * problem.Data.ResponseScale);
    }
}
