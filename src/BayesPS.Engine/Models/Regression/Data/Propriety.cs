using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>Refuses a model whose posterior does not exist, and warns where only the priors make it exist.</summary>
internal static class Propriety
{
    // A residual below this share of the response's size is rounding.
    private const double ExactShare = 1e-13;

    /// <summary>The warning about separation, or null.</summary>
    public static string? Check(RegressionModel model, SamplingRows rows, CancellationToken cancellation)
    {
        if (model.PriorOnly)
        {
            return model.Priors.FirstOrDefault(IsFlat) is { } flat
                ? throw Improper($"-PriorOnly cannot draw from the flat prior of {flat.Parameter}.", flat)
                : null;
        }

        RequireInformedScales(model);
        if (!model.Family.IsDiscrete)
        {
            RequireResiduals(model, rows, cancellation);
        }

        if (Separation.Find(model, rows, _ => true, cancellation) is not { Length: > 0 } separated)
        {
            return null;
        }

        if (Separation.Find(model, rows, IsFlat, cancellation) is [.., var unbounded] flats)
        {
            throw Improper($"{Describe(model, flats)}, and its prior is flat.", model.Priors[unbounded]);
        }

        return $"{Describe(model, separated)}. The size of such an effect comes from its prior, and only its sign from "
            + "the data. Choose that prior with -Prior, or merge levels that have one kind of outcome.";
    }

    private static bool IsFlat(ParameterPrior parameter) => parameter.Prior.Kind == PriorKind.Flat;

    private static string Describe(RegressionModel model, int[] parameters)
    {
        var slopes = parameters.Select(index => model.Priors[index])
            .Where(prior => prior.Role == ParameterRole.Coefficient);
        string[] names = [.. slopes.Select(prior => prior.Parameter)];
        if (names.Length == 0)
        {
            string level = model.Priors[parameters[0]].Parameter;
            string cause = model.Family.IsDiscrete ? "one outcome never occurs" : "every row is censored";
            return $"The data set no bound on {level}, since {cause} (separation)";
        }

        string listed = TermEncoder.ListLevels(names);
        return $"The outcomes are separated by {listed}: the larger the effect, the better the fit";
    }

    private static void RequireInformedScales(RegressionModel model)
    {
        int flatCoefficients = model.Priors.Take(model.CoefficientCount).Count(IsFlat);
        foreach (var own in model.Priors.Skip(model.CoefficientCount).Take(model.OwnCount).Where(IsFlat))
        {
            if (own.Parameter is "Nu" or "Dispersion")
            {
                throw Improper($"The likelihood levels off as {own.Parameter} grows, and its prior is flat.", own);
            }

            int observed = model.Observations.Count(observation => !observation.Censored);
            if (own.Role == ParameterRole.Scale && observed < flatCoefficients + 2)
            {
                throw Improper($"A flat prior on {own.Parameter} needs two more rows than flat coefficients.", own);
            }
        }

        foreach (var (index, grouping) in model.Design.Groupings.Index())
        {
            foreach (var (column, deviation) in grouping.Columns.Zip(model.Priors.Skip(model.FirstParameterOf(index))))
            {
                bool hasFlatMean = model.Priors.Any(prior => prior.Parameter == column.Name && IsFlat(prior));
                if (IsFlat(deviation) && InformativeGroups(model, index) < (hasFlatMean ? 3 : 2))
                {
                    throw Improper($"Too few groups bound {deviation.Parameter}, and its prior is flat.", deviation);
                }
            }
        }
    }

    // A group bounds its effect from both sides only if its responses are not all at one extreme.
    private static int InformativeGroups(RegressionModel model, int grouping)
    {
        int highest = model.IsOrdinal ? model.OwnCount : int.MaxValue;
        var groups = model.Observations.Zip(model.Matrix.Groups[grouping].Levels)
            .GroupBy(row => row.Second, row => row.First);
        return groups.Count(rows => rows.Any(IsAboveLeast) && rows.Any(IsBelowMost));

        bool IsAboveLeast(Observation row) => !model.Family.IsDiscrete || row.Value > 0;

        bool IsBelowMost(Observation row) =>
            model.Family is BinomialFamily
                ? row.Value < row.Size
                : !row.Censored && (!model.IsOrdinal || row.Value < highest);
    }

    private static void RequireResiduals(RegressionModel model, SamplingRows rows, CancellationToken cancellation)
    {
        // A log-normal prior falls so fast towards zero that no exact fit can overcome it.
        if (model.Data.StandardError is not null
            || model.Priors[model.CoefficientCount].Prior.Kind == PriorKind.LogNormal)
        {
            return;
        }

        // The posterior is then a funnel in which the residual scale and the coefficients shrink together.
        var scale = model.Priors[model.CoefficientCount];
        if (scale.IsDefault && model.CoefficientCount >= model.Observations.Length)
        {
            throw new BayesException(
                "TooFewRows",
                $"{model.Observations.Length:N0} rows and as many coefficients leave nothing from which to estimate "
                + $"{scale.Parameter}. Use fewer terms, or give {scale.Parameter} a LogNormal prior with -Prior.");
        }

        var reduced = model.IsLinearGaussian ? rows : GaussianReduction.Reduce(SamplingRows.Whole(model), cancellation);
        double largest = model.Observations.Max(observation => Math.Abs(model.Family.Working(observation.Value)));
        if (reduced.ResidualSpread <= ExactShare * largest)
        {
            throw new BayesException(
                "ImproperPosterior",
                $"The formula fits '{model.Design.Formula.Response.Label}' exactly, so the posterior of "
                + $"{scale.Parameter} is improper. Is a predictor or a grouping a copy of the response?");
        }
    }

    private static BayesException Improper(string cause, ParameterPrior parameter) => new(
        "ImproperPosterior",
        $"The posterior is improper. {cause} Give '{parameter.Parameter}' a proper prior, or leave it at its default.");
}
