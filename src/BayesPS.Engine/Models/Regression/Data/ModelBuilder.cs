using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>Learns the design, checks the response and sets the priors.</summary>
internal static class ModelBuilder
{
    // Columns of Get-BayesDraw that a coefficient must not overwrite.
    private static readonly string[] DrawColumns = ["Group", "Chain", "Draw"];

    public static RegressionModel Build(
        Formula formula,
        RegressionData data,
        ResponseCoding coding,
        RegressionOptions options,
        CancellationToken cancellation)
    {
        var model = new RegressionModel
        {
            Design = null!,
            Data = data,
            Coding = coding,
            Priors = [],
            PriorOnly = options.PriorOnly,
        };
        string[] own = [.. model.Family.OwnPriors(1).Select(prior => prior.Parameter)];
        var designOptions = new DesignOptions
        {
            ReservedNames = [.. own, .. DrawColumns],
            AllowsLevelPerRow = data.Size is not null || coding.Family == RegressionFamily.Poisson,
            ForcesIntercept = model.IsOrdinal,
        };
        var design = DesignBuilder.Learn(formula, data.Frame, designOptions, cancellation);
        model = model with { Design = design };
        if (design.Columns.Count + design.Groupings.Count == 0)
        {
            string text = formula.Source.Text;
            throw new FormulaException(text, text.Length, "The formula has nothing to estimate.");
        }

        var lone = design.Groupings.FirstOrDefault(grouping => grouping.Levels.Length == data.Frame.Rows);
        if (lone is not null && own.Contains("Sigma"))
        {
            throw new BayesException(
                "IdentifierAsFactor",
                $"Each group of '{lone.Name}' has one row, so its effects cannot be told from the residuals. "
                + "Leave the term out, or give each row's known error with -StandardError.");
        }

        var (centre, scale) = CentreAndScale(model);
        ParameterPrior[] defaults =
        [
            .. DefaultPriors.OfCoefficients(design, centre, scale).Skip(model.FirstColumn),
            .. model.Family.OwnPriors(scale),
            .. design.Groupings.SelectMany(grouping => DefaultPriors.OfGrouping(grouping, scale)),
        ];
        return model with { Priors = PriorOverrides.Apply(defaults, options.Priors) };
    }

    /// <summary>A typical value of the linear predictor less its offset, and its unit.</summary>
    public static (double Centre, double Scale) CentreAndScale(RegressionModel model)
    {
        var observations = model.Observations;
        double[] offset = model.Matrix.Offset ?? new double[observations.Length];
        double total = observations.Sum(observation => observation.Value);
        switch (model.Coding.Family)
        {
            case RegressionFamily.Ordinal:
                return (0, 1);
            case RegressionFamily.Binomial:
                double trials = observations.Sum(observation => observation.Size);
                return trials > 0
                    ? (Math.Log((total + 0.5) / (trials - total + 0.5)) - offset.Average(), 1)
                    : throw new BayesException("InvalidResponse", "No row has any trials.");
            case RegressionFamily.Poisson or RegressionFamily.NegativeBinomial:
                return (Math.Log(total + 0.5) - LogSumOfExponentials(offset), 1);
        }

        double[] working = [.. observations.Select((each, row) => model.Family.Working(each.Value) - offset[row])];
        if (model.Coding.Family == RegressionFamily.Gamma)
        {
            return (LogSumOfExponentials(working) - Math.Log(working.Length), 1);
        }

        var (mean, spread) = ColumnMoments.Of(working);
        if (spread < 1 / FormulaLimits.MaxMagnitude && model.Data.StandardError is null)
        {
            string cause = working.Length == 1
                ? "There is only one row"
                : $"'{model.Design.Formula.Response.Label}' is the same in every row";
            throw new BayesException("ConstantResponse", $"{cause}, so there is no variation to explain.");
        }

        return (mean, spread > 0 ? spread : observations.Average(observation => observation.Size));
    }

    private static double LogSumOfExponentials(double[] values)
    {
        double largest = values.Max();
        return largest + Math.Log(values.Sum(value => Math.Exp(value - largest)));
    }
}
