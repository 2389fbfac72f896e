using MathNet.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>Estimates in the user's units, with standard errors and Wald intervals; those of positive parameters are on the log scale.</summary>
internal sealed class EstimateTable(SpatialProblem problem, Estimation estimation)
{
    public const string SeparationNote = "Separation: no finite estimate";

    private readonly ParameterLayout layout = problem.Layout;
    private readonly SglmmParameters user = problem.Layout.Unpack(estimation.Point).ToUser(problem.Data);
    private readonly double quantile = Math.Sqrt(2) * SpecialFunctions.ErfInv(problem.Options.Level);

    public ParameterEstimate[] Rows()
    {
        double?[] errors = Errors(estimation.Covariance), monteCarlo = Errors(estimation.MonteCarloCovariance);
        var rows = new ParameterEstimate[layout.Count];
        for (int index = 0; index < rows.Length; index++)
        {
            rows[index] = index < layout.Coefficients ? Coefficient(index, errors[index], monteCarlo[index]) : Positive(index, errors[index], monteCarlo[index]);
        }

        return rows;
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private ParameterEstimate Coefficient(int index, double? error, double? monteCarlo)
    {
        double value = user.Coefficients[index];
        var row = new ParameterEstimate { Parameter = problem.Data.Basis.Names[index], Estimate = value };
        return problem.Regression.Separated.Contains(index)
            ? row with { Note = SeparationNote }
            : row with { StdDev = error, Lower = value - (quantile * error), Upper = value + (quantile * error), Mcse = monteCarlo };
    }

    private ParameterEstimate Positive(int index, double? logError, double? monteCarlo)
    {
        double[] point = estimation.Point;
        double value = layout.Unit(index, problem.Data) * Math.Exp(point[index]);
        var row = new ParameterEstimate { Parameter = layout.Name(index), Estimate = value };
        if (!layout.IsPinned(point, index))
        {
            double? factor = logError is { } error ? Finite(Math.Exp(quantile * error)) : null;
            return row with { StdDev = Finite(value * logError), Lower = value / factor, Upper = Finite(value * factor), Mcse = Finite(value * monteCarlo) };
        }

        return (index == layout.Variance || index == layout.Nugget) && layout.AtLower(point, index) ? row with { Estimate = 0, Note = "On its boundary: zero" }
            : index == layout.Dispersion && layout.AtUpper(point, index) ? row with { Estimate = null, Note = "On its boundary: infinite, as for Poisson counts" }
            : (index == layout.Range || index == layout.Smoothness) && layout.AtLower(point, layout.Variance) ? row with { Estimate = null, Note = "Not determined: the variance is zero" }
            : row with { Note = "On its boundary: the limit of the search" };
    }

    // The coefficients' covariance is T⁻¹·C·T⁻ᵀ; the other parameters stay on the log scale.
    private double?[] Errors(double[,]? covariance)
    {
        var errors = new double?[layout.Count];
        if (covariance is null)
        {
            return errors;
        }

        int count = layout.Coefficients;
        var basis = problem.Data.Basis;
        var half = new double[count][];
        var line = new double[count];
        for (int column = 0; column < count; column++)
        {
            for (int row = 0; row < count; row++)
            {
                line[row] = covariance[row, column];
            }

            half[column] = basis.ToUser(line);
        }

        for (int index = 0; index < layout.Count; index++)
        {
            double variance = index < count ? basis.ToUser(Array.ConvertAll(half, column => column[index]))[index] : covariance[index, index];
            errors[index] = variance > 0 ? Finite(Math.Sqrt(variance) * (index < count ? problem.Data.ResponseScale : 1)) : null;
        }

        return errors;
    }
}
